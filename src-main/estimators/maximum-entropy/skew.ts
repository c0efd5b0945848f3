import { setImmediate } from 'node:timers/promises';
import { dot, maxAbs, subtract, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { profileEnds } from '../../analysis/intervals.ts';
import { factorCovariance } from '../../data/statistics/covariance.ts';
import { penaltyWeights } from '../../data/statistics/penalty.ts';
import type { FittedParameter, FittedState } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { FINE_HESSIAN, FULL_ACCURACY } from '../../numerics/evaluator.ts';
import { type Expansion, type Landscape, minimise } from '../../numerics/levenberg-marquardt.ts';

/**
 * A lone spin has the value tanh θ. For large θ, one error of that value reaches 1, where θ is
 * infinite, once the error of θ is 1/2.
 */
const SKEWED = { theta: 1, error: 0.5 };

/** Rough seconds: the most that all profiles may take, and the Hessians that one coefficient's usually needs. */
const PROFILES = { seconds: 10, hessiansEach: 150 };
/** Up to this many states, diagonalising is the fastest way to a cold state's Hessian. */
const MAX_WHOLE_STATES = 256;
/** A profile that has not ended this far out, in θ for one string, is open. Every weight is then below rounding. */
const FARTHEST = 40;

type Ends = Pick<FittedParameter, 'low' | 'high'>;

function stringSizes({ system, scales }: GibbsModel): ArrayLike<number> {
  return system?.combinations.map(({ weights }) => maxAbs(weights)) ?? scales.norms;
}

/** Whether the data may bound each term's size from below alone, though its error in θ looks symmetric. */
export function areSkewed(
  model: GibbsModel,
  theta: Vector,
  errors: readonly (number | null)[],
): boolean[] {
  const sizes = stringSizes(model);
  return errors.map(
    (error, j) =>
      Math.abs(theta[j]) * sizes[j] > SKEWED.theta && (error ?? 0) * sizes[j] > SKEWED.error,
  );
}

/** The 95% intervals of θ from the profiles of χ². Null where they would take too long, or the engine is approximate. */
export async function profiledIntervals(
  { model, engine: fitted, theta, observations }: FittedState,
  errors: Vector,
): Promise<Ends[] | null> {
  const { covariance, values: measured } = observations;
  if (!covariance || fitted.errorKind !== 'rounding' || model.dependences.length > 0) return null;
  const engine = model.dimension <= MAX_WHOLE_STATES ? await model.wholeState() : fitted;
  if (theta.length * PROFILES.hessiansEach * engine.cost.hessian > PROFILES.seconds) return null;

  const { factor } = factorCovariance({
    ...covariance,
    variances: penaltyWeights(covariance.variances),
  });
  const sizes = stringSizes(model);
  const residualsAt = async (values: Vector): Promise<Vector> =>
    factor.whiten(subtract((await engine.evaluate(values, FULL_ACCURACY)).values, measured));
  const landscape: Landscape = {
    parameters: Array.from(sizes, (size) => ({ min: -Infinity, max: Infinity, size: 1 / size })),
    deviance: async (values) => sum((await residualsAt(values)).map((residual) => residual ** 2)),
    async expand(values) {
      const residuals = await residualsAt(values);
      const slopes = (await engine.hessian(values, FINE_HESSIAN))
        .toRows()
        .map((row) => factor.whiten(Float64Array.from(row)));
      return {
        values,
        deviance: dot(residuals, residuals),
        score: Float64Array.from(slopes, (row) => dot(row, residuals)),
        information: slopes.map((row) => Float64Array.from(slopes, (other) => dot(row, other))),
      };
    },
  };
  // Where no state gives the data, the least χ² lies at infinity, and the fit is a little above it.
  const start = (await landscape.expand(theta)) as Expansion;
  const { deviance } = await minimise(landscape, start, { tolerance: 0.01, maxSteps: 60 });
  const found: Ends[] = [];
  for (const [j, { label }] of model.learned.entries()) {
    model.workbench.progress.begin(`Finding the interval of ${label}`);
    await setImmediate();
    const reach = Math.abs(theta[j]) + FARTHEST / sizes[j];
    found.push(
      await profileEnds(landscape, { ...start, deviance }, j, { error: errors[j], reach }),
    );
  }
  return found;
}
