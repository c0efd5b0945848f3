import { padded, unitVector } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { normBound } from '../../../src-shared/physics/pauli.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluator } from '../../numerics/evaluator.ts';
import { response } from '../../numerics/response.ts';
import { makePlan } from './plan.ts';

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
    // What symmetry holds at 0 responds to nothing, and would only spoil the sectors.
    const watched = system.observing(observable.map((part) => [part]));
    const { signs } = makePlan(watched);
    const live = observable.filter((_, k) =>
      watched.observed[k].strings.some((s) => signs[s] !== 0),
    );
    const norm = normBound(live);
    if (norm === 0) {
      rows.push(new Float64Array(m));
      continue;
    }
    const unit = live.map(({ weight, factors }) => ({ weight: weight / norm, factors }));
    const engine = engineFor(system.extended([unit]));
    const slopes = await response(engine, padded(theta, m + 1), unitVector(m + 1, m));
    rows.push(slopes.subarray(0, m).map((slope) => norm * slope));
  }
  return rows;
}
