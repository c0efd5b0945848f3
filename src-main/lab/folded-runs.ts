import { significant } from '../../src-shared/display.ts';
import { termText, typeset } from '../../src-shared/notation.ts';
import { roundToError } from '../../src-shared/number-text.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { Store } from '../../db/store.ts';
import type { MethodArgs } from '../../src-shared/contract/methods.ts';
import type { FoldedRuns, RunSummary } from '../../src-shared/contract/run.ts';
import type { StudySummary } from '../../src-shared/contract/study.ts';

const HEADLINE_TERMS = 3;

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
    return run ? [{ run, inStudy: study?.name ?? null, headline: headlineOf(runs, run) }] : [];
  });
  return { total: places.length, runs: found.length, rows };
}

/** A thermometer has no free terms, and its result is β. */
function headlineOf(runs: Store['runs'], { id, status, beta }: RunSummary): string {
  if (!isSuccess(status)) return '';
  const terms = runs.leadingTerms(id, HEADLINE_TERMS);
  if (terms.length === 0) return status === 'boundary' ? '' : `β = ${significant(beta)}`;
  const areNamesDistinct = new Set(terms.map(({ name }) => name)).size === terms.length;
  return terms
    .map(({ term, name, mu, error }) => {
      const value = error ? roundToError(mu, error).value : significant(mu);
      return `${(areNamesDistinct && name) || termText(term, 12)}: ${typeset(value)}`;
    })
    .join(', ');
}
