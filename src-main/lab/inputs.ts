import { provenanceOfSet } from '../../src-shared/data/provenance.ts';
import { storable } from '../../db/data.ts';
import type { StoredData } from '../../db/data.ts';
import type { NamedData } from '../../db/studies.ts';
import type { TargetState } from '../../src-shared/contract/data.ts';
import type { FileReport, Jobs, TermChoice } from '../../src-shared/contract/jobs.ts';
import type { DataSource } from '../../src-shared/contract/methods.ts';
import { InputError, quote } from '../../src-shared/input-error.ts';
import { chooseTerms } from '../data/statistics/choose-terms.ts';
import type { Context } from './context.ts';

export { storable };
export type { NamedData, StoredData };

/**
 * Smaller input is handled here and now. A lab that serves a page must never pause for long, while a
 * command has nothing else to do, and saves the start of a process.
 */
const MAX_INLINE_BYTES = { serving: 100_000, command: 4_000_000 };
type Caller = keyof typeof MAX_INLINE_BYTES;

export function resolveData({ store }: Context, source: DataSource): StoredData {
  if (source.kind === 'data-set') return store.data.ofDataSet(source.id);
  return source.kind === 'run' ? store.data.ofRun(source.id) : storable(source);
}

/** For a page: only a small file is read in the lab's own process. */
export async function readInput(
  { jobs, emit }: Pick<Context, 'jobs' | 'emit'>,
  input: Jobs['read']['input'],
): Promise<FileReport> {
  const { files } = input;
  const size = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (size <= MAX_INLINE_BYTES.serving && !files.some(({ bytes }) => mayExpand(bytes)))
    return (await import('../data/readers/file-report.ts')).reportFiles(input);
  return jobs.run('read', input, {
    onProgress: ({ stage, fraction }) => emit({ type: 'file-progress', stage, fraction }),
  });
}

/** A few bytes of binary data, or of an encoded array, may stand for a great deal. */
function mayExpand(bytes: Uint8Array): boolean {
  return bytes.includes(0) || Buffer.from(bytes).includes('"__value__"');
}

export async function termsFor(
  { jobs }: Pick<Context, 'jobs'>,
  input: Jobs['chooseTerms']['input'],
  caller: Caller = 'serving',
): Promise<TermChoice> {
  return input.data.length <= MAX_INLINE_BYTES[caller] && input.terms !== 'all'
    ? chooseTerms(input)
    : jobs.run('chooseTerms', input);
}

/** What a file that was read for a state holds. */
export function targetStateOf(
  name: string,
  { ket, data }: Extract<FileReport, { ok: true }>,
): TargetState {
  if (ket) return ket;
  if (data?.summary.kind === 'state' || data?.summary.kind === 'values')
    return JSON.parse(data.json);
  throw new InputError(
    `${name} holds no state: give a vector, a density matrix, or a table of Pauli values`,
  );
}

export function storedDataSet(
  { store }: Partial<Pick<Context, 'store'>>,
  wanted: string,
): Required<NamedData> {
  if (!store)
    throw new InputError('data sets are kept in the database, which --no-save does not open');
  const stored = store.data.dataSets().find(({ name }) => name === wanted);
  if (!stored) throw new InputError(`there is no data set ${quote(wanted)}`);
  return { data: store.data.ofDataSet(stored.id), source: provenanceOfSet(stored) };
}
