import { maxAbs } from '../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../src-shared/contract/physics.ts';
import type { HeldOutString } from '../../src-shared/contract/result.ts';
import { formatTerm, qubitsSpanned, type Term } from '../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../src-shared/physics/system.ts';
import { Measurements } from '../data/statistics/measurements.ts';
import { flagThreshold } from '../data/statistics/significance.ts';
import { UNTESTED, type FittedState, type ModelCheck } from '../model/fit.ts';
import type { GibbsModel } from '../model/gibbs-model.ts';
import {
  affordablePulls,
  evenlySpread,
  fittedTest,
  goodnessOfPulls,
  mostSuspect,
  pullsOf,
  residualsOf,
  type Pull,
  type Residual,
} from './pulls.ts';

/** The most suspect strings are listed, and those beyond the tested ones get a pull. */
export const MAX_LISTED = 300;
const MAX_SUSPECTS = 30;

/** Tests the fit on measured strings outside its model. */
export async function checkHeldOut(fit: FittedState): Promise<ModelCheck> {
  const {
    model,
    observations: { measurements },
  } = fit;
  if (!model.system || !measurements) return UNTESTED;
  model.workbench.progress.begin('Checking the model on held-out strings');
  const labels = heldOutStrings(model.system, measurements);
  const residuals = await residualsOf(fit, [...labels.keys()]);
  const { pulls, goodness } = await testResiduals(fit, residuals);
  const shown = pulls.length > 0 ? pulls : mostSuspect(residuals, MAX_LISTED);
  return { outside: listing(model, labels, shown, residuals.length), goodness };
}

/** The shortest measured strings that the model does not fit, with their names in the data. */
export function heldOutStrings(system: PauliSystem, { source }: Measurements): Map<Term, string> {
  const isFitted = fittedTest(system);
  const first = source.heldOut(system.layout, 2);
  const isOutside = ({ term }: { term: Term }): boolean =>
    qubitsSpanned([term]) <= system.qubits && !isFitted(term);
  const found = first.some(isOutside)
    ? first
    : source.heldOut(system.layout, 1 + maxAbs(first.map(({ term }) => weightOf(term))));
  return new Map(found.filter(isOutside).map(({ term, label }) => [term, label]));
}

/** The first of some strings as a run keeps them, out of so many `tests`. */
export function listing(
  { sites }: Pick<GibbsModel, 'sites'>,
  labels: ReadonlyMap<Term, string>,
  shown: readonly (Pick<Residual, 'term' | 'measured' | 'predicted'> & Partial<Pull>)[],
  tests: number,
): HeldOutString[] {
  const threshold = flagThreshold(tests);
  return shown.slice(0, MAX_LISTED).map(({ term, measured, predicted, error, pull = 0 }) => ({
    term: sites ? formatTerm(namedTerm(term, sites)) : (labels.get(term) ?? ''),
    ...{ measured, predicted },
    error: error || null,
    score: error ? pull : null,
    flagged: Math.abs(pull) > threshold,
  }));
}

/** The pulls, the largest first, and their verdict. Where there are too many, the shortest and the most suspect get one. */
export async function testResiduals(
  fit: FittedState,
  residuals: readonly Residual[],
): Promise<{ pulls: Pull[]; goodness: Goodness | null }> {
  const { measurements, covariance } = fit.observations;
  const judged = residuals.filter(({ variance }) => variance > 0);
  if (!measurements || !covariance || judged.length === 0) return { pulls: [], goodness: null };
  // An engine's error is a bound, which would flatter χ² wherever it counts.
  const tested = shortestFirst(
    judged.filter(({ variance, engineError }) => engineError ** 2 < variance / 10),
    affordablePulls(fit),
  );
  const suspects = mostSuspect(judged, MAX_SUSPECTS);
  // If the budget ends early, the list has both kinds at its head.
  const listed = [...new Set([...suspects.slice(0, 3), ...tested, ...suspects])];
  const found = await pullsOf(fit, listed);
  const byTerm = new Map(found.map((own) => [own.term, own]));
  const end = tested.findIndex(({ term }) => !byTerm.has(term));
  const blind = tested
    .slice(0, end < 0 ? undefined : end)
    .flatMap(({ term }) => byTerm.get(term) ?? [])
    .filter(({ error }) => error > 0);
  const pulls = found.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
  return {
    pulls,
    goodness: goodnessOfPulls(
      blind,
      { pull: pulls[0]?.pull ?? 0, tests: residuals.length },
      measurements.source.totalShots,
      (few, all) =>
        measurements.crossCovariance(
          few.map(({ term }) => term),
          all.map(({ term }) => term),
        ),
    ),
  };
}

export function weightOf(term: Term): number {
  return term.reduce((longest, { factors }) => Math.max(longest, factors.length), 0);
}

export function shortestFirst<T extends { term: Term }>(
  residuals: readonly T[],
  count: number,
): T[] {
  const layers = [...Map.groupBy(residuals, ({ term }) => weightOf(term))].sort(
    ([a], [b]) => a - b,
  );
  return layers.reduce<T[]>(
    (taken, [, layer]) => [...taken, ...evenlySpread(layer, count - taken.length)],
    [],
  );
}
