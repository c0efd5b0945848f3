import type { Cholesky } from '../algebra/cholesky.ts';
import type { Envelope } from '../algebra/envelope.ts';
import { dot, maxAbs, scale, sum } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';
import { varianceOf } from './covariance.ts';
import type { Covariance } from './covariance.ts';
import { sandwich } from './sandwich.ts';

/**
 * A penalty's bias is estimated where the penalty has left θ, which understates it. This many times
 * that estimate covers 90% of true coefficients even where the truth is far colder than the shots can tell.
 */
const BIAS_SAFETY = 3;

export interface CovarianceSources {
  theta: Vector;
  /** A = K + R, the objective's Hessian. */
  hessian: { matrix: Envelope; factor: Cholesky };
  /** Σ, of the expectation values; null where they carry no errors. */
  data: Covariance | null;
  /** R, the penalty's diagonal. */
  ridge: Vector | null;
  /** Of θ: standard errors with their `modes`, or else bounds. */
  engine: { errors: Vector; modes?: Vector[] } | null;
}

/**
 * The one covariance of θ, behind the error of every coefficient, prediction and pull:
 *
 *     A⁻¹ (Σ + E) A⁻¹ + b bᵀ + the engine's share.
 *
 * A penalty shrinks a coefficient and its scatter alike, and the diagonal E gives that scatter back.
 * b, along A⁻¹ R θ, is the penalty's bias. Without a penalty both vanish.
 */
export class ParameterCovariance {
  /** For each term, how much of its curvature is the penalty's and not the data's. */
  readonly penaltyShares: Vector;
  private readonly sources: CovarianceSources;
  private readonly inflation: Vector;
  private readonly bias: Vector;

  constructor(sources: CovarianceSources) {
    const { theta, hessian, data, ridge } = sources;
    this.sources = sources;
    this.penaltyShares = this.inflation = this.bias = new Float64Array(theta.length);
    if (!ridge || !data) return;
    const shares = hessian.factor
      .inverseDiagonal()
      .map((entry, j) => Math.min(entry * ridge[j], 1));
    // Neither part makes a coefficient more uncertain than the largest of them is large.
    const size = Math.max(maxAbs(theta), 1);
    this.penaltyShares = shares;
    this.inflation = shares.map((share, j) =>
      Math.min(data.variances[j] * ((1 - share) ** -2 - 1) || 0, (size * ridge[j]) ** 2),
    );
    const drift = hessian.factor.solve(theta.map((x, j) => ridge[j] * x));
    this.bias = scale(Math.min(BIAS_SAFETY, size / maxAbs(drift)), drift);
  }

  /** Standard errors of θ from the data and the penalty, and their correlations if there are few. */
  coefficients(
    onProgress?: (fraction: number) => void,
  ): { errors: Vector; correlation: number[][] | null } | null {
    const { hessian, data } = this.sources;
    if (!data) return null;
    const { bias } = this;
    const { variances, rows } = sandwich(hessian, data, this.inflation, onProgress);
    const errors = variances.map((variance, j) => Math.hypot(Math.sqrt(variance), bias[j]));
    const correlation = rows?.map((row, i) =>
      Array.from(row, (entry, j) =>
        i === j ? 1 : (entry + bias[i] * bias[j]) / (errors[i] * errors[j]) || 0,
      ),
    );
    return { errors, correlation: correlation ?? null };
  }

  /** How a quantity with this gradient in θ moves with each expectation value. */
  sensitivity(gradient: Vector): Vector {
    return this.sources.hessian.factor.solve(gradient);
  }

  /** Of a quantity with this gradient in θ. */
  variance(gradient: Vector, sensitivity = this.sensitivity(gradient)): number {
    const { data } = this.sources;
    return (
      (data ? varianceOf(data, sensitivity) : 0) + this.varianceBeyondData(gradient, sensitivity)
    );
  }

  /** Of a measured value less its prediction. `withData` is that value's covariance with the fitted ones. */
  residualVariance(gradient: Vector, measuredVariance: number, withData: Vector): number {
    const sensitivity = this.sensitivity(gradient);
    const statistical =
      measuredVariance +
      varianceOf(this.sources.data as Covariance, sensitivity) -
      2 * dot(sensitivity, withData);
    return Math.max(statistical, 0) + this.varianceBeyondData(gradient, sensitivity);
  }

  private varianceBeyondData(gradient: Vector, sensitivity: Vector): number {
    const { engine } = this.sources;
    const penalty =
      dot(
        sensitivity.map((x) => x * x),
        this.inflation,
      ) +
      dot(gradient, this.bias) ** 2;
    if (!engine) return penalty;
    if (engine.modes) return penalty + sum(engine.modes.map((mode) => dot(mode, gradient) ** 2));
    return penalty + sum(gradient.map((slope, j) => Math.abs(slope * engine.errors[j]) || 0)) ** 2;
  }
}
