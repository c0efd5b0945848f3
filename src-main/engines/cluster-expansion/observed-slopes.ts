import { padded, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Pool } from '../../numerics/pool.ts';
import { responseCost } from '../kernel/cost.ts';
import type { KernelTask } from '../kernel/tasks.ts';
import { cutPieces, pieceWeights } from './pieces.ts';
import type { Region } from './regions.ts';

/** ∂⟨P⟩/∂θ for each string P: the response to a little of P, in only the regions that hold it. */
export async function observedSlopes(
  { system, pool, regions }: { system: PauliSystem; pool: Pool; regions: readonly Region[] },
  theta: Vector,
  strings: readonly PauliString[],
  accuracy: number,
): Promise<Vector[]> {
  const watched = system.observing(strings.map((factors) => [{ weight: 1, factors }]));
  const numbers = watched.observed.map((own) => own.strings[0]);
  const wanted = new Set(numbers);
  // Taken as terms of weight 0, so that the kernel can move along them.
  const probed = new PauliSystem(
    system.qubits,
    watched.strings.map((factors) => [{ weight: 1, factors }]),
  );
  const weights = padded(system.weights(theta), watched.strings.length);
  const work = cutPieces(probed, regions)
    .map((piece) => ({
      piece,
      along: [...piece.copies[0].strings.keys()].filter((k) =>
        wanted.has(piece.copies[0].strings[k]),
      ),
    }))
    .filter(({ along }) => along.length > 0);
  const results = await pool.run(
    work.map(({ piece, along }): KernelTask => ({
      kind: 'response',
      plan: piece.plan,
      weights: pieceWeights(piece, weights),
      directions: along.map((k) => ({ strings: [k], weights: [1] })),
      accuracy,
    })),
    sum(work.map(({ piece, along }) => responseCost(piece.plan, along.length, accuracy))),
  );
  const slopes = new Map(numbers.map((s) => [s, new Float64Array(weights.length)]));
  work.forEach(({ piece, along }, p) =>
    along.forEach((k, d) => {
      // Every string is a term of its own here, so no two regions are equal.
      const [{ strings: inside, weight }] = piece.copies;
      const total = slopes.get(inside[k]) as Vector;
      const row = d * (inside.length + 1) + 1;
      inside.forEach((s, l) => (total[s] += weight * results[p][row + l]));
    }),
  );
  return numbers.map((s) => system.combine(slopes.get(s) as Vector));
}
