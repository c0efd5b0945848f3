import { zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { Evolution, type Chain, type Train } from './evolution.ts';
import { Overlap } from './overlap.ts';
import { mirroredString, type Placed } from './pauli-basis.ts';

/** The integrand falls from its ends at a few times the local energy, and Gauss–Legendre needs the root of that many nodes. */
function nodesFor(energy: number): number {
  return 2 * Math.min(Math.ceil(1.5 + Math.sqrt(energy)), 12);
}

/**
 * K(P, Q) = ∫₀¹ ds tr(ρ¹⁻ˢ P ρˢ Q) − ⟨P⟩⟨Q⟩, for each P and each of the chain's own strings Q. The integrand is
 * even about s = 1/2, and at each node it is an overlap of two operators from one evolution. A row holds only
 * what has not decayed, so time and memory are linear in the length. With no `ps`, they are the chain's too.
 */
export async function kuboMori(
  {
    algebra,
    chain,
    evolution,
    least,
  }: { algebra: Algebra; chain: Chain; evolution: Evolution; least: number },
  ps: readonly Placed[] | null,
  onProgress: (share: number) => void,
): Promise<Map<number, number>[]> {
  const { strings, length } = chain;
  const { nodes, weights } = gaussLegendre(algebra, nodesFor(evolution.energy));
  const trains: Train[] = [];
  for (const [k, node] of nodes.entries()) {
    const before = nodes[k - 1] ?? 0;
    await evolution.advance(node - before, (share) =>
      onProgress((0.7 * (k + share)) / nodes.length),
    );
    trains.push([...evolution.train]);
  }
  const rows = (ps ?? strings).map(() => new Map<number, number>());
  const turn = (own: readonly Placed[]): Placed[] =>
    own.map((string) => mirroredString(string, length));
  for (let k = 0; 2 * k < nodes.length; k++) {
    const pair = new Overlap(algebra, trains[nodes.length - 1 - k], trains[k]);
    const add = (p: number, q: number, value: number): void =>
      void rows[p].set(q, (rows[p].get(q) ?? 0) + 2 * weights[k] * value);
    if (ps) {
      await pair.correlate(ps, strings, { least, overlapping: () => true }, add);
      await pair.turned.correlate(
        turn(ps),
        turn(strings),
        { least, overlapping: () => false },
        add,
      );
    } else {
      await pair.correlate(
        strings,
        strings,
        { least, overlapping: (p, q) => p <= q },
        (p, q, value) => {
          add(p, q, value);
          if (p !== q) add(q, p, value);
        },
      );
    }
    onProgress(0.7 + (0.6 * (k + 1)) / nodes.length);
  }
  return rows;
}

/** On (0, 1), ascending, by Golub and Welsch. */
function gaussLegendre(algebra: Algebra, count: number): { nodes: Vector; weights: Vector } {
  const jacobi = zeroMatrix(count, count);
  for (let k = 1; k < count; k++) jacobi.re[k * count + k - 1] = k / Math.sqrt(4 * k * k - 1);
  const { levels, vectors } = algebra.eigenpairs(jacobi);
  return {
    nodes: levels.map((level) => (1 - level) / 2),
    weights: levels.map((_, k) => vectors.re[k * count] ** 2),
  };
}
