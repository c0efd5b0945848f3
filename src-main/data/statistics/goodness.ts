import { dot } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../../src-shared/contract/physics.ts';
import { chiSquaredTail } from './significance.ts';

/** The share of the test's false alarms that goes to the largest pull, which χ² alone would drown among thousands. */
const LARGEST_PULL_SHARE = 0.02;

/**
 * Rao and Scott's correction of a sum of squared pulls. With R their correlations, the sum has mean
 * tr R and variance 2 tr R², which fix the scale and the degrees of freedom. `redundancy` is tr R² / tr R.
 * `largest` is the greatest of `tests` pulls, these among them.
 */
export function goodnessOf(
  pulls: Vector,
  redundancy: number,
  largest: { pull: number; tests: number },
): Goodness {
  const dof = Math.max(1, Math.round(pulls.length / Math.max(redundancy, 1)));
  const chi2 = (dot(pulls, pulls) * dof) / pulls.length;
  const outlier = (largest.tests * chiSquaredTail(largest.pull ** 2, 1)) / LARGEST_PULL_SHARE;
  return { chi2, dof, p: Math.min(chiSquaredTail(chi2, dof), outlier) };
}

/**
 * A residual's variance if the model is right, from the one that its own `shots` gave. Theirs shrinks
 * with the very fluctuation that it is to judge, which would inflate χ² by 3 / shots a string.
 */
export function nullVariance(
  sampled: { residual: number; measured: number },
  { measured, predicted, shots }: { measured: number; predicted: number; shots: number },
): number {
  if (shots === Infinity) return sampled.residual;
  const unexplained = Math.min(sampled.residual / sampled.measured, 1);
  const variance = Math.max(
    sampled.residual + (unexplained * (measured ** 2 - predicted ** 2)) / shots,
    0,
  );
  // Where a residual rests on a few rare outcomes, it is skewed as a Poisson count is.
  const step = (2 * Math.abs(predicted) + 2 * (1 - unexplained)) / shots;
  return Math.hypot(variance, step * (measured - predicted));
}
