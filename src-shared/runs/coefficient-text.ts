import { decimals, significant } from '../display.ts';
import { roundToError } from '../formats/number-text.ts';
import type { TermResult } from '../contract/result.ts';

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
