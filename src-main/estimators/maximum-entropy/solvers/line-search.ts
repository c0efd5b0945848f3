import { addScaled, clamp, dot } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import type { Point, Problem } from './problem.ts';

const MAX_TRIALS = 20;
/** A first trial moves no coefficient by more than this, or by more than twice the largest. */
const FREE_REACH = 2;

/**
 * Armijo backtracking: a lower point along `direction`, or null. The objective is convex, so where its changes drown in
 * rounding, the slope alone tells whether the step went too far.
 */
export async function lineSearch(
  problem: Problem,
  from: Point,
  direction: Vector,
  accuracy = 0,
): Promise<Point | null> {
  const slope = dot(from.gradient, direction);
  if (!(slope < 0)) return null;
  let length = Math.min(
    1,
    Math.max(FREE_REACH, 2 * problem.size(from.theta)) / problem.size(direction),
  );
  for (let trial = 0; trial < MAX_TRIALS; trial++) {
    const point = await problem.evaluate(addScaled(from.theta, length, direction), accuracy);
    const noise = problem.noise({ ...from, accuracy: Math.max(from.accuracy, point.accuracy) });
    const change = point.objective - from.objective;
    const slopeThere = dot(point.gradient, direction);
    const fell = change < Math.min(1e-4 * length * slope, -noise);
    if (fell || (change <= noise && slopeThere <= -0.8 * slope)) return point;
    const toZeroSlope = slopeThere > 0 ? slope / (slope - slopeThere) : 0.5;
    length *= clamp(toZeroSlope, 0.1, 0.6);
  }
  return null;
}
