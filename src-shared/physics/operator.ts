import { zeroMatrix, type Dense } from '../algebra/matrix.ts';
import type { MatrixData } from '../contract/data.ts';
import type { Letter, Term } from './pauli.ts';

/** One entry of a matrix. Entries at the same place add up. */
export interface Entry {
  row: number;
  column: number;
  re: number;
  im: number;
}

export type Operator = readonly Entry[];

const entry = (row: number, column: number, re: number, im = 0): Entry => ({ row, column, re, im });

const PAULI_MATRICES: Record<Letter | 'I', Operator> = {
  I: [entry(0, 0, 1), entry(1, 1, 1)],
  X: [entry(0, 1, 1), entry(1, 0, 1)],
  Y: [entry(0, 1, 0, -1), entry(1, 0, 0, 1)],
  Z: [entry(0, 0, 1), entry(1, 1, -1)],
};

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

/** By Kronecker products, with qubit 0 the leftmost factor. */
export function termOperator(term: Term, qubits: number): Operator {
  return term.flatMap(({ weight, factors }) => {
    let product: Operator = [entry(0, 0, weight)];
    for (let qubit = 0; qubit < qubits; qubit++) {
      const letter = factors.find((factor) => factor.qubit === qubit)?.letter ?? 'I';
      product = kronecker(product, PAULI_MATRICES[letter], 2);
    }
    return product;
  });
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
