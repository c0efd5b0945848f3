import { Cholesky } from '../../numerics/algebra/cholesky.ts';
import type { Envelope } from '../../numerics/algebra/envelope.ts';
import {
  addScaled,
  dot,
  maxAbs,
  rootSumSquares,
  scale,
  unitVector,
} from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { applyCovariance } from './covariance.ts';
import type { Covariance } from './covariance.ts';

const MAX_CORRELATED_TERMS = 400;

/** A⁻¹ (Σ + diag `added`) A⁻¹: in full for a few hundred terms, and past that its diagonal. */
export function sandwich(
  { matrix, factor }: { matrix: Envelope; factor: Cholesky },
  covariance: Covariance,
  added: Vector,
  onProgress?: (fraction: number) => void,
): Covariance {
  const size = added.length;
  const full = size <= MAX_CORRELATED_TERMS;
  if (!full && !covariance.rows)
    return {
      variances: bandedVariances(matrix, factor, addScaled(covariance.variances, 1, added)),
      rows: null,
    };
  const columns: Vector[] = [];
  const rows: Vector[] = [];
  const variances = added.map((_, i) => {
    onProgress?.(i / size);
    const column = factor.solve(unitVector(size, i));
    const product = applyCovariance(covariance, column).map((x, j) => x + added[j] * column[j]);
    if (full) {
      columns.push(column);
      rows.push(new Float64Array(size));
      for (let j = 0; j <= i; j++) rows[i][j] = rows[j][i] = dot(columns[j], product);
    }
    return Math.max(0, dot(column, product));
  });
  return { variances, rows: full ? rows : null };
}

/** Σ mode · modeᵀ, in the same form. */
export function covarianceOfModes(modes: readonly Vector[]): Covariance {
  const variances = rootSumSquares(modes).map((error) => error * error);
  if (variances.length > MAX_CORRELATED_TERMS) return { variances, rows: null };
  const byTerm = Array.from(variances, (_, j) => Float64Array.from(modes, (mode) => mode[j]));
  return {
    variances,
    rows: byTerm.map((own) => Float64Array.from(byTerm, (other) => dot(own, other))),
  };
}

/** A⁻¹ Σ A⁻¹ = −d/dε (A + εΣ)⁻¹, whose diagonal a band gives in linear time. */
function bandedVariances(matrix: Envelope, factor: Cholesky, variances: Vector): Vector {
  const inverse = factor.inverseDiagonal();
  const step = 1e-5 / maxAbs(inverse.map((entry, j) => entry * variances[j]));
  const nudged = Cholesky.of(matrix.plusDiagonal(scale(step, variances))) as Cholesky;
  return nudged.inverseDiagonal().map((entry, j) => Math.max(0, inverse[j] - entry) / step);
}
