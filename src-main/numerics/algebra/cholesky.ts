import type { Envelope, Shape } from './envelope.ts';
import { dotRuns, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';

/** K = L Lᵀ within K's envelope, in time linear in the length of a band. */
export class Cholesky {
  private readonly shape: Shape;
  private readonly lower: Float64Array;
  private diagonal: Vector | undefined;

  private constructor(shape: Shape, lower: Float64Array) {
    this.shape = shape;
    this.lower = lower;
  }

  /** Null unless the matrix is positive definite. */
  static of({ shape, data }: Envelope): Cholesky | null {
    const { first, offset } = shape;
    const lower = data.slice();
    for (let i = 0; i < first.length; i++) {
      const rowI = offset[i];
      for (let j = first[i]; j <= i; j++) {
        const rowJ = offset[j];
        const k = Math.max(first[i], first[j]);
        const rest = lower[rowI + j] - dotRuns(lower, rowI + k, lower, rowJ + k, j - k);
        if (j === i && !(rest > 0)) return null;
        lower[rowI + j] = j === i ? Math.sqrt(rest) : rest / lower[rowJ + j];
      }
    }
    return new Cholesky(shape, lower);
  }

  /** Factors K + shift · diag(units), raising the shift from `least` until that is possible. */
  static shifted(
    matrix: Envelope,
    units: Vector,
    least: number,
  ): { factor: Cholesky; shift: number } {
    for (let shift = least; shift < 1e30; shift *= 10) {
      const factor = Cholesky.of(matrix.plusDiagonal(scale(shift, units)));
      if (factor) return { factor, shift };
    }
    throw new Error('The Hessian is not finite.');
  }

  /** L⁻¹ · vector, whose entries are independent with unit variance if the vector has covariance K. */
  whiten(rightSide: Vector): Vector {
    const { order, first, offset } = this.shape;
    const { lower } = this;
    const size = order.length;
    const x = new Float64Array(size);
    for (let i = 0; i < size; i++) {
      const row = offset[i];
      const known = dotRuns(lower, row + first[i], x, first[i], i - first[i]);
      x[i] = (rightSide[order[i]] - known) / lower[row + i];
    }
    return x;
  }

  solve(rightSide: Vector): Vector {
    const { position, first, offset } = this.shape;
    const { lower } = this;
    const x = this.whiten(rightSide);
    for (let i = x.length - 1; i >= 0; i--) {
      const row = offset[i];
      const value = (x[i] /= lower[row + i]);
      for (let k = first[i]; k < i; k++) x[k] -= lower[row + k] * value;
    }
    return x.map((_, j) => x[position[j]]);
  }

  /** L · vector, which has covariance K if the vector has none. */
  times(vector: Vector): Vector {
    const { position, first, offset } = this.shape;
    return Float64Array.from(position, (i) =>
      dotRuns(this.lower, offset[i] + first[i], vector, first[i], i + 1 - first[i]),
    );
  }

  inverseDiagonal(): Vector {
    const { position, entries } = this.shape;
    const wide = entries > position.length ** 2 / 4;
    return (this.diagonal ??= wide ? this.byColumns() : this.byTakahashi());
  }

  /** The squared length of each column of L⁻¹. */
  private byColumns(): Vector {
    const { position, first, offset } = this.shape;
    const { lower } = this;
    const x = new Float64Array(position.length);
    return Float64Array.from(position, (j) => {
      x[j] = 1 / lower[offset[j] + j];
      for (let i = j + 1; i < x.length; i++) {
        const k = Math.max(first[i], j);
        x[i] = -dotRuns(lower, offset[i] + k, x, k, i - k) / lower[offset[i] + i];
      }
      return dotRuns(x, j, x, j, x.length - j);
    });
  }

  /** Takahashi's recurrence needs no entry outside the envelope, and so is linear in a band's length. */
  private byTakahashi(): Vector {
    const { position, first, offset } = this.shape;
    const { lower } = this;
    const inverse = new Float64Array(lower.length);
    let below: number[] = [];
    for (let j = first.length - 1; j >= 0; j--) {
      // The rows below j that reach column j, descending.
      below = below.filter((i) => first[i] <= j);
      const pivot = lower[offset[j] + j];
      const column = Float64Array.from(below, (i) => lower[offset[i] + j] / pivot);
      const product = new Float64Array(below.length);
      for (let a = 0; a < below.length; a++) {
        const row = offset[below[a]];
        let own = inverse[row + below[a]] * column[a];
        for (let b = a + 1; b < below.length; b++) {
          const entry = inverse[row + below[b]];
          own += entry * column[b];
          product[b] += entry * column[a];
        }
        product[a] += own;
      }
      let diagonal = 1 / (pivot * pivot);
      below.forEach((i, a) => {
        inverse[offset[i] + j] = -product[a];
        diagonal += product[a] * column[a];
      });
      inverse[offset[j] + j] = diagonal;
      below.push(j);
    }
    return Float64Array.from(position, (row) => inverse[offset[row] + row]);
  }
}
