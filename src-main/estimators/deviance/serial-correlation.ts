// A curve's residuals run in waves, so its points are worth fewer independent ones. Along a sweep they are
// taken to have the correlation ρ^d at a distance of d points. Few points fix ρ poorly, so the errors are
// averaged over every ρ, with the weight that the restricted likelihood gives it.

import {
  dot,
  maxAbs,
  scale,
  sum,
  type Vector,
  withoutParts,
} from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Z_95 } from '../../../src-shared/runs/coefficient-text.ts';
import { chiSquaredTail } from '../../data/statistics/significance.ts';
import type { Influence } from './influence.ts';

export interface Waves {
  /** The mean of ρ under those weights. */
  correlation: number;
  /** Whether independent residuals would seldom look like these. */
  isEvident: boolean;
  /** The factor by which each parameter's error grows. It is at least 1. */
  widenings: number[];
  /** The same for the size of a given pattern, which lists the change in each target's numbers. */
  wideningAlong(pattern: readonly Vector[]): number;
}

/** ρ is tanh of these even steps, which crowds its values towards 1, where the errors change fastest. */
const GRID = { first: -1, step: 0.1, count: 41 };
/** The correlation is evident where a positive ρ has this share of the weight. */
const EVIDENT = 0.95;
const LEAST_FREE_POINTS = 5;
/** A column of slopes that keeps only this share of its square, once the others are taken out, repeats them. */
const DEPENDENT = 1e-11;

/** Null where there are no curves, or too few points to tell. */
export function wavesIn(influences: readonly Influence[]): Waves | null {
  const curves = influences.filter(({ target: { block } }) => block.curve && !block.curve.levels);
  const joined = (part: (curve: Influence) => Vector): Vector =>
    Float64Array.from(curves.flatMap((curve) => [...part(curve)]));
  const follows = curves.flatMap(({ target: { block, observed } }) =>
    Array.from(
      observed,
      (_, k) => k > 0 && block.curve?.sweeps?.[k] === block.curve?.sweeps?.[k - 1],
    ),
  );
  const residuals = joined((curve) => curve.residuals);
  const parameters = firstSites(influences[0]?.shifts.length ?? 0);
  const { basis } = orthonormalised(parameters.map((j) => joined(({ slopes }) => slopes[j])));
  const freedom = residuals.length - basis.length;
  if (freedom < LEAST_FREE_POINTS || !residuals.some(Boolean)) return null;
  const links = follows.filter(Boolean).length;

  const candidates = firstSites(GRID.count).map((k) => {
    const rho = Math.tanh(GRID.first + k * GRID.step);
    const innovations = (series: Vector): Vector =>
      series.map((x, n) => (follows[n] ? (x - rho * series[n - 1]) / Math.sqrt(1 - rho * rho) : x));
    const regression = orthonormalised(basis.map(innovations));
    const left = withoutParts(innovations(residuals), regression.basis);
    const squares = dot(left, left);
    // The factor 1 − ρ² from the grid's spacing makes every ρ equally likely beforehand.
    const logWeight =
      (1 - links / 2) * Math.log(1 - rho * rho) -
      regression.logVolume -
      (freedom / 2) * Math.log(squares);
    return { rho, logWeight, noiseVariance: squares / freedom };
  });
  const top = Math.max(...candidates.map(({ logWeight }) => logWeight));
  const unscaled = Float64Array.from(candidates, ({ logWeight }) => Math.exp(logWeight - top));
  const weights = scale(1 / sum(unscaled), unscaled);

  /** For a weighted sum of all targets' numbers, with these weights in the units of their noise. */
  const wideningOf = (factorsOf: (influence: Influence) => Vector): number => {
    const usual = sum(influences.map(factorsOf).map((factors) => dot(factors, factors)));
    if (!(usual > 0)) return 1;
    const onCurves = joined(factorsOf);
    const fromOtherData = usual - dot(onCurves, onCurves);
    const ratios = candidates.map(
      ({ rho, noiseVariance }) =>
        (fromOtherData + noiseVariance * correlatedSquare(onCurves, follows, rho)) / usual,
    );
    return Math.max(mixtureWidth(weights, ratios), 1);
  };
  return {
    correlation: dot(
      weights,
      candidates.map(({ rho }) => rho),
    ),
    isEvident:
      dot(
        weights,
        candidates.map(({ rho }) => (1 + Math.sign(rho)) / 2),
      ) > EVIDENT,
    widenings: parameters.map((j) => wideningOf(({ shifts }) => shifts[j])),
    wideningAlong: (pattern) =>
      wideningOf((influence) => influence.whiten(pattern[influences.indexOf(influence)])),
  };
}

/** Gram–Schmidt. `logVolume` is half the logarithm of the determinant of the columns' inner products. */
function orthonormalised(columns: readonly Vector[]): { basis: Vector[]; logVolume: number } {
  const found = { basis: [] as Vector[], logVolume: 0 };
  for (const column of columns) {
    const rest = withoutParts(column, found.basis);
    const square = dot(rest, rest);
    if (!(square > DEPENDENT * dot(column, column))) continue;
    found.basis.push(scale(1 / Math.sqrt(square), rest));
    found.logVolume += Math.log(square) / 2;
  }
  return found;
}

/** Σ aₘ aₙ ρ^|m − n| over the pairs of points within each sweep. */
function correlatedSquare(a: Vector, follows: readonly boolean[], rho: number): number {
  let [total, earlier] = [0, 0];
  for (let n = 0; n < a.length; n++) {
    earlier = follows[n] ? rho * (earlier + a[n - 1]) : 0;
    total += a[n] * (a[n] + 2 * earlier);
  }
  return total;
}

/** The standard deviation of the normal distribution that has the same 95% interval as this mixture of them. */
function mixtureWidth(weights: Vector, variances: readonly number[]): number {
  let [low, high] = [0, Math.sqrt(maxAbs(variances))];
  while (high - low > 1e-4 * Math.max(high, 1)) {
    const width = (low + high) / 2;
    const outside = dot(
      weights,
      variances.map((variance) => chiSquaredTail((Z_95 * width) ** 2 / variance, 1)),
    );
    if (outside > 0.05) low = width;
    else high = width;
  }
  return high;
}
