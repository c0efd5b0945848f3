import { storable } from '../../db/data.ts';
import type { StoredData } from '../../db/data.ts';
import { reportFile } from '../../src-shared/formats/file-report.ts';
import type { FileReport, Jobs, TermChoice } from '../../src-shared/contract/jobs.ts';
import type { DataSource } from '../../src-shared/contract/methods.ts';
import { chooseTerms } from '../../src-shared/statistics/choose-terms.ts';
import type { Context } from './context.ts';

export type { StoredData };

/** Input this small is read sooner than a process could start. */
const SMALL_BYTES = 100_000;
const ZIP_MAGIC = [0x50, 0x4b];

export function resolveData({ store }: Context, source: DataSource): StoredData {
  if (source.kind === 'data-set') return store.data.ofDataSet(source.id);
  return source.kind === 'run' ? store.data.ofRun(source.id) : storable(source);
}

export async function readInput(
  { jobs, emit }: Pick<Context, 'jobs' | 'emit'>,
  input: Jobs['read']['input'],
): Promise<FileReport> {
  // A small archive can hold a great deal.
  const zipped = ZIP_MAGIC.every((byte, k) => input.bytes[k] === byte);
  if (input.bytes.length <= SMALL_BYTES && !zipped) return reportFile(input);
  return jobs.run('read', input, {
    onProgress: ({ stage, fraction }) => emit({ type: 'file-progress', stage, fraction }),
  });
}

export async function termsFor(
  { jobs }: Pick<Context, 'jobs'>,
  input: Jobs['chooseTerms']['input'],
): Promise<TermChoice> {
  return input.data.length <= SMALL_BYTES && input.terms !== 'all'
    ? chooseTerms(input)
    : jobs.run('chooseTerms', input);
}
