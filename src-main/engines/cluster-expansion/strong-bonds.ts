import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Strand } from '../../../src-shared/physics/layout.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';

/** A link is strong if it is past this weight, and this many times each link beside it. */
const STRONG = { weight: 1, contrast: 2.5 };

/** For the link after each qubit along its strand, the weight of the strings that cross it. */
export function linkWeights({ strings, layout, qubits }: PauliSystem, weights: Vector): Vector {
  const crossing = new Float64Array(qubits);
  weights.forEach((weight, s) => {
    const { sites, ring, reach } = layout.strands[layout.strandOf[strings[s][0].qubit]];
    const places = strings[s].map(({ qubit }) => layout.position[qubit]).sort((a, b) => a - b);
    places.forEach((place, k) => {
      const next = places[k + 1] ?? (ring ? places[0] + sites.length : place);
      for (let at = place; at < next && next - place < reach; at++)
        crossing[sites[at % sites.length]] += Math.abs(weight);
    });
  });
  return crossing;
}

/** The qubits whose link to the next is a strong bond, as in a dimer. No two are side by side. */
export function strongBonds(system: PauliSystem, weights: Vector): Set<number> {
  const links = linkWeights(system, weights);
  return new Set(
    system.layout.strands.flatMap(({ sites }) =>
      sites.filter((site, k) => {
        const beside = Math.max(
          links[sites.at(k - 1) as number],
          links[sites[(k + 1) % sites.length]],
        );
        return links[site] > Math.max(STRONG.weight, STRONG.contrast * beside);
      }),
    ),
  );
}

/**
 * The width of the window from a site, so that none begins or ends inside a strong bond: half a dimer
 * is a free spin, which makes the expansion converge slowly.
 */
export function widthAround(
  strong: Set<number>,
  { sites, reach }: Strand,
  first: number,
  size: number,
): number {
  const bound = (at: number): boolean => strong.has(sites[(at + sites.length) % sites.length]);
  if (bound(first - 1)) return 1;
  const least = (bound(first) ? 1 : 0) + reach;
  const width = Math.max(size, least);
  return bound(first + width - 1) ? width + (width > least ? -1 : 1) : width;
}
