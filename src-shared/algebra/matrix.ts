import type { MatrixData } from '../contract/data.ts';
import { addScaled, dotRuns, scale } from './vector.ts';
import type { Vector } from './vector.ts';

/** A dense matrix, row by row. A real one has no `im`. */
export interface Dense {
  rows: number;
  columns: number;
  re: Float64Array;
  im: Float64Array | null;
}

/** The entries of a square matrix. Entry k stands in row `rows[k]` and column `columns[k]`. */
export interface Sparse {
  rows: Int32Array;
  columns: Int32Array;
  re: Float64Array;
  im: Float64Array | null;
}

export interface Eigenpairs {
  /** Descending. */
  levels: Vector;
  /** One eigenvector a row. */
  vectors: Dense;
}

export function zeroMatrix(rows: number, columns: number, complex = false): Dense {
  const part = (): Float64Array => new Float64Array(rows * columns);
  return { rows, columns, re: part(), im: complex ? part() : null };
}

export function denseOf({ re, im }: MatrixData): Dense {
  return {
    rows: re.length,
    columns: re[0].length,
    re: Float64Array.from(re.flat()),
    im: im ? Float64Array.from(im.flat()) : null,
  };
}

export function matrixData({ rows, columns, re, im }: Dense): MatrixData {
  const nested = (part: Vector): number[][] =>
    Array.from({ length: rows }, (_, row) =>
      Array.from(part.subarray(row * columns, (row + 1) * columns)),
    );
  return { re: nested(re), ...(im && { im: nested(im) }) };
}

/** a + factor · b. */
export function addMatrix(a: Dense, factor: number, b: Dense): Dense {
  const im = a.im && b.im ? addScaled(a.im, factor, b.im) : (a.im ?? (b.im && scale(factor, b.im)));
  return { ...a, re: addScaled(a.re, factor, b.re), im };
}

/** Re tr(a† b). */
export function overlap(a: Dense, b: Dense): number {
  const part = (x: Vector | null, y: Vector | null): number =>
    x && y ? dotRuns(x, 0, y, 0, x.length) : 0;
  return part(a.re, b.re) + part(a.im, b.im);
}

export function firstRows({ columns, re, im }: Dense, rows: number): Dense {
  return {
    rows,
    columns,
    re: re.subarray(0, rows * columns),
    im: im && im.subarray(0, rows * columns),
  };
}

export function scaleRows(matrix: Dense, factors: ArrayLike<number>): Dense {
  const scaled = (part: Vector): Vector => {
    const result = new Float64Array(part.length);
    for (let row = 0, at = 0; row < matrix.rows; row++)
      for (let end = at + matrix.columns; at < end; at++) result[at] = part[at] * factors[row];
    return result;
  };
  return { ...matrix, re: scaled(matrix.re), im: matrix.im && scaled(matrix.im) };
}

/** The rows of a, then those of b. */
export function stacked(a: Dense, b: Dense): Dense {
  const whole = zeroMatrix(a.rows + b.rows, a.columns, !!(a.im ?? b.im));
  whole.re.set(a.re);
  whole.re.set(b.re, a.re.length);
  whole.im?.set(a.im ?? []);
  whole.im?.set(b.im ?? [], a.re.length);
  return whole;
}

/** The same entries, in this many rows. */
export function reshaped(matrix: Dense, rows: number): Dense {
  return { ...matrix, rows, columns: matrix.re.length / rows };
}

export function transposed({ rows, columns, re, im }: Dense): Dense {
  const turned = (part: Vector): Vector => {
    const result = new Float64Array(part.length);
    for (let i = 0; i < rows; i++)
      for (let j = 0; j < columns; j++) result[j * rows + i] = part[i * columns + j];
    return result;
  };
  return { rows: columns, columns: rows, re: turned(re), im: im && turned(im) };
}
