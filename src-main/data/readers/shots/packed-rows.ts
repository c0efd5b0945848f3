// Outcomes as whole numbers or packed bytes.
import { max } from 'd3-array';
import { InputError } from '../../../../src-shared/input-error.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import { AS_COUPLINGS } from '../content/matrices.ts';
import type { Packing } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { isFraction } from '../tree/as-array.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import { AS_INTEGERS, suggestWidths } from './outcomes.ts';
import type { ShotTally } from './shot-tally.ts';
import type { Group } from './read-shots.ts';
import { entryFault } from './bit-rows.ts';

export const PACKING_NOTICES: Record<Packing, string> = {
  integers: 'Each whole number is taken as the # bits of one outcome, the highest on the left.',
  numpy: 'The bytes are unpacked to # bits as numpy.unpackbits does.',
  qiskit: 'The bytes are unpacked to # bits as those of a Qiskit BitArray.',
  words: '',
};

const AS_BYTES: Suggestion[] = [
  { options: { unpack: 'numpy' }, assumes: 'the bytes come from numpy.packbits' },
  { options: { unpack: 'qiskit' }, assumes: 'the bytes come from a Qiskit BitArray' },
];

/** Only the least width that fits can be told from the numbers, so that one is suggested. */
export function refuseWithoutWidth(array: NdArray, { options }: ReadContext): never {
  const { name, shape } = array;
  const largest = max(array.head(2 ** 20).filter(Number.isSafeInteger)) ?? 0;
  const bytes = shape.length > 1 ? shape[shape.length - 1] : 1;
  const readings: (Suggestion | false)[] = [
    bytes === 3 && array.head().some(isFraction) && AS_COUPLINGS,
    largest <= 5 && {
      options: { format: 'shadow-codes' },
      assumes: 'each number is twice a basis plus an outcome',
    },
    ...suggestWidths([largest.toFixed()], { unpack: 'integers' }, options),
    ...AS_BYTES.map(
      ({ options: { unpack }, assumes }) =>
        largest <= 255 && {
          options: { unpack, width: 8 * bytes },
          assumes: `${assumes} and all their bits are qubits`,
        },
    ),
  ];
  throw new Question(
    `${name} holds ${formatShape(shape)} numbers up to ${largest}, where samples are 0/1 or ±1`,
    readings
      .filter((reading) => reading !== false)
      .filter((reading) => !options.unpack || reading.options.unpack === options.unpack),
  );
}

/** NumPy pads the last byte with zeros, and Qiskit the first. */
export function guessPacking(
  { name, shape }: NdArray,
  head: readonly number[],
  width: number,
): Packing {
  const bytes = Math.ceil(width / 8);
  const fitsWidth = head.every((x) => x < 2 ** width);
  const mayBeBytes = shape.length > 1 && shape.at(-1) === bytes && head.every((x) => x < 256);
  if (shape.at(-1) === width && shape.length > 1 && head.every((x) => x <= 5))
    throw new Question(`${name} holds numbers other than 0/1 or ±1`, [AS_INTEGERS]);
  if (!mayBeBytes || (bytes === 1 && fitsWidth)) return 'integers';
  const padding = 2 ** (8 * bytes - width);
  const padsEnd = head.every((x, at) => at % bytes < bytes - 1 || x % padding === 0);
  const padsStart = head.every((x, at) => at % bytes > 0 || x < 256 / padding);
  if (padsEnd !== padsStart) return padsEnd ? 'numpy' : 'qiskit';
  throw new Question(
    `${name} seems to hold packed bits, and does not say how they are packed`,
    AS_BYTES,
  );
}

/** One whole number in each row. */
export function asColumns(block: NdArray, context: ReadContext): NdArray {
  const array = block.shape.length > 1 && block.size > 1 ? block.squeezed() : block;
  if (array.shape.length === 2) context.offer('transpose');
  const { shape, strides } =
    array.shape.length === 2 && context.options.transpose ? array.withLast(0) : array;
  return array.view({ shape: [...shape, 1], strides: [...strides, 0] });
}

export function packedRows(matrix: NdArray, packing: Packing, width: number): Group {
  const [rows, cells] = matrix.shape;
  const cellBits = { integers: width, numpy: 8, qiskit: 8, words: 32 }[packing];
  if (cells !== Math.ceil(width / cellBits)) {
    throw new InputError(
      `${width} packed bits take ${Math.ceil(width / cellBits)} entries, but a row of ${matrix.name} has ${cells}`,
    );
  }
  const limit = 2 ** Math.min(cellBits, 53);
  const [padding, digits] = [cells * cellBits - width, new Array<string>(cells)];
  function add(
    tally: ShotTally,
    settingAt: (row: number) => number,
    countAt: (row: number) => number,
  ): void {
    for (let row = 0; row < rows; row++) {
      for (let cell = 0; cell < cells; cell++) {
        const value = matrix.re(row * cells + cell);
        if (!(Number.isInteger(value) && value >= 0 && value < limit))
          throw entryFault(matrix, row, cell, `whole numbers from 0 to ${limit - 1}`);
        const bits = value.toString(2).padStart(cellBits, '0');
        digits[cell] = packing === 'words' ? [...bits].reverse().join('') : bits;
      }
      const all = digits.join('');
      const [bits, rest] =
        packing === 'qiskit'
          ? [all.slice(padding), all.slice(0, padding)]
          : [all.slice(0, width), all.slice(width)];
      if (rest.includes('1'))
        throw new InputError(`row ${row} of ${matrix.name} has more than ${width} bits`);
      tally.begin(width);
      tally.addBits(settingAt(row), bits, countAt(row));
    }
  }
  return { rows, add };
}
