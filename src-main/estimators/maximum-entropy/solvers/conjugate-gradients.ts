// Here a vector may be `width` of them, interleaved.

import {
  addScaled,
  clamp,
  scale,
  sum,
  type Vector,
} from '../../../../src-shared/algebra/vector.ts';

const MAX_STEPS = 300;

/**
 * A preconditioner for spins. Those that are mostly −1 make a coupling look like two fields, so each term is
 * taken less its `shares` of some fields, and then as independent of the others.
 */
export class Centring {
  /** Of each centred term. */
  readonly variances: Vector;
  private readonly shares: readonly { term: number; field: number; share: number }[];

  constructor(variances: Vector, shares: Centring['shares']) {
    this.variances = variances;
    this.shares = shares;
  }

  plus(variances: Vector): Centring {
    return new Centring(addScaled(this.variances, 1, variances), this.shares);
  }

  /** A change in the terms' values, as one in those of the centred terms. */
  centred(values: Vector, width = 1): Vector {
    const result = values.slice();
    for (const { term, field, share } of this.shares)
      for (let k = 0; k < width; k++) result[term * width + k] -= share * values[field * width + k];
    return result;
  }

  /** The response of the terms' values to a step, if the centred terms were independent with these variances. */
  response(step: Vector, variances: Vector): Vector {
    const centred = step.slice();
    for (const { term, field, share } of this.shares) centred[field] += share * step[term];
    const result = centred.map((entry, j) => entry * variances[j]);
    for (const { term, field, share } of this.shares) result[term] += share * result[field];
    return result;
  }

  solve(values: Vector, width = 1): Vector {
    const step = this.centred(values, width);
    this.variances.forEach((variance, j) => {
      for (let k = 0; k < width; k++) step[j * width + k] /= variance;
    });
    for (const { term, field, share } of this.shares)
      for (let k = 0; k < width; k++) step[field * width + k] -= share * step[term * width + k];
    return step;
  }
}

/** Solves A x = b for a positive A, until the preconditioned residual has fallen by `tolerance`. */
export function conjugateGradients(
  times: (vector: Vector) => Vector,
  centring: Centring,
  b: Vector,
  {
    tolerance,
    width = 1,
    maxSteps = MAX_STEPS,
    onProgress,
  }: {
    tolerance: number;
    width?: number;
    maxSteps?: number;
    onProgress?: (fraction: number) => void;
  },
): Vector {
  const dots = (u: Vector, v: Vector): Vector => {
    const sums = new Float64Array(width);
    for (let at = 0; at < u.length;) for (let k = 0; k < width; k++, at++) sums[k] += u[at] * v[at];
    return sums;
  };
  const addTo = (u: Vector, factors: Vector, v: Vector): Vector => {
    for (let at = 0; at < u.length;)
      for (let k = 0; k < width; k++, at++) u[at] += factors[k] * v[at];
    return u;
  };
  const ratios = (above: Vector, below: Vector): Vector =>
    above.map((own, k) => (below[k] > 0 ? own / below[k] : 0));
  const [x, residual] = [new Float64Array(b.length), b.slice()];
  let direction = centring.solve(residual, width);
  let squares = dots(residual, direction);
  const first = sum(squares);
  for (let step = 0; step < maxSteps && sum(squares) > tolerance ** 2 * first; step++) {
    const product = times(direction);
    const lengths = ratios(squares, dots(direction, product));
    addTo(x, lengths, direction);
    const preconditioned = centring.solve(addTo(residual, scale(-1, lengths), product), width);
    const next = dots(residual, preconditioned);
    direction = addTo(preconditioned, ratios(next, squares), direction);
    squares = next;
    onProgress?.(clamp(Math.log(sum(squares) / first) / Math.log(tolerance ** 2), 0, 1));
  }
  return x;
}
