import { storable } from '../../db/data.ts';
import type { StoredData } from '../../db/data.ts';
import { reportFile } from '../../src-shared/formats/file-report.ts';
import type { FileReport, Jobs, TermChoice } from '../../src-shared/contract/jobs.ts';
import type { DataSource } from '../../src-shared/contract/methods.ts';
import { chooseTerms } from '../../src-shared/statistics/choose-terms.ts';
import type { Context } from './context.ts';

export type { StoredData };

/**
 * Smaller input is read here and now. A lab that serves a page must never pause for long, while a
 * command has nothing else to do, and saves the start of a process.
 */
const MAX_INLINE_BYTES = { serving: 100_000, command: 4_000_000 };
type Caller = keyof typeof MAX_INLINE_BYTES;
const ZIP_MAGIC = [0x50, 0x4b];

export function resolveData({ store }: Context, source: DataSource): StoredData {
  if (source.kind === 'data-set') return store.data.ofDataSet(source.id);
  return source.kind === 'run' ? store.data.ofRun(source.id) : storable(source);
}

export async function readInput(
  { jobs, emit }: Pick<Context, 'jobs' | 'emit'>,
  input: Jobs['read']['input'],
  caller: Caller = 'serving',
): Promise<FileReport> {
  // A small archive can hold a great deal.
  const zipped = ZIP_MAGIC.every((byte, k) => input.bytes[k] === byte);
  if (input.bytes.length <= MAX_INLINE_BYTES[caller] && !zipped) return reportFile(input);
  return jobs.run('read', input, {
    onProgress: ({ stage, fraction }) => emit({ type: 'file-progress', stage, fraction }),
  });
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
