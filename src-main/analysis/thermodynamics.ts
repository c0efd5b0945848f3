import { dot, subtract, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import { weightedSum } from '../../src-shared/physics/pauli.ts';
import { ROUGH_HESSIAN, type Evaluation } from '../numerics/evaluator.ts';
import type { ParameterCovariance } from '../data/statistics/parameter-covariance.ts';
import type { Engine } from '../engines/engine.ts';
import type { FittedState } from '../model/fit.ts';
import type { GibbsModel } from '../model/gibbs-model.ts';
import { finite } from '../model/refinement.ts';

export interface Thermodynamics {
  entropy: number;
  /** Σ μ_j ⟨H_j⟩, fixed terms included. */
  energy: number;
  fixedValues: Vector;
}

export async function thermodynamics(
  { fixedTerms, setup, entries }: GibbsModel,
  engine: Engine,
  theta: Vector,
  { logZ, values }: Evaluation,
): Promise<Thermodynamics> {
  const fixedValues =
    fixedTerms.length > 0 ? (await engine.expect(theta, fixedTerms)).values : new Float64Array(0);
  const fixedMu = entries.filter(({ fixed }) => fixed).map(({ mu }) => mu ?? 0);
  const energy = dot(fixedMu, fixedValues) - dot(theta, values) / setup.beta;
  // The spectrum is right under a prior too, and where ln Z + βE would cancel to nothing.
  const probabilities = engine.levels?.(theta).probabilities;
  const entropy = probabilities
    ? -sum(probabilities.map((p) => (p > 0 ? p * Math.log(p) : 0)))
    : logZ + setup.beta * energy;
  // Near a pure state, rounding can leave it just below zero.
  return { entropy: Math.max(0, entropy), energy, fixedValues };
}

/** ∂S/∂θ, which is minus the terms' covariance with the whole exponent. */
export async function entropyGradient(
  { model: { system }, engine, theta }: FittedState,
  parameters: ParameterCovariance,
): Promise<Vector> {
  const response = parameters.response(theta);
  // Without K at hand, the engine gives the learned terms' part too.
  const rest = system
    ? weightedSum([system.fixed, ...(response ? [] : system.terms)], [1, ...theta]).filter(
        ({ factors }) => factors.length > 0,
      )
    : [];
  const [withRest] = rest.length > 0 ? await engine.covariances(theta, [rest], ROUGH_HESSIAN) : [];
  return theta.map((_, j) => -(response?.[j] ?? 0) - (withRest?.[j] ?? 0));
}

/**
 * Each holds an approximate engine's own error, and beside the scatter the bias that noise gives: tr(K⁻¹Σ) / 2
 * in S, and about twice that in βE.
 */
export async function thermodynamicErrors(
  fit: FittedState,
  values: Vector,
  energy: number,
): Promise<{ entropyError: number | null; energyError: number | null }> {
  const {
    parameters,
    engine,
    theta,
    observations,
    model: { setup, system },
  } = fit;
  const unknown = { entropyError: null, energyError: null };
  if (setup.model.kind === 'operators' && setup.model.prior) return unknown;
  let [inEnergy, inLogZ] = [0, 0];
  if (system && engine.errorKind !== 'rounding') {
    [inEnergy] = (
      await engine.expect(theta, [weightedSum([system.fixed, ...system.terms], [1, ...theta])])
    ).errors;
    inLogZ = await engine.logZError(theta);
  }
  if (!parameters)
    return inLogZ > 0 && !observations.covariance
      ? { entropyError: finite(inEnergy + inLogZ), energyError: null }
      : unknown;
  const gradient = await entropyGradient(fit, parameters);
  const trace = parameters.response(theta)
    ? parameters.noiseTrace()
    : theta.length / (observations.shots ?? Infinity);
  const error = (slopes: Vector, byLogBeta: number, ...others: number[]): number =>
    Math.hypot(
      Math.sqrt(
        Math.max(
          parameters.variance(slopes) + parameters.varianceFromTemperature(slopes, byLogBeta),
          0,
        ),
      ),
      ...others,
    );
  return {
    entropyError: finite(error(gradient, 0, trace / 2, inEnergy + inLogZ)),
    energyError: finite(
      error(subtract(gradient, values), -setup.beta * energy, trace, inEnergy) / setup.beta,
    ),
  };
}
