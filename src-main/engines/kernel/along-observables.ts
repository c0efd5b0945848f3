import { padded, unitVector } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { normBound } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../../src-shared/solvers/engine.ts';
import { response } from '../../../src-shared/solvers/response.ts';

/** Covariance is symmetric, so ∂⟨O⟩/∂θ is the response of the terms to a little of O: two evaluations. */
export async function responsesAlong(
  system: PauliSystem,
  theta: Vector,
  observables: readonly Term[],
  engineFor: (extended: PauliSystem) => Evaluator,
): Promise<Vector[]> {
  const m = theta.length;
  const rows: Vector[] = [];
  for (const observable of observables) {
    const norm = normBound(observable);
    const unit = observable.map(({ weight, factors }) => ({ weight: weight / norm, factors }));
    const engine = engineFor(system.extended([unit]));
    const slopes = await response(engine, padded(theta, m + 1), unitVector(m + 1, m));
    rows.push(slopes.subarray(0, m).map((slope) => norm * slope));
  }
  return rows;
}
