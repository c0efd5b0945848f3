import { dot, sum } from '../../src-shared/algebra/vector.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { Evaluation } from '../../src-shared/solvers/engine.ts';
import type { Engine } from '../engines/engine.ts';
import type { GibbsModel } from './model.ts';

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
