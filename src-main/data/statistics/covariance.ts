import { Cholesky } from '../../numerics/algebra/cholesky.ts';
import { Envelope } from '../../numerics/algebra/envelope.ts';
import { dot, dotRuns, maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';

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
  return variances.map((variance, j) =>
    rows ? dotRuns(rows[j], 0, vector, 0, vector.length) : variance * vector[j],
  );
}

/** The variance of Σ weights_j · estimate_j. */
export function varianceOf(covariance: Covariance, weights: Vector): number {
  return Math.max(0, dot(weights, applyCovariance(covariance, weights)));
}

/** The factor of Σ with its variances raised by the least `shift`, from 1e-9, that makes it positive. */
export function factorCovariance({ variances, rows }: Covariance): {
  factor: Cholesky;
  shift: number;
} {
  const matrix = Envelope.full(variances.length, (i, j) =>
    i === j ? variances[i] : (rows?.[i][j] ?? 0),
  );
  // A value with no error can covary with nothing; it is judged on the scale of the others.
  const least = 1e-12 * maxAbs(variances) || 1e-300;
  return Cholesky.shifted(
    matrix,
    variances.map((variance) => Math.max(variance, least)),
    1e-9,
  );
}
