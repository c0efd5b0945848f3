import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { DEFAULT_ACCURACY } from '../model/forward.ts';
import type { Fitting } from './fitting.ts';

/**
 * The engine error allowed in each θ_j. Unless the user set one, a tenth of the statistical error
 * is enough; that error is at least about σ_j / K_jj, and K_jj at most the term's variance.
 */
export function accuracyGoals(
  { subject, targets }: Fitting,
  engine: keyof typeof DEFAULT_ACCURACY,
): Vector {
  const { beta, engine: settings } = subject.setup;
  return subject.scales.variances.map((variance, j) => {
    if (settings.accuracy !== undefined) return beta * settings.accuracy;
    const statistical = Math.sqrt(targets.covariance?.variances[j] ?? 0) / variance;
    return Math.max(beta * DEFAULT_ACCURACY[engine], statistical / 10);
  });
}

export function shortfall(detail: string, worstError: number): string {
  const estimate = Number.isFinite(worstError)
    ? `μ may be off by up to ${worstError.toPrecision(2)}`
    : 'the error in μ cannot be estimated';
  return `The engine cannot meet the accuracy asked for: with ${detail}, ${estimate}.`;
}
