import type { Cholesky } from '../../numerics/algebra/cholesky.ts';
import type { Envelope } from '../../numerics/algebra/envelope.ts';
import { addScaled, dot, maxAbs, scale, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { randomSigns, RandomState } from '../../../src-shared/physics/random.ts';
import { applyCovariance, factorCovariance, varianceOf } from './covariance.ts';
import type { Covariance } from './covariance.ts';
import { covarianceOfModes, sandwich } from './sandwich.ts';

/**
 * A penalty's bias is estimated where the penalty has left θ, which understates it. This many times
 * that estimate covers 90% of true coefficients even where the truth is far colder than the shots can tell.
 */
const BIAS_SAFETY = 3;
const TRACE_PROBES = 16;

export interface CovarianceSources {
  theta: Vector;
  /** A = K + R, the objective's Hessian. Without it, `modes` stand for all that the data add. */
  hessian: { matrix: Envelope; factor: Cholesky } | null;
  /** Where an estimator gives the scatter of θ itself, as Σ mode · modeᵀ. */
  modes?: Vector[];
  /** Where the temperature is uncertain too: how far ln β moves with each of the modes. */
  logBetaShifts?: number[];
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
  private dataFactor: Cholesky | undefined;

  constructor(sources: CovarianceSources) {
    const { theta, hessian, data, ridge } = sources;
    this.sources = sources;
    this.penaltyShares = this.inflation = this.bias = new Float64Array(theta.length);
    if (!ridge || !data || !hessian) return;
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
    const { hessian, data, modes } = this.sources;
    const scatter = modes
      ? covarianceOfModes(modes)
      : hessian && data && sandwich(hessian, data, this.inflation, onProgress);
    if (!scatter) return null;
    const [{ bias }, { variances, rows }] = [this, scatter];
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
    return this.sources.hessian?.factor.solve(gradient) ?? scale(0, gradient);
  }

  /** Of a quantity with this gradient in θ. */
  variance(gradient: Vector, sensitivity = this.sensitivity(gradient)): number {
    const { data } = this.sources;
    return (
      (data ? varianceOf(data, sensitivity) : 0) + this.varianceBeyondData(gradient, sensitivity)
    );
  }

  /**
   * Of a measured value less its prediction; `withData` is that value's covariance with the fitted ones.
   * Two such residuals covary as their measured values do, plus each one's `sensitivity` times the other's `echo`.
   */
  residual(
    gradient: Vector,
    measuredVariance: number,
    withData: Vector,
  ): { variance: number; sensitivity: Vector; echo: Vector } {
    const sensitivity = this.sensitivity(gradient);
    const echo = addScaled(
      scale(-1, withData),
      0.5,
      applyCovariance(this.sources.data as Covariance, sensitivity),
    );
    const statistical = Math.max(measuredVariance + 2 * dot(sensitivity, echo), 0);
    return {
      variance: statistical + this.varianceBeyondData(gradient, sensitivity),
      sensitivity,
      echo,
    };
  }

  /** What an uncertain temperature adds to the variance of a quantity that has this slope in ln β at fixed θ. */
  varianceFromTemperature(gradient: Vector, slope: number): number {
    const { modes = [], logBetaShifts = [] } = this.sources;
    return sum(
      logBetaShifts.map(
        (shift, k) => slope * shift * (2 * dot(modes[k], gradient) + slope * shift),
      ),
    );
  }

  /** K · vector, without the penalty, where K is at hand. */
  response(vector: Vector): Vector | undefined {
    const { hessian, ridge } = this.sources;
    return hessian?.matrix.times(vector).map((entry, j) => entry - (ridge?.[j] ?? 0) * vector[j]);
  }

  /** tr(A⁻¹ Σ), by Hutchinson's probes: twice what noise takes from the entropy. */
  noiseTrace(): number {
    const { data, theta } = this.sources;
    if (!data) return 0;
    const random = new RandomState(0);
    const probes = Array.from({ length: TRACE_PROBES }, () => randomSigns(random, theta.length));
    return Math.max(
      0,
      sum(probes.map((z) => dot(this.sensitivity(z), applyCovariance(data, z)))) / TRACE_PROBES,
    );
  }

  /** A shift of θ that has this covariance. An engine's bounds count as standard errors. */
  draw(random: RandomState): Vector {
    const { data, engine, theta } = this.sources;
    const signs = (): Vector => randomSigns(random, theta.length);
    const apart = (sizes: Vector): Vector => signs().map((sign, j) => sign * sizes[j]);
    const noise = data?.rows
      ? (this.dataFactor ??= factorCovariance(data).factor).times(signs())
      : apart((data?.variances ?? this.inflation).map(Math.sqrt));
    const modes = [
      this.bias,
      ...(this.sources.modes ?? []),
      ...(engine?.modes ?? (engine ? [apart(engine.errors)] : [])),
    ];
    return modes.reduce(
      (total, mode) => addScaled(total, randomSigns(random, 1)[0], mode),
      this.sensitivity(addScaled(noise, 1, apart(this.inflation.map(Math.sqrt)))),
    );
  }

  private varianceBeyondData(gradient: Vector, sensitivity: Vector): number {
    const { engine, modes = [] } = this.sources;
    const along = (own: readonly Vector[]): number =>
      sum(own.map((mode) => dot(mode, gradient) ** 2));
    const known =
      along(modes) +
      dot(
        sensitivity.map((x) => x * x),
        this.inflation,
      ) +
      dot(gradient, this.bias) ** 2;
    if (!engine) return known;
    if (engine.modes) return known + along(engine.modes);
    return known + sum(gradient.map((slope, j) => Math.abs(slope * engine.errors[j]) || 0)) ** 2;
  }
}
