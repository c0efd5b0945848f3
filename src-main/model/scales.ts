import type { Vector } from '../../src-shared/algebra/vector.ts';

/** What the solvers know of the terms. */
export interface Scales {
  /** N_j, which turns a misfit into a residual. */
  norms: Vector;
  /** Each term's variance in the maximally mixed state: the Hessian's diagonal at θ = 0. */
  variances: Vector;
  /** Added to the Hessian's diagonal to fix the gauge: it holds each term that repeats others. */
  gauge: Vector;
  /** The paper's operators: F_j = offsets_j + H_j / divisors_j. */
  effects: { offsets: Vector; divisors: Vector };
}

/** The largest coefficient, each in units of its term's spread. NaN if any is. */
export function scaledSize(vector: Vector, { variances }: Scales): number {
  let largest = 0;
  for (let j = 0; j < vector.length; j++)
    largest = Math.max(largest, vector[j] ** 2 * variances[j]);
  return Math.sqrt(largest);
}
