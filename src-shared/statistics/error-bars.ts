import { Cholesky } from '../algebra/cholesky.ts';
import type { Envelope } from '../algebra/envelope.ts';
import { dot, maxAbs, scale, unitVector } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';
import { applyCovariance } from './covariance.ts';
import type { Covariance } from './covariance.ts';

const MOST_FOR_CORRELATIONS = 400;

/** A positive Hessian, with its factor. */
export interface Curvature {
  matrix: Envelope;
  factor: Cholesky;
}

export interface ErrorBars {
  /** One standard error of each θ_j. */
  errors: Vector;
  correlation: number[][] | null;
}

/** From Cov(θ) = K⁻¹ Σ K⁻¹. */
export function errorBars(curvature: Curvature, covariance: Covariance): ErrorBars {
  const size = covariance.variances.length;
  if (size > MOST_FOR_CORRELATIONS && !covariance.rows) {
    return {
      errors: bandedVariances(curvature, covariance.variances).map(Math.sqrt),
      correlation: null,
    };
  }
  const columns: Vector[] = [];
  const products: Vector[] = [];
  const errors = covariance.variances.map((_, j) => {
    const column = curvature.factor.solve(unitVector(size, j));
    const product = applyCovariance(covariance, column);
    if (size <= MOST_FOR_CORRELATIONS) {
      columns.push(column);
      products.push(product);
    }
    return Math.sqrt(Math.max(0, dot(column, product)));
  });
  const correlation = columns.map((column, i) =>
    products.map((product, j) =>
      i === j ? 1 : dot(column, product) / (errors[i] * errors[j]) || 0,
    ),
  );
  return { errors, correlation: size <= MOST_FOR_CORRELATIONS ? correlation : null };
}

/** K⁻¹ Σ K⁻¹ = −d/dε (K + εΣ)⁻¹, whose diagonal a band gives in linear time. */
function bandedVariances({ matrix, factor }: Curvature, variances: Vector): Vector {
  const inverse = factor.inverseDiagonal();
  const step = 1e-5 / maxAbs(inverse.map((entry, j) => entry * variances[j]));
  const nudged = Cholesky.of(matrix.plusDiagonal(scale(step, variances))) as Cholesky;
  return nudged.inverseDiagonal().map((entry, j) => Math.max(0, inverse[j] - entry) / step);
}
