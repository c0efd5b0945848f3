import { counted } from '../../src-shared/display.ts';
import { isParametric } from '../../src-shared/runs/parameters.ts';
import type { HeldOutString, TermResult } from '../../src-shared/contract/result.ts';
import type { RunDetail } from '../../src-shared/contract/run.ts';
import type { Curves } from '../../src-shared/figures/plot.ts';
import {
  measuredMu,
  termPlot,
  withBars,
  withTwoSigma,
} from '../../src-shared/figures/term-plots.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { termKey } from '../../src-shared/physics/pauli.ts';
import { totalError } from '../../src-shared/runs/coefficient-text.ts';
import { settingsOf } from '../../src-shared/runs/settings.ts';

export interface SettingRow {
  name: string;
  values: (string | null)[];
  differs: boolean;
}

export function settingRows(runs: readonly RunDetail[]): SettingRow[] {
  const all = runs.map(settingsOf);
  return [...new Set(all.flatMap((own) => Object.keys(own)))]
    .map((name) => {
      const values = all.map((own) => own[name] ?? null);
      // An option that only some of the solvers have is no difference unless its values are.
      const optional = ['Barzilai–Borwein', 'Completion', 'Step size', 'History', 'rcond'].includes(
        name,
      );
      return {
        name,
        values,
        differs: new Set(optional ? values.filter((own) => own !== null) : values).size > 1,
      };
    })
    .filter(({ values }) => values.some((own) => own !== null));
}

/** Short names that tell the runs apart. */
export function runLabels(runs: readonly RunDetail[]): string[] {
  const varies = (field: 'name' | 'solver'): boolean =>
    new Set(runs.map((run) => run[field])).size > 1;
  const words = runs.map(({ name }) => name.split(/(?<=[:,]) /));
  return runs.map(({ id, solver }, k) => {
    // What every name says tells nothing.
    const name =
      words[k]
        .filter((own) => !words.every((other) => other.includes(own)))
        .join(' ')
        .replace(/[:,]$/, '') || runs[k].name;
    const short = name.length > 34 ? `${name.slice(0, 14)}…${name.slice(-19)}` : name;
    const hasOwnSize =
      !varies('name') &&
      !varies('solver') &&
      runs.some(({ termCount }) => termCount !== runs[0].termCount);
    if (hasOwnSize)
      return `#${id}, ${counted(runs[k].termCount, isParametric(runs[k]) ? 'parameter' : 'term')}`;
    return `#${id} ${[varies('name') && short, (varies('solver') || !varies('name')) && solver].filter(Boolean).join(', ')}`;
  });
}

/** Each of the baseline's terms in another run, however it was spelled there. */
function matchingTerms(baseline: RunDetail, run: RunDetail): (TermResult | undefined)[] {
  if (run.status === 'infeasible') return [];
  if (baseline.terms.every(({ term }, j) => term === run.terms[j]?.term)) return run.terms;
  const key = (own: RunDetail, term: string): string =>
    own.setup.model.kind === 'pauli' ? termKey(parseTerm(term)) : term;
  const byKey = new Map(run.terms.map((own) => [key(run, own.term), own]));
  return baseline.terms.map(({ term }) => byKey.get(key(baseline, term)));
}

/** How many terms only one of the two has. Differences in μ leave them out. */
export function unsharedTerms(baseline: RunDetail, run: RunDetail): number {
  const shared = matchingTerms(baseline, run).filter(Boolean).length;
  return shared === 0 && run.status === 'infeasible'
    ? 0
    : baseline.terms.length + run.terms.length - 2 * shared;
}

/** Δμ, for each of the baseline's terms; null where either lacks it. */
export function muDifferences(baseline: RunDetail, run: RunDetail): (number | null)[] {
  const matches = baseline.status === 'infeasible' ? [] : matchingTerms(baseline, run);
  return baseline.terms.map((own, j) => {
    const [mine, theirs] = [measuredMu(own), matches[j] && measuredMu(matches[j])];
    return mine === null || theirs === null || theirs === undefined ? null : theirs - mine;
  });
}

/** Whether the runs differ in how they were solved. */
export function comparesSolvers(runs: readonly RunDetail[]): boolean {
  return (
    new Set(
      runs.map(({ setup }) => JSON.stringify({ ...setup.solver, start: null, penalty: null })),
    ).size > 1
  );
}

const dodge = (k: number, count: number): number =>
  (0.6 * (k - (count - 1) / 2)) / Math.max(count, 2);

/** Every run's μ with its error, on the terms that any of them has. */
export function coefficientsPlot(runs: readonly RunDetail[], labels: readonly string[]): Curves {
  const all = runs.reduce(
    (union, run) => {
      const absent = matchingTerms(run, union).map((own) => !own);
      return { ...union, terms: [...union.terms, ...run.terms.filter((_, j) => absent[j])] };
    },
    { ...runs[0], status: 'converged' },
  );
  const series = runs.map((run, k) => {
    const own = matchingTerms(all, run);
    const bars = withBars(
      all.terms.map((_, j) => (own[j] ? measuredMu(own[j]) : null)),
      all.terms.map((_, j) => (own[j] ? totalError(own[j]) : null)),
    );
    return {
      label: labels[k],
      ...bars,
      mark: 'dots' as const,
      style: k,
      dodge: dodge(k, runs.length),
    };
  });
  return termPlot(all.terms, 'μ', series);
}

/** Each bar is that run's own error, since runs on the same data share their noise. */
export function differencesPlot(
  runs: readonly RunDetail[],
  labels: readonly string[],
  baseline: RunDetail,
): Curves {
  const series = runs.map((run, k) => {
    const own = matchingTerms(baseline, run);
    const errors = baseline.terms.map((_, j) => (own[j] ? totalError(own[j]) : null));
    return {
      label: labels[k],
      ...withBars(muDifferences(baseline, run), errors),
      mark: 'dots' as const,
      style: k,
      dodge: dodge(k, runs.length),
    };
  });
  return termPlot(
    baseline.terms,
    `Δμ from #${baseline.id}`,
    series.filter((own, k) => runs[k] !== baseline || own.low),
  );
}

/** Each run's pulls on the observables that test any of them, from the worst miss of all down. */
export function sharedPullsPlot(runs: readonly RunDetail[], labels: readonly string[]): Curves {
  const keyOf = ({ term, file }: HeldOutString): string => `${term} ${file}`;
  const all = runs
    .flatMap(({ result }) => result?.outside ?? [])
    .sort((a, b) => Math.abs(b.score ?? 0) - Math.abs(a.score ?? 0));
  const tested = [...Map.groupBy(all, keyOf).values()].map(([worst]) => worst);
  const series = runs.map(({ result }, k) => {
    const pulls = new Map(result?.outside.map((value) => [keyOf(value), value.score]));
    return {
      label: labels[k],
      y: tested.map((value) => pulls.get(keyOf(value)) ?? null),
      mark: 'dots' as const,
      style: k,
    };
  });
  return withTwoSigma(
    termPlot(
      tested.map(({ term }) => term),
      'pull (σ)',
      series,
    ),
    tested.length,
  );
}

/** The same terms, fitted to the same values. */
export function isSameProblem(baseline: RunDetail, run: RunDetail): boolean {
  const matches = matchingTerms(baseline, run);
  return (
    baseline.terms.length === run.terms.length &&
    baseline.terms.every(
      ({ target }, j) => matches[j] && Math.abs((matches[j].target ?? 0) - (target ?? 0)) < 1e-3,
    )
  );
}
