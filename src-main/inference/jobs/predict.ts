import { addScaled, dot, maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Data } from '../../../src-shared/contract/data.ts';
import type { Prediction } from '../../../src-shared/contract/result.ts';
import { InputError, quote } from '../../../src-shared/input-error.ts';
import { parseObservable } from '../../../src-shared/physics/parse-term.ts';
import { qubitsSpanned } from '../../../src-shared/physics/pauli.ts';
import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { FINE_HESSIAN } from '../../../src-shared/solvers/engine.ts';
import { response } from '../../../src-shared/solvers/response.ts';
import { inModelTerms } from '../../../src-shared/statistics/dependence.ts';
import { ParameterCovariance } from '../../../src-shared/statistics/parameter-covariance.ts';
import { penaltyWeights } from '../../../src-shared/statistics/penalty.ts';
import type { Engine, EngineError } from '../../engines/engine.ts';
import { softened, unboundedTerms } from '../boundary.ts';
import { curvatureAt } from '../curvature.ts';
import type { Curvature } from '../curvature.ts';
import type { Job } from '../job.ts';
import { thetaOf } from '../model.ts';
import { observe } from '../observations.ts';
import { prepare } from '../prepare.ts';
import { expectAccurately } from '../refinement.ts';

/** Errors below this are rounding. */
const NEGLIGIBLE = 1e-12;

/** Each error holds the data's noise, any penalty's bias, and the engine's errors in θ and in the value. */
export const predict: Job<'predict'> = async (input, workbench) => {
  const { setup, mu, observables, penalty, engineErrors = [] } = input;
  const model = await prepare(setup, workbench);
  const { system } = model;
  if (!system)
    throw new InputError('observables are Pauli strings, so they need a model of qubits');
  const first = await model.engine('fit');
  const terms = observables.map((text) => {
    const term = parseLocalTerm(text, model.sites, parseObservable);
    if (qubitsSpanned([term]) > system.qubits)
      throw new InputError(`${quote(text)} acts outside this run's ${system.qubits} qubits`);
    const refusal = first.refusal(term);
    if (refusal)
      throw new InputError(`this run's engine cannot predict ${quote(text)}: ${refusal}`);
    return term;
  });
  const theta = thetaOf(model, mu);
  const { values, errors, engine } = await expectAccurately(model, 'prediction', theta, terms);
  const unknown = (reason: string): Prediction[] =>
    observables.map((observable, o) => ({ observable, value: values[o], error: null, reason }));
  const lost = errors.findIndex((error) => !Number.isFinite(error));
  if (lost >= 0)
    throw new InputError(
      `this run's engine cannot predict ${quote(observables[lost])}: with ${engine.detail}, its error is unknown`,
    );

  const data = JSON.parse(input.data) as Data;
  const noiseless = data.kind === 'simulated' && !data.shots && first.errorKind !== 'sampling';
  const covariance = noiseless ? null : (await observe(model, data)).covariance;
  const stated = thetaOf(
    model,
    engineErrors.map((error) => error ?? 0),
  ).map(Math.abs);
  const approximate = maxAbs(stated) > 0;
  if (!approximate && engine.errorKind !== 'rounding')
    return unknown('the run has no estimate of the error that its engine left in μ');
  if (!covariance && !approximate) return unknown('the data carry no errors');

  const ridge =
    covariance && penalty > 0 ? scale(penalty, penaltyWeights(covariance.variances)) : null;
  const free = await curvatureAt(model, engine, theta, ridge);
  if (!free) return unknown('the Hessian of this model is too large to form');
  const hessian = softened(free, await unboundedTerms(free, model, engine), model);
  const share = approximate ? await engineShare(engine, theta, hessian, stated) : null;
  const parameters = new ParameterCovariance({
    theta,
    hessian,
    data: covariance,
    ridge,
    engine: share,
  });
  const gradients = await engine.covariances(theta, terms, FINE_HESSIAN);
  const predictions: Prediction[] = [];
  for (const [o, observable] of observables.entries()) {
    // Without a penalty, a combination of the model's own terms follows its data exactly.
    const sensitivity =
      (!ridge && inModelTerms(system, terms[o])) ||
      (await solveOnEngine(engine, theta, hessian, ridge ?? model.scales.gauge, gradients[o]));
    const error = Math.sqrt(parameters.variance(gradients[o], sensitivity) + errors[o] ** 2);
    predictions.push({ observable, value: values[o], error: error < NEGLIGIBLE ? 0 : error });
  }
  return predictions;
};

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
