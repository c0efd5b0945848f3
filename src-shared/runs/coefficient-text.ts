import { probit } from 'simple-statistics';
import type { FitResult, TermResult } from '../contract/result.ts';
import { decimals, significant } from '../display.ts';
import { roundToError } from '../number-text.ts';

/** μ and its error as a table shows them: with no more digits than the errors support. */
export function coefficientText({ mu, error, engineError, unbounded }: TermResult): {
  mu: string;
  error: string | null;
} {
  if (unbounded) return { mu: 'unbounded', error: null };
  if (error) {
    const rounded = roundToError(mu, error);
    return { mu: rounded.value, error: rounded.error };
  }
  if (engineError && engineError > 1e-7)
    return { mu: roundToError(mu, engineError).value, error: null };
  const extreme = Math.abs(mu) >= 1e7 || (Math.abs(mu) < 1e-4 && Math.abs(mu) > 1e-9);
  return { mu: extreme ? significant(mu, 6) : decimals(mu, 8), error: null };
}

/** The statistical error and the engine's, together. */
export function totalError({
  error,
  engineError,
}: Pick<TermResult, 'error' | 'engineError'>): number | null {
  return error === null && engineError === null ? null : Math.hypot(error ?? 0, engineError ?? 0);
}

/**
 * The errors from which those of other quantities follow. Where residuals are correlated, all grow by the
 * largest factor that any does, since unequal factors would spoil the cancellations between parameters.
 */
export function errorsToPropagate(
  parameters: readonly (Pick<TermResult, 'error' | 'engineError'> & { fixed?: boolean })[],
  { serialCorrelation }: Pick<FitResult, 'serialCorrelation'>,
): (number | null)[] {
  const free = parameters.filter(({ fixed }) => !fixed);
  const factor = serialCorrelation?.intervals
    ? Math.max(
        ...serialCorrelation.errors.map((error, j) => (error ?? 1) / (free[j].error ?? 1) || 1),
      )
    : 1;
  return parameters.map(({ error, engineError }) =>
    totalError({ error: error && factor * error, engineError }),
  );
}

/** A normal variable lies within this many standard deviations 95% of the time. */
export const Z_95 = 1.959963984540054;

/** The 95% interval of a coefficient whose errors are normal. */
export function linearInterval(
  term: Pick<TermResult, 'mu' | 'error' | 'engineError'>,
): Pick<TermResult, 'low' | 'high'> {
  const error = totalError(term);
  return error === null
    ? { low: null, high: null }
    : { low: term.mu - Z_95 * error, high: term.mu + Z_95 * error };
}

/** Without errors, a coefficient below this share of the largest is taken as zero. */
const ROUNDING = 1e-6;

/**
 * Whether each coefficient differs from zero. The threshold grows with the number of terms, so that noise
 * lifts any of them over it only once in twenty runs.
 */
export function areSignificant(terms: readonly TermResult[]): boolean[] {
  const threshold = -probit(0.025 / Math.max(terms.length, 1));
  const floor = ROUNDING * terms.reduce((most, { mu }) => Math.max(most, Math.abs(mu)), 0);
  return terms.map((term) => {
    const { mu, fixed, unbounded, low, high } = term;
    // A cold coupling has a large error, and yet its interval lies on one side of zero.
    const isOneSided = (low === null) !== (high === null) && (low ?? high ?? 0) * mu > 0;
    const error = fixed ? 0 : (totalError(term) ?? 0);
    return unbounded || isOneSided || Math.abs(mu) > Math.max(threshold * error, floor);
  });
}
