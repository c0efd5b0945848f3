// Outcomes as whole numbers or packed bytes.
import { InputError } from '../../input-error.ts';
import type { Packing } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import type { ShotTally } from './shot-tally.ts';
import type { Group } from './read-shots.ts';
import { entryFault } from './bit-rows.ts';

export const PACKING_NOTICES: Record<Packing, string> = {
  integers: 'Each whole number is taken as the # bits of one outcome, the highest on the left.',
  numpy: 'The bytes are unpacked to # bits as numpy.unpackbits does.',
  qiskit: 'The bytes are unpacked to # bits as those of a Qiskit BitArray.',
  words: '',
};

export function refuseWithoutWidth({ name, shape }: NdArray, head: readonly number[]): never {
  const largest = head.reduce((a, b) => Math.max(a, b), 0);
  const readings = [
    largest <= 5 &&
      shape.length === 2 &&
      '--format shadow-codes if each is twice a basis plus an outcome',
    `--unpack integers --width ${largest.toString(2).length} if each is an outcome of that many bits`,
    largest <= 255 && '--unpack numpy or --unpack qiskit, with --width, if they are packed bytes',
  ];
  throw new InputError(
    `${name} holds ${formatShape(shape)} numbers up to ${largest}, where samples are 0/1 or ±1. Use ${readings.filter(Boolean).join('; or ')}`,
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
    throw new InputError(
      `${name} holds numbers other than 0/1 or ±1; if each is a whole outcome, use --unpack integers`,
    );
  if (!mayBeBytes || (bytes === 1 && fitsWidth)) return 'integers';
  const padding = 2 ** (8 * bytes - width);
  const padsEnd = head.every((x, at) => at % bytes < bytes - 1 || x % padding === 0);
  const padsStart = head.every((x, at) => at % bytes > 0 || x < 256 / padding);
  if (padsEnd !== padsStart) return padsEnd ? 'numpy' : 'qiskit';
  throw new InputError(
    `${name} seems to hold packed bits; say how with --unpack numpy (numpy.packbits) or --unpack qiskit (a BitArray)`,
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
        throw new InputError(
          `row ${row} of ${matrix.name} has more than ${width} bits; check --unpack and --width`,
        );
      tally.begin(width);
      tally.addBits(settingAt(row), bits, countAt(row));
    }
  }
  return { rows, add };
}
