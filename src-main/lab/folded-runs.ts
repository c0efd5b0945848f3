import { Store } from '../../db/store.ts';
import type { MethodArgs } from '../../src-shared/contract/methods.ts';
import type { FoldedRuns } from '../../src-shared/contract/run.ts';
import type { StudySummary } from '../../src-shared/contract/study.ts';

/** One page of the history. A study stands where its first run would, and if it is open, its runs follow it. */
export function foldedRuns({ runs, studies }: Store, query: MethodArgs<'runs.folded'>): FoldedRuns {
  const { offset, limit = Infinity, open } = query;
  const found = runs.matching(query);
  const members = Map.groupBy(found, ([, study]) => study);
  const places = found.flatMap((place): [id: number | null, study: number | null][] => {
    const [, study] = place;
    if (study === null) return [place];
    const own = members.get(study) ?? [];
    return own[0] === place ? [[null, study], ...(open.includes(study) ? own : [])] : [];
  });
  const summaries = new Map<number, StudySummary>();
  const rows = places.slice(offset, offset + limit).flatMap(([id, studyId]): FoldedRuns['rows'] => {
    const study = studyId === null ? null : (summaries.get(studyId) ?? studies.summary(studyId));
    if (study) summaries.set(study.id, study);
    if (study && id === null)
      return [{ study, ids: (members.get(study.id) ?? []).map(([own]) => own) }];
    const run = runs.summary(id ?? 0);
    return run ? [{ run, inStudy: study?.name ?? null }] : [];
  });
  return { total: places.length, runs: found.length, rows };
}
