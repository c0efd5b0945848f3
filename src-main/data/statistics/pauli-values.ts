// A state of n qubits as the values of all 4ⁿ strings. A string's index has a digit for each qubit,
// the first highest, and I, X, Y and Z are 0 to 3.

import { popCount } from '../../numerics/algebra/bits.ts';
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';

export function pauliIndex(factors: PauliString, qubits: number): number {
  return factors.reduce(
    (index, { letter, qubit }) => index + (1 + LETTERS.indexOf(letter)) * 4 ** (qubits - 1 - qubit),
    0,
  );
}

export function pauliValues({ rows, re, im }: Dense): Vector {
  const values = new Float64Array(rows * rows);
  // The real part is even under transposition and the imaginary part odd, so one real matrix holds both.
  eachEntry(rows, (at, index) => (values[index] = re[at] + (im ? im[at] : 0)));
  butterflies(values);
  return withPhases(values);
}

export function stateOfPauliValues(given: Vector): Dense {
  const size = Math.sqrt(given.length);
  const values = withPhases(given.slice());
  butterflies(values);
  const mixed = new Float64Array(values.length);
  eachEntry(size, (at, index) => (mixed[at] = values[index] / size));
  const part = (sign: number): Vector =>
    mixed.map(
      (entry, at) => (entry + sign * mixed[(at % size) * size + Math.floor(at / size)]) / 2,
    );
  return { rows: size, columns: size, re: part(1), im: part(-1) };
}

/** With the index whose digits are each qubit's row and column bits. */
function eachEntry(size: number, use: (at: number, index: number) => void): void {
  const spread = new Int32Array(size);
  for (let k = 1; k < size; k++) spread[k] = 4 * spread[k >> 1] + (k & 1);
  for (let row = 0; row < size; row++)
    for (let column = 0; column < size; column++)
      use(row * size + column, 2 * spread[row] + spread[column]);
}

/** On each qubit, (00, 01, 10, 11) → (00 + 11, 01 + 10, 01 − 10, 00 − 11): its own inverse, but for a factor 2. */
function butterflies(values: Vector): void {
  for (let step = 1; step < values.length; step *= 4) {
    for (let start = 0; start < values.length; start += 4 * step) {
      for (
        let a = start, b = a + step, c = b + step, d = c + step;
        a < start + step;
        a++, b++, c++, d++
      ) {
        const first = values[a];
        const second = values[b];
        values[a] = first + values[d];
        values[d] = first - values[d];
        values[b] = second + values[c];
        values[c] = second - values[c];
      }
    }
  }
}

/** Each Y brings a factor i, and an odd number of them one more from the imaginary part. */
function withPhases(values: Vector): Vector {
  for (let index = 0; index < values.length; index++)
    if ((popCount((index >> 1) & ~index & 0x55555555) + 1) & 2) values[index] = -values[index];
  return values;
}
