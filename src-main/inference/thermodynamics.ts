import { dot, subtract, sum } from '../../src-shared/algebra/vector.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import { ROUGH_HESSIAN } from '../../src-shared/solvers/engine.ts';
import type { Evaluation } from '../../src-shared/solvers/engine.ts';
import type { ParameterCovariance } from '../../src-shared/statistics/parameter-covariance.ts';
import type { Engine } from '../engines/engine.ts';
import type { GibbsModel } from './model.ts';
import type { FittedState } from './pulls.ts';
import { finite } from './refinement.ts';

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
  const probabilities = engine.state?.(theta).probabilities;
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
  const fixed = system?.fixed.filter(({ factors }) => factors.length > 0) ?? [];
  const [withFixed] =
    fixed.length > 0 ? await engine.covariances(theta, [fixed], ROUGH_HESSIAN) : [];
  return parameters.response(theta).map((entry, j) => -entry - (withFixed?.[j] ?? 0));
}

/** Each holds the bias that noise gives, beside the scatter: tr(K⁻¹Σ) / 2 in S, and about twice that in βE. */
export async function thermodynamicErrors(
  fit: FittedState,
  values: Vector,
): Promise<{ entropyError: number | null; energyError: number | null }> {
  const {
    parameters,
    model: { setup },
  } = fit;
  if (!parameters || (setup.model.kind === 'operators' && setup.model.prior))
    return { entropyError: null, energyError: null };
  const gradient = await entropyGradient(fit, parameters);
  const trace = parameters.noiseTrace();
  const error = (slopes: Vector, bias: number): number =>
    Math.hypot(Math.sqrt(parameters.variance(slopes)), bias);
  return {
    entropyError: finite(error(gradient, trace / 2)),
    energyError: finite(error(subtract(gradient, values), trace) / setup.beta),
  };
}
