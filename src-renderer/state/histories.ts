import type { HistoryPage } from '../../src-shared/contract/run.ts';
import { lab } from '../host/lab.ts';
import { Query, theseRuns } from './query.svelte.ts';

export type History = Omit<HistoryPage, 'more'>;

const FIELDS = ['iteration', 'evaluations', 'seconds', 'objective', 'loss', 'residual'] as const;

/** Each run's whole history, fetched a page at a time and then only as it grows. */
export function histories(ids: () => readonly number[]): Query<Record<number, History>> {
  const kept: Record<number, History> = {};
  return new Query(async () => {
    const extended = await Promise.all(
      ids().map(async (id) => [id, await extend(id, kept[id])] as const),
    );
    return { ...Object.assign(kept, Object.fromEntries(extended)) };
  }, theseRuns(ids));
}

async function extend(id: number, known: History | undefined): Promise<History> {
  const length = known?.iteration.length ?? 0;
  // The last known iteration is fetched again: if it changed, the run was started afresh.
  const pages = [await lab('runs.history', { id, from: Math.max(0, length - 1) })];
  if (known && length > 0 && pages[0].seconds[0] !== known.seconds[length - 1])
    return extend(id, undefined);
  if (known && length > 0 && pages[0].iteration.length === 1) return known;
  for (let last = pages[0]; last.more; pages.push(last)) {
    last = await lab('runs.history', { id, from: last.iteration[last.iteration.length - 1] + 1 });
  }
  const column = (field: keyof History): (number | null)[] =>
    (known?.[field].slice(0, -1) ?? ([] as (number | null)[])).concat(
      ...pages.map((page) => page[field]),
    );
  return Object.fromEntries(FIELDS.map((field) => [field, column(field)])) as History;
}
