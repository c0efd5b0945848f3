import { clamp } from '../algebra/vector.ts';
import type { TermSet } from '../contract/experiment.ts';
import { InputError } from '../input-error.ts';
import { pairTerms } from './families.ts';
import { InteractionGraph } from './interaction-graph.ts';
import type { Lattice } from './lattice.ts';
import { Layout } from './layout.ts';
import { MAX_STATE_QUBITS, MAX_TERMS } from './limits.ts';
import { formatString, LETTERS } from './pauli.ts';
import type { Factor, Letter, PauliString } from './pauli.ts';
import { firstSites } from './sites.ts';

export const TERM_SET_LATTICES: Record<TermSet, Lattice> = {
  '1-local': { shape: 'chain' },
  '2-local': { shape: 'all-pairs' },
  '3-local': { shape: 'all-pairs' },
  chain: { shape: 'chain' },
  ring: { shape: 'ring' },
  ladder: { shape: 'ladder' },
  grid: { shape: 'grid' },
  triangular: { shape: 'triangular' },
  honeycomb: { shape: 'honeycomb' },
  'heavy-hex': { shape: 'heavy-hex' },
  all: { shape: 'all-pairs' },
};

/** The set's terms, but for those with a letter that no qubit was measured in. */
export function termSet(
  name: TermSet,
  qubits: number,
  letters: readonly Letter[] = LETTERS,
  lattice = TERM_SET_LATTICES[name],
): string[] {
  const weight = { '1-local': 1, '3-local': 3, all: qubits }[name as string];
  if (weight === undefined) return pairTerms(qubits, lattice, letters);
  const count = countStrings(weight, qubits, letters.length);
  if (count > (name === 'all' ? 4 ** MAX_STATE_QUBITS : MAX_TERMS)) {
    const limit =
      name === 'all'
        ? `${Math.floor((2 * MAX_STATE_QUBITS) / Math.log2(letters.length + 1))} qubits`
        : `${MAX_TERMS} terms`;
    throw new InputError(
      `too many qubits: ${name === 'all' ? 'all the' : `the ${name}`} strings on ${qubits} are too many terms; the limit is ${limit}`,
    );
  }
  return stringsUpTo(weight, qubits, firstSites(qubits), letters).map(formatString);
}

function countStrings(weight: number, qubits: number, letters: number): number {
  let total = 0;
  for (let size = 1, layer = 1; size <= weight; size++)
    total += layer *= (letters * (qubits - size + 1)) / size;
  return total;
}

/** The most strings that a model is tested on, where a shorter reach can keep them to that. */
const MAX_TEST_STRINGS = 4200;
const MAX_LATTICE_DEGREE = 8;

/**
 * The strings that a model is tested on: all on a few qubits, and shorter ones on more, up to `minWeight`
 * at least. Where even those are too many, they are the ones that lie close in the model's layout.
 */
export function localStrings(
  { order, reach: longest, graph }: Pick<Layout, 'order' | 'reach' | 'graph'>,
  letters: readonly Letter[] = LETTERS,
  minWeight = 2,
): PauliString[] {
  const qubits = order.length;
  const fits = (weight: number): boolean =>
    countStrings(weight, qubits, letters.length) <= MAX_TEST_STRINGS;
  const weight = clamp(qubits <= 5 ? qubits : fits(3) ? 3 : 2, minWeight, qubits);
  if (fits(weight)) return stringsUpTo(weight, qubits, firstSites(qubits), letters);
  if (
    weight === 2 &&
    longest > 3 &&
    graph.neighbours.every(({ length }) => length <= MAX_LATTICE_DEGREE)
  )
    return nearbyPairs(graph, letters);
  let reach = Math.min(weight + 1, qubits);
  const within = (span: number): number =>
    qubits * letters.length * (1 + countStrings(weight - 1, span - 1, letters.length));
  while (reach < qubits && within(reach + 1) <= MAX_TEST_STRINGS) reach++;
  return stringsUpTo(weight, reach, order, letters);
}

/** Every string on one site, or on two that are at most two bonds apart. */
function nearbyPairs({ neighbours }: InteractionGraph, letters: readonly Letter[]): PauliString[] {
  const on = (qubit: number): Factor[] => letters.map((letter) => ({ letter, qubit }));
  const pairs = neighbours.flatMap((near, site) =>
    [...new Set([...near, ...near.flatMap((other) => neighbours[other])])]
      .filter((other) => other > site)
      .flatMap((other) => on(site).flatMap((first) => on(other).map((second) => [first, second]))),
  );
  return [...neighbours.flatMap((_, site) => on(site).map((factor) => [factor])), ...pairs];
}

/** Every string of at most `weight` factors within `reach` consecutive sites of `order`, shortest first. */
function stringsUpTo(
  weight: number,
  reach: number,
  order: readonly number[],
  letters: readonly Letter[],
): PauliString[] {
  const layers: Factor[][][] = [[[]]];
  for (let size = 0; size < weight; size++) {
    layers.push(
      layers[size].flatMap((factors) => {
        const first = (factors.at(-1)?.qubit ?? -1) + 1;
        const end = size === 0 ? order.length : Math.min(order.length, factors[0].qubit + reach);
        return Array.from({ length: end - first }, (_, k) =>
          letters.map((letter) => [...factors, { letter, qubit: first + k }]),
        ).flat();
      }),
    );
  }
  return layers
    .slice(1)
    .flat()
    .map((factors) =>
      factors
        .map(({ letter, qubit }) => ({ letter, qubit: order[qubit] }))
        .sort((a, b) => a.qubit - b.qubit),
    );
}
