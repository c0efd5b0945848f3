import { TooColdError } from '../../numerics/evaluator.ts';

/** An interval that holds the spectrum of the exponent. */
export interface Bounds {
  low: number;
  high: number;
}

/** A polynomial in A = (H − centre) / halfWidth, in the form that the kernel takes. */
export interface Series {
  centre: number;
  halfWidth: number;
  passes: number;
  coefficients: Float64Array;
}

/** The series grows as the root of the width; here it takes 15,000 passes. */
const WIDEST = 1e7;

/** Chebyshev coefficients of exp(a (x − 1)) on [−1, 1], until the rest sums to less than `tail`. */
export function exponentialCoefficients(a: number, tail: number): number[] {
  // They are 2 e^−a I_k(a). The ratios I_k / I_(k−1) are stable downwards, and the sum is 1.
  const length = Math.ceil(12 * Math.sqrt(a)) + 30;
  const terms = new Array<number>(length + 1).fill(0);
  for (let k = length - 1; k > 0; k--) terms[k] = a / (2 * k + a * terms[k + 1]);
  terms[0] = 1;
  terms[1] *= 2;
  for (let k = 2; k < length; k++) terms[k] *= terms[k - 1];
  const total = terms.reduceRight((sum, term) => sum + term);
  let dropped = 0;
  while (terms.length > 2 && (dropped += terms[terms.length - 1]) < tail * total) terms.pop();
  return terms.map((term) => term / total);
}

/**
 * exp(H − high) as T_K · s + r, by T_(K+j) = 2 T_K T_j − T_(K−j), so that traces relative to Z are
 * right to `accuracy`.
 */
export function traceSeries(bounds: Bounds, qubits: number, accuracy: number): Series {
  const { centre, halfWidth } = interval(bounds);
  const c = exponentialCoefficients(halfWidth, accuracy * meanWeight(bounds, qubits));
  const passes = Math.floor(c.length / 2);
  const coefficients = new Float64Array(2 * passes + 1);
  coefficients[0] = c[passes];
  for (let j = 1; j <= passes; j++) {
    const upper = c[passes + j] ?? 0;
    coefficients[j] = 2 * upper;
    coefficients[2 * passes + 1 - j] = c[passes - j] - upper;
  }
  return { centre, halfWidth, passes, coefficients };
}

/** exp(power · (H − high) / 2), for columns that stand on both sides of a string. */
export function halfSeries(bounds: Bounds, qubits: number, accuracy: number, power = 1): Series {
  const { centre, halfWidth } = interval(bounds);
  const tail = (accuracy * meanWeight(bounds, qubits) ** (power / 2)) / 2;
  const coefficients = Float64Array.from(exponentialCoefficients((power * halfWidth) / 2, tail));
  return { centre, halfWidth, passes: coefficients.length - 1, coefficients };
}

/** A lower bound on Z e^−high / dimension: by Jensen, as H is traceless, or by the top level. */
function meanWeight({ high }: Bounds, qubits: number): number {
  return Math.max(Math.exp(-high), 2 ** -(qubits + 1));
}

function interval({ low, high }: Bounds): { centre: number; halfWidth: number } {
  const halfWidth = (high - low) / 2;
  if (!(halfWidth <= WIDEST)) throw new TooColdError();
  return { centre: (high + low) / 2, halfWidth };
}
