import { dot } from '../../../../src-shared/algebra/vector.ts';
import type { Ket, MatrixData } from '../../../../src-shared/contract/data.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { significant } from '../../../../src-shared/display.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_DIMENSION } from '../../../../src-shared/physics/limits.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { formatShape } from '../tree/nd-array.ts';
import type { NdArray } from '../tree/nd-array.ts';

/** Wide enough for single precision, and for entries printed with eight decimals. */
const TOLERANCE = 1e-6;
const ROUNDING = 1e-13;
const SHOWN_COLUMNS = 8;

export const AS_CORRELATIONS: Suggestion = {
  options: { format: 'correlations' },
  assumes: 'entry (i, j) is ⟨Zi Zj⟩',
};
export const AS_COUPLINGS: Suggestion = {
  options: { format: 'ising' },
  assumes: 'these are the couplings and fields of spins ±1',
};
/** What a real matrix may be, if it is no density matrix. */
export const MATRIX_READINGS = [AS_COUPLINGS, AS_CORRELATIONS];

/** Whether the entries of a square matrix equal `sign` times those of its transpose. */
export function hasSymmetry(entries: readonly number[], sign: 1 | -1): boolean {
  const side = Math.sqrt(entries.length);
  const transposed = (at: number): number => entries[(at % side) * side + Math.floor(at / side)];
  return entries.every((x, at) => Math.abs(x - sign * transposed(at)) < 10 * TOLERANCE);
}

/**
 * The axis that holds the real and imaginary parts of a matrix, in an array of shape (2, d, d) or
 * (d, d, 2). The imaginary part is antisymmetric, which tells the first shape from two states.
 */
export function axisOfParts(array: NdArray): number | undefined {
  const [first, middle, last] = array.shape;
  if (array.storage.im) return undefined;
  if (first === 2 && middle === last && hasSymmetry(array.at(1).head(Infinity), -1)) return 0;
  const fitsLast = first === middle && last === 2;
  return fitsLast && (first > 2 || hasSymmetry(array.at(1, 2).head(), -1)) ? 2 : undefined;
}

/** A square, finite, Hermitian matrix. What rounding left of an asymmetry is averaged away. */
export function hermitianMatrix(array: NdArray): MatrixData {
  const { name, shape } = array;
  const [size] = shape;
  if (shape.length !== 2 || size !== shape[1] || size === 0) {
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}, and must be a square matrix`,
    );
  }
  if (size > MAX_DIMENSION)
    throw new InputError(`${name} has dimension ${size}, past the limit of ${MAX_DIMENSION}`);
  const build = (entry: (row: number, column: number) => number): number[][] =>
    Array.from({ length: size }, (_, row) =>
      Array.from({ length: size }, (_, column) => entry(row, column)),
    );
  const [re, im] = (['re', 'im'] as const).map((part) =>
    build((row, column) => array[part](row * size + column)),
  );
  let scale = 0;
  build((row, column) => {
    const modulus = Math.hypot(re[row][column], im[row][column]);
    if (!Number.isFinite(modulus))
      throw new InputError(`entry [${row}, ${column}] of ${name} is not a finite number`);
    return (scale = Math.max(scale, modulus));
  });
  build((row, column) => {
    const gap = Math.hypot(re[row][column] - re[column][row], im[row][column] + im[column][row]);
    if (gap <= TOLERANCE * scale) return gap;
    throw new InputError(
      `${name} is not Hermitian: entry [${row}, ${column}] differs from the conjugate of [${column}, ${row}] by ${gap.toPrecision(2)}`,
    );
  });
  const isReal = im.every((row) => row.every((entry) => entry === 0));
  return {
    re: build((row, column) => re[row][column] / 2 + re[column][row] / 2),
    ...(!isReal && { im: build((row, column) => im[row][column] / 2 - im[column][row] / 2) }),
  };
}

export function densityMatrix(array: NdArray, context: ReadContext): MatrixData {
  const matrix = hermitianMatrix(array);
  const trace = matrix.re.reduce((sum, row, index) => sum + row[index], 0);
  if (Math.abs(trace - 1) > TOLERANCE) {
    throw new Question(
      `${array.name} has trace ${Number(trace.toPrecision(8))}, and a density matrix has trace 1`,
      MATRIX_READINGS,
    );
  }
  if (Math.abs(trace - 1) <= ROUNDING) return matrix;
  context.notice(`The trace of ${array.name} is ${trace}; it is scaled to 1.`);
  return mapParts(matrix, (part) => part.map((row) => row.map((entry) => entry / trace)));
}

export function readState(array: NdArray, context: ReadContext, tool?: Tool): FileContent {
  if (context.purpose === 'state' && array.squeezed().shape.length === 1)
    return readKet(array, context, tool);
  const matrix = densityMatrix(array, context);
  const qubits = Math.log2(matrix.re.length);
  const reversed = Number.isInteger(qubits) && qubits > 1 && context.qubitOrder(tool) === 'right';
  const state = reversed ? reverseQubits(matrix) : matrix;
  return { kind: 'data', data: { kind: 'state', ...state } };
}

function readKet(array: NdArray, context: ReadContext, tool?: Tool): Ket {
  context.preview.format = context.preview.format.replace('Density matrix', 'State vector');
  const qubits = Math.log2(array.size);
  const reversed = Number.isInteger(qubits) && qubits > 1 && context.qubitOrder(tool) === 'right';
  const order = reversed ? mirrored(array.size) : firstSites(array.size);
  const [re, im] = [order.map((at) => array.re(at)), order.map((at) => array.im(at))];
  const norm = Math.sqrt(dot(re, re) + dot(im, im));
  if (!(norm > 0 && norm < Infinity))
    throw new InputError(`${array.name} must hold finite amplitudes, not all 0`);
  if (Math.abs(norm - 1) > 1e-3)
    context.notice(`The vector has length ${significant(norm)}; it is scaled to 1.`);
  return { kind: 'ket', re, im };
}

/** Each index with its bits in the opposite order. */
function mirrored(size: number): number[] {
  return firstSites(size).map((index) =>
    parseInt([...index.toString(2).padStart(Math.log2(size), '0')].reverse().join(''), 2),
  );
}

/** The same operator with its qubits in the opposite order. */
function reverseQubits(matrix: MatrixData): MatrixData {
  const mirror = mirrored(matrix.re.length);
  return mapParts(matrix, (part) => mirror.map((row) => mirror.map((column) => part[row][column])));
}

function mapParts({ re, im }: MatrixData, change: (part: number[][]) => number[][]): MatrixData {
  return { re: change(re), ...(im && { im: change(im) }) };
}

export function showMatrix({ re, im }: MatrixData, context: ReadContext): void {
  const short = (x: number): number => Number(x.toPrecision(4));
  const columns = [...re.keys()].slice(0, SHOWN_COLUMNS);
  const entry = (row: number, column: number): string => {
    const imaginary = im?.[row][column] ?? 0;
    return (
      short(re[row][column]) +
      (imaginary === 0 ? '' : `${imaginary < 0 ? '' : '+'}${short(imaginary)}i`)
    );
  };
  context.show(
    ['', ...columns.map(String)],
    columns.map((row) => [row, ...columns.map((column) => entry(row, column))]),
    re.length,
  );
}
