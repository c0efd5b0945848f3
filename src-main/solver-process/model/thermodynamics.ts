import { dot, padded, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Evaluation } from '../../../src-shared/solvers/engine.ts';
import { makeEngine } from '../../engines/backend.ts';
import type { Backend } from '../../engines/backend.ts';
import type { Subject } from './subject.ts';

export interface Thermodynamics {
  entropy: number;
  /** Σ μ_j ⟨H_j⟩, fixed terms included. */
  energy: number;
  fixedValues: number[];
}

export async function thermodynamics(
  subject: Subject,
  backend: Backend,
  theta: Vector,
  { logZ, values }: Evaluation,
): Promise<Thermodynamics> {
  const { pauli, setup, entries } = subject;
  let fixedValues: number[] = [];
  if (pauli && pauli.fixedTerms.length > 0) {
    const system = pauli.system.extended(pauli.fixedTerms);
    const all = await makeEngine(backend, system, pauli.pool).evaluate(
      padded(theta, system.terms.length),
      1e-14,
    );
    fixedValues = [...all.values.subarray(theta.length)];
  }
  const fixedMu = entries.filter(({ fixed }) => fixed).map(({ mu }) => mu ?? 0);
  const energy = dot(fixedMu, fixedValues) - dot(theta, values) / setup.beta;
  // The spectrum is right under a prior too, and where ln Z + βE would cancel to nothing.
  const entropy =
    backend.name === 'dense'
      ? -sum(
          subject
            .dense()
            .state(theta)
            .probabilities.map((p) => (p > 0 ? p * Math.log(p) : 0)),
        )
      : logZ + setup.beta * energy;
  // Near a pure state, rounding can leave it just below zero.
  return { entropy: Math.max(0, entropy), energy, fixedValues };
}
