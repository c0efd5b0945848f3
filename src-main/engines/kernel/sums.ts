import { SUMS_HEADER } from './kernel.ts';
import type { Sums } from './kernel.ts';
import type { Plan } from './plan.ts';
import type { Series } from './series.ts';

/** How often Lanczos may try again for bounds that hold the spectrum. */
export const BOUND_ATTEMPTS = 4;

/** ln Z, then each string's expectation value. */
export type Moments = Float64Array;

/** Adds in the order given, so that the result does not depend on which thread made each part. */
export function addSums(parts: readonly Sums[]): Sums {
  const total = new Float64Array(parts[0].length);
  for (const part of parts) for (let k = 0; k < total.length; k++) total[k] += part[k];
  return total;
}

/**
 * `coverage` is Σ‖v‖² / dimension over the columns v. Returns null if the bounds missed a level:
 * |T_K| ≤ 1 inside them, and the series' error at any level is at most about T_K² times its tail.
 */
export function momentsOf(sums: Sums, plan: Plan, series: Series, coverage = 1): Moments | null {
  if (!(sums[1] <= 2 * coverage * 2 ** plan.qubits && sums[0] > 0)) return null;
  const moments = new Float64Array(sums.length - SUMS_HEADER + 1);
  const shift = series.centre + series.halfWidth - plan.idleQubits * Math.LN2;
  moments[0] = shift + Math.log(sums[0] / coverage);
  for (let k = 1; k < moments.length; k++) moments[k] = sums[k + SUMS_HEADER - 1] / sums[0];
  return moments;
}

export function boundsNotFound(): Error {
  return new Error('The spectrum of the Hamiltonian could not be bounded.');
}
