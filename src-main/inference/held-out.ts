import { maxAbs } from '../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../src-shared/contract/physics.ts';
import type { HeldOutString } from '../../src-shared/contract/result.ts';
import { formatTerm } from '../../src-shared/physics/pauli.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../src-shared/physics/sites.ts';
import { flagThreshold } from '../../src-shared/statistics/significance.ts';
import {
  affordablePulls,
  evenlySpread,
  goodnessOfPulls,
  mostSuspect,
  pullsOf,
  residualsOf,
} from './pulls.ts';
import type { FittedState, Pull, Residual } from './pulls.ts';

/** The most suspect strings are listed, and those beyond the tested ones get a pull. */
const MAX_LISTED = 300;
const MAX_SUSPECTS = 30;

export interface ModelCheck {
  outside: HeldOutString[];
  goodness: Goodness | null;
}

/** Tests the fit on measured strings outside its model. */
export async function checkHeldOut(fit: FittedState): Promise<ModelCheck> {
  const { system, sites, workbench } = fit.model;
  const { measurements } = fit.observations;
  if (!system || !measurements) return { outside: [], goodness: null };
  workbench.progress.begin('Checking the model on held-out strings');
  const { order } = system.layout;
  let candidates = measurements.source.heldOut(order, 2);
  let residuals = await residualsOf(
    fit,
    candidates.map(({ term }) => term),
  );
  if (residuals.length === 0) {
    candidates = measurements.source.heldOut(
      order,
      1 + maxAbs(candidates.map(({ term }) => weightOf(term))),
    );
    residuals = await residualsOf(
      fit,
      candidates.map(({ term }) => term),
    );
  }
  const { pulls, goodness } = await testResiduals(fit, residuals);

  const labels = new Map(candidates.map(({ term, label }) => [term, label]));
  const threshold = flagThreshold(residuals.length);
  const shown: (Residual & Partial<Pull>)[] =
    pulls.length > 0 ? pulls : mostSuspect(residuals, MAX_LISTED);
  const outside = shown
    .slice(0, MAX_LISTED)
    .map(({ term, measured, predicted, error, pull = 0 }) => ({
      term: sites ? formatTerm(namedTerm(term, sites)) : (labels.get(term) ?? ''),
      ...{ measured, predicted },
      error: error || null,
      score: error ? pull : null,
      flagged: Math.abs(pull) > threshold,
    }));
  return { outside, goodness };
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
    goodness: goodnessOfPulls(measurements, blind, {
      pull: pulls[0]?.pull ?? 0,
      tests: residuals.length,
    }),
  };
}

function weightOf(term: Term): number {
  return term.reduce((longest, { factors }) => Math.max(longest, factors.length), 0);
}

function shortestFirst(residuals: readonly Residual[], count: number): Residual[] {
  const layers = [...Map.groupBy(residuals, ({ term }) => weightOf(term))].sort(
    ([a], [b]) => a - b,
  );
  return layers.reduce<Residual[]>(
    (taken, [, layer]) => [...taken, ...evenlySpread(layer, count - taken.length)],
    [],
  );
}
