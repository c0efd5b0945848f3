import type { TermSet } from '../contract/reading.ts';
import { InputError } from '../input-error.ts';
import { familyTerms } from './families.ts';
import type { Lattice } from './lattice.ts';
import { MAX_STATE_QUBITS } from './limits.ts';
import { formatString, LETTERS } from './pauli.ts';
import type { Factor, PauliString } from './pauli.ts';

export const TERM_SET_LATTICES: Record<TermSet, Lattice> = {
  '1-local': { shape: 'chain' },
  '2-local': { shape: 'all-pairs' },
  chain: { shape: 'chain' },
  ring: { shape: 'ring' },
  all: { shape: 'all-pairs' },
};

export function termSet(name: TermSet, qubits: number): string[] {
  if (name === '1-local') return stringsUpTo(1, 1, qubits).map(formatString);
  if (name !== 'all') return familyTerms('2-local', qubits, TERM_SET_LATTICES[name]);
  if (qubits > MAX_STATE_QUBITS) {
    throw new InputError(
      `too many qubits: all the strings on ${qubits} are too many terms; the limit is ${MAX_STATE_QUBITS}`,
    );
  }
  return stringsUpTo(qubits, qubits, qubits).map(formatString);
}

/** Up to this many qubits, a model is tested on every pair. */
const MAX_ALL_PAIRS_QUBITS = 24;

/**
 * The strings that a model is tested on: all on a few qubits, and shorter ones on more. Past that
 * they are the pairs that lie near each other when the qubits stand in the given `order`.
 */
export function localStrings(order: readonly number[]): PauliString[] {
  const qubits = order.length;
  if (qubits <= 5) return stringsUpTo(qubits, qubits, qubits);
  if (qubits <= 10) return stringsUpTo(3, qubits, qubits);
  if (qubits <= MAX_ALL_PAIRS_QUBITS) return stringsUpTo(2, qubits, qubits);
  return stringsUpTo(2, 3, qubits).map((factors) =>
    factors
      .map(({ letter, qubit }) => ({ letter, qubit: order[qubit] }))
      .sort((a, b) => a.qubit - b.qubit),
  );
}

/** Every string of at most `weight` factors within `reach` consecutive sites, shortest first. */
function stringsUpTo(weight: number, reach: number, qubits: number): PauliString[] {
  const layers: Factor[][][] = [[[]]];
  for (let size = 0; size < weight; size++) {
    layers.push(
      layers[size].flatMap((factors) => {
        const first = (factors.at(-1)?.qubit ?? -1) + 1;
        const end = size === 0 ? qubits : Math.min(qubits, factors[0].qubit + reach);
        return Array.from({ length: end - first }, (_, k) =>
          LETTERS.map((letter) => [...factors, { letter, qubit: first + k }]),
        ).flat();
      }),
    );
  }
  return layers.slice(1).flat();
}
