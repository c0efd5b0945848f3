import { zeroMatrix, type Dense } from '../algebra/matrix.ts';
import type { MatrixData } from '../contract/data.ts';

/** One entry of a matrix. Entries at the same place add up. */
export interface Entry {
  row: number;
  column: number;
  re: number;
  im: number;
}

export type Operator = readonly Entry[];

const entry = (row: number, column: number, re: number, im = 0): Entry => ({ row, column, re, im });

/** The Kronecker product, where `size` is that of the right factor. */
export function kronecker(left: Operator, right: Operator, size: number): Operator {
  return left.flatMap((a) =>
    right.map((b) =>
      entry(
        size * a.row + b.row,
        size * a.column + b.column,
        a.re * b.re - a.im * b.im,
        a.re * b.im + a.im * b.re,
      ),
    ),
  );
}

export function matrixOperator({ re, im }: MatrixData): Operator {
  return re
    .flatMap((values, row) => values.map((x, column) => entry(row, column, x, im?.[row][column])))
    .filter((found) => found.re !== 0 || found.im !== 0);
}

/** tr(operator · state). */
export function expectation(operator: Operator, { re, im }: MatrixData): number {
  let sum = 0;
  for (const { row, column, ...own } of operator) {
    sum += own.re * re[column][row] - own.im * (im?.[column][row] ?? 0);
  }
  return sum;
}

/** Σ weight · operator. */
export function operatorSum(
  dimension: number,
  operators: readonly Operator[],
  weights: ArrayLike<number> = operators.map(() => 1),
): Dense {
  const matrix = zeroMatrix(
    dimension,
    dimension,
    operators.some((operator) => operator.some(({ im }) => im !== 0)),
  );
  operators.forEach((operator, j) => {
    for (const { row, column, re, im } of operator) {
      matrix.re[row * dimension + column] += weights[j] * re;
      if (matrix.im) matrix.im[row * dimension + column] += weights[j] * im;
    }
  });
  return matrix;
}
