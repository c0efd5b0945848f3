import { addScaled, dot, maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Data } from '../../../src-shared/contract/data.ts';
import type { LearnedFrom } from '../../../src-shared/contract/jobs.ts';
import { response } from '../../../src-shared/solvers/response.ts';
import { ParameterCovariance } from '../../../src-shared/statistics/parameter-covariance.ts';
import { penaltyWeights } from '../../../src-shared/statistics/penalty.ts';
import type { Engine, EngineError } from '../../engines/engine.ts';
import { softened, unboundedTerms } from './boundary.ts';
import { curvatureAt } from './curvature.ts';
import type { Curvature } from './curvature.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { observe, sampleOf, valueCovariance } from '../../model/observations.ts';
import type { Sample } from '../../model/observations.ts';
import { prepare } from '../../model/prepare.ts';
import type { FittedState } from '../../analysis/pulls.ts';

/** A stored run, ready to compute with again. */
export interface RestoredFit extends FittedState {
  /** Where `parameters` is null, why. */
  reason?: string;
  /** Whether the values follow the data to second order, as they do away from the boundary and any penalty. */
  interior: boolean;
  /** How a quantity with this gradient in θ moves with the data, on the engine's own Hessian. */
  sensitivity?(gradient: Vector): Promise<Vector>;
  sample: Sample | null;
}

/** `engine` is one that gives the wanted values accurately. */
export async function restoreFit(
  { mu, data: json, penalty, engineErrors = [], estimator, simulatedFrom }: LearnedFrom,
  model: GibbsModel,
  engine: Engine,
): Promise<RestoredFit> {
  const theta = thetaOf(model, mu);
  const data = JSON.parse(json) as Data;
  const source =
    simulatedFrom && data.kind === 'simulated'
      ? await prepare(simulatedFrom, model.workbench)
      : model;
  const sample = await sampleOf(source, data);
  const isOwn =
    estimator === 'pseudolikelihood' || (!!engine.resampled && engine.cost.hessian === Infinity);
  const observations =
    sample || engine.errorKind === 'sampling'
      ? await observe(model, sample, !isOwn)
      : { values: theta.map(() => NaN), covariance: null, measured: false, minimum: null };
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
  if (!approximate && engine.errorKind !== 'rounding' && estimator !== 'pseudolikelihood')
    return unknown('the run has no estimate of the error that its engine left in μ');
  if (!covariance && !approximate) return unknown('the data carry no errors');

  const ridge =
    covariance && penalty > 0 ? scale(penalty, penaltyWeights(covariance.variances)) : null;
  model.workbench.progress.begin('Computing the Hessian');
  if (isOwn) {
    const modes = await (
      await import('./sampled-errors.ts')
    ).restoredModes(fit, ridge, stated);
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
