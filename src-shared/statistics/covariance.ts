import { dot } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';

/** Of estimates. `rows` is null where they are taken as independent. */
export interface Covariance {
  variances: Vector;
  rows: Vector[] | null;
}

export interface Estimate {
  values: Vector;
  /** Null where the data carry no errors. */
  covariance: Covariance | null;
}

/** Σ · vector. */
export function applyCovariance({ variances, rows }: Covariance, vector: Vector): Vector {
  return variances.map((variance, j) => (rows ? dot(rows[j], vector) : variance * vector[j]));
}

/** The variance of Σ weights_j · estimate_j. */
export function varianceOf(covariance: Covariance, weights: Vector): number {
  return Math.max(0, dot(weights, applyCovariance(covariance, weights)));
}
