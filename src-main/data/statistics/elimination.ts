import { addScaled, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';

/**
 * Backward elimination by Wald's test, to first order. The least significant coefficient is held at 0, the
 * others and their covariance are moved to suit, and so on until all pass `threshold` or are `kept`.
 * `inverse` is the inverse Hessian. Returns those dropped, in order.
 */
export function eliminate(
  fit: { theta: Vector; inverse: Vector[]; covariance: Vector[] },
  threshold: number,
  kept: (j: number) => boolean,
): { dropped: { index: number; pull: number }[]; theta: Vector } {
  let { theta, inverse, covariance } = fit;
  const open = new Set([...theta.keys()].filter((j) => !kept(j)));
  const dropped: { index: number; pull: number }[] = [];
  const pullOf = (j: number): number => Math.abs(theta[j]) / Math.sqrt(covariance[j][j]) || 0;
  while (open.size > 0 && dropped.length < theta.length - 1) {
    const j = [...open].reduce((a, b) => (pullOf(b) < pullOf(a) ? b : a));
    if (pullOf(j) >= threshold) break;
    dropped.push({ index: j, pull: pullOf(j) });
    open.delete(j);
    const shares = scale(1 / inverse[j][j], inverse[j]);
    const [pivot, own] = [inverse[j], covariance[j]];
    theta = addScaled(theta, -theta[j], shares);
    inverse = inverse.map((row, i) => addScaled(row, -shares[i], pivot));
    covariance = covariance.map((row, i) => {
      const moved = addScaled(row, -shares[i], own);
      return addScaled(moved, -moved[j], shares);
    });
  }
  return { dropped, theta };
}
