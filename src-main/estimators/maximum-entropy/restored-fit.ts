import { addScaled, dot, maxAbs, scale, type Vector } from '../../../src-shared/algebra/vector.ts';
import { response } from '../../numerics/response.ts';
import { ParameterCovariance } from '../../data/statistics/parameter-covariance.ts';
import { penaltyWeights } from '../../data/statistics/penalty.ts';
import type { Engine, EngineError } from '../../engines/engine.ts';
import type { Sample } from '../../model/blocks.ts';
import type { FittedState, RestoredFit, StoredFit } from '../../model/fit.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import { noObservations, observe, valueCovariance } from '../../model/observations.ts';
import { softened, unboundedTerms } from './boundary.ts';
import { curvatureAt, type Curvature } from './curvature.ts';

/** The covariance of a stored θ. `usesEngine` is false where θ was fitted without the state's engine, as by pseudolikelihood. */
export async function restoreFit(
  { model, engine, theta }: Pick<FittedState, 'model' | 'engine' | 'theta'>,
  sample: Sample | null,
  { penalty, engineErrors = [] }: StoredFit,
  { usesEngine = true } = {},
): Promise<RestoredFit> {
  const lacksHessian = !usesEngine || (!!engine.resampled && engine.cost.hessian === Infinity);
  const observations =
    sample || engine.errorKind === 'sampling'
      ? await observe(model, sample, !lacksHessian)
      : noObservations(theta);
  const { covariance } = observations;
  const fit = { model, engine, theta, observations, sample };
  const unknown = (reason: string): RestoredFit => ({
    ...fit,
    parameters: null,
    interior: false,
    reason,
  });

  const stated = thetaOf(
    model,
    engineErrors.map((error) => error ?? 0),
  ).map(Math.abs);
  const approximate = maxAbs(stated) > 0;
  if (!approximate && engine.errorKind !== 'rounding' && usesEngine)
    return unknown('the run has no estimate of the error that its engine left in μ');
  if (!covariance && !approximate) return unknown('the data carry no errors');

  const ridge =
    covariance && penalty > 0 ? scale(penalty, penaltyWeights(covariance.variances)) : null;
  model.workbench.progress.begin('Computing the Hessian');
  if (lacksHessian) {
    const modes = await (await import('./sampled-errors.ts')).restoredModes(fit, ridge, stated);
    if (!modes) return unknown('the Hessian of this model is too large to form');
    const parameters = new ParameterCovariance({
      theta,
      hessian: null,
      data: null,
      modes,
      ridge: null,
      engine: null,
    });
    return {
      ...fit,
      parameters,
      interior: !ridge,
      sensitivity: async (gradient) => parameters.sensitivity(gradient),
    };
  }
  const free = await curvatureAt(model, engine, theta, ridge);
  if (!free) return unknown('the Hessian of this model is too large to form');
  const unbounded = await unboundedTerms(free, model, engine);
  const hessian = softened(free, unbounded, model);
  const share = approximate ? await engineShare(engine, theta, hessian, stated) : null;
  return {
    ...fit,
    parameters: new ParameterCovariance({
      theta,
      hessian,
      data: valueCovariance(observations, hessian.matrix, ridge),
      ridge,
      engine: share,
    }),
    interior: !ridge && !unbounded.includes(true),
    sensitivity: (gradient) =>
      solveOnEngine(engine, theta, hessian, ridge ?? model.scales.gauge, gradient),
  };
}

/** The errors that the fit stated. Standard errors are correlated, so their modes are drawn again. */
async function engineShare(
  engine: Engine,
  theta: Vector,
  { factor }: Curvature,
  errors: Vector,
): Promise<EngineError> {
  if (engine.errorKind !== 'sampling') return { errors };
  const inverseHessian = async () => (vector: Vector) => factor.solve(vector);
  const drawn = await engine.parameterError({ theta, precision: 0, inverseHessian });
  // One factor for all, since scaling each term apart would spoil what cancels between them.
  const ratio = drawn ? Math.sqrt(dot(errors, errors) / dot(drawn.errors, drawn.errors)) : 0;
  return { errors, modes: drawn?.modes?.map((mode) => scale(ratio || 0, mode)) };
}

/** A⁻¹ b. Flat directions magnify an approximate Hessian's error, so conjugate gradients mend it. */
async function solveOnEngine(
  engine: Engine,
  theta: Vector,
  curvature: Curvature,
  added: Vector,
  b: Vector,
): Promise<Vector> {
  let z = curvature.factor.solve(b);
  if (!curvature.approximation) return z;
  let [x, residual, direction]: Vector[] = [b.map(() => 0), b, z];
  for (let step = 0; step < 8 && dot(residual, z) > 0; step++) {
    const product = (await response(engine, theta, direction)).map(
      (y, j) => y + added[j] * direction[j],
    );
    const before = dot(residual, z);
    const length = before / dot(direction, product);
    x = addScaled(x, length, direction);
    residual = addScaled(residual, -length, product);
    z = curvature.factor.solve(residual);
    if (dot(z, z) < 1e-3 * dot(x, x)) break;
    direction = addScaled(z, dot(residual, z) / before, direction);
  }
  return addScaled(x, 1, z);
}
