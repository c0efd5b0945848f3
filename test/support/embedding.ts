import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { maxAbs } from '../../src-shared/algebra/vector.ts';
import type { MatrixData } from '../../src-shared/contract/data.ts';
import type { Operator } from '../../src-shared/physics/operator.ts';

/**
 * Hermitian matrices of one dimension, held as real symmetric ones: A + iB is [[A, −B], [B, A]],
 * where every eigenvalue stands twice. If all are real, A alone serves.
 */
export class Embedding {
  readonly dimension: number;
  readonly copies: 1 | 2;

  constructor(dimension: number, operators: readonly Operator[]) {
    this.dimension = dimension;
    this.copies = operators.some((operator) => operator.some(({ im }) => im !== 0)) ? 2 : 1;
  }

  /** Σ weight_j · operator_j. */
  sum(operators: readonly Operator[], weights: ArrayLike<number>): Matrix {
    const { dimension: d, copies } = this;
    const matrix = Matrix.zeros(copies * d, copies * d);
    const add = (i: number, j: number, x: number): Matrix => matrix.set(i, j, matrix.get(i, j) + x);
    operators.forEach((operator, j) => {
      for (const { row, column, re, im } of operator) {
        add(row, column, weights[j] * re);
        if (copies === 1) continue;
        add(row + d, column + d, weights[j] * re);
        add(row + d, column, weights[j] * im);
        add(row, column + d, -weights[j] * im);
      }
    });
    return matrix;
  }

  diagonalise(operators: readonly Operator[], weights: ArrayLike<number>): Spectrum {
    const matrix = this.sum(operators, weights);
    // A power of two scales exactly, and keeps squares from overflowing.
    const size = 2 ** Math.floor(Math.log2(Math.max(matrix.max(), -matrix.min()) || 1));
    const solved = new EigenvalueDecomposition(matrix.div(size), { assumeSymmetric: true });
    const levels = solved.realEigenvalues;
    // Levels that only rounding splits are made equal: at a large β it would pick one of them.
    const rounding = Number.EPSILON * 4 * Math.sqrt(levels.length) * maxAbs(levels);
    for (let k = levels.length - 1; k > 0; k--)
      if (levels[k] - levels[k - 1] < rounding) levels[k - 1] = levels[k];
    return { levels: levels.map((level) => level * size), basis: solved.eigenvectorMatrix };
  }

  /** The matrix with this basis and these eigenvalues. */
  compose(basis: Matrix, levels: number[]): MatrixData {
    const d = this.dimension;
    const top = basis.subMatrix(0, d - 1, 0, basis.columns - 1).mulRowVector(levels);
    const rows = basis.mmul(top.transpose()).to2DArray();
    return this.copies === 1 ? { re: rows } : { re: rows.slice(0, d), im: rows.slice(d) };
  }
}

export interface Spectrum {
  /** Ascending. */
  levels: number[];
  /** One eigenvector a column. */
  basis: Matrix;
}
