// An operator is a real vector over Pauli strings. I, X, Y and Z are the digits 0 to 3, so a product's digit is an XOR.

import { zeroMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import { LETTERS, type PauliString } from '../../../src-shared/physics/pauli.ts';

/** A string along the chain: its first place, and a digit for each place up to its last. */
export interface Placed {
  start: number;
  digits: number[];
}

export function placed(factors: PauliString, placeOf: Int32Array): Placed {
  const places = factors.map(({ qubit }) => placeOf[qubit]);
  const start = Math.min(...places);
  const digits = new Array<number>(Math.max(...places) + 1 - start).fill(0);
  factors.forEach(({ letter }, k) => (digits[places[k] - start] = 1 + LETTERS.indexOf(letter)));
  return { start, digits };
}

/** As seen from the other end of a chain of this length. */
export function mirroredString({ start, digits }: Placed, length: number): Placed {
  return { start: length - start - digits.length, digits: digits.toReversed() };
}

/** σ_a σ_b = iⁿ σ_(a xor b). Returns n. */
export function phaseOf(a: number, b: number): number {
  return a === 0 || b === 0 || a === b ? 0 : (b - a + 3) % 3 === 1 ? 1 : 3;
}

/** A ↦ hA + Ah on `reach` sites, for h = Σ weight · string. It is real and symmetric, whatever the letters. */
export function anticommutator(
  reach: number,
  parts: readonly { digits: readonly number[]; weight: number }[],
): Dense {
  const size = 4 ** reach;
  const matrix = zeroMatrix(size, size);
  for (const { digits, weight } of parts) {
    const code = digits.reduce((number, digit) => 4 * number + digit, 0);
    for (let column = 0; column < size; column++) {
      let phase = 0;
      for (let shift = 0; shift < 2 * reach; shift += 2)
        phase += phaseOf((code >> shift) & 3, (column >> shift) & 3);
      if (phase % 2 === 0)
        matrix.re[(code ^ column) * size + column] += (phase % 4 === 0 ? 2 : -2) * weight;
    }
  }
  return matrix;
}
