import { dot, scale } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';
import { FINE_HESSIAN, ROUGH_HESSIAN } from './engine.ts';
import { lineSearch } from './line-search.ts';
import { pairBetween } from './problem.ts';
import type { Memory, Point, Problem } from './problem.ts';
import type { Steps } from './solver.ts';
import { twoLoop } from './two-loop.ts';

const MOST_NUMBERS_REMEMBERED = 4e6;
const MOST_PAIRS = 300;
/** Below this curvature, a rough Hessian's errors would hide the flattest directions. */
const FLAT = 1e-4;

/**
 * L-BFGS upon a preconditioner. It takes the true Hessian whenever the evaluations since the last
 * one have cost about as much, and the rate of progress says that more than that remains.
 */
export async function* quasiNewton(problem: Problem, start: Point): Steps {
  const { engine, scales, ridge, tolerance, memory } = problem.parts;
  const diagonal = scales.variances.map((variance, j) => variance + (ridge?.[j] ?? 0));
  const mostPairs = Math.min(MOST_PAIRS, Math.ceil(MOST_NUMBERS_REMEMBERED / diagonal.length));
  const hessianPrice = engine.cost.hessian / engine.cost.evaluation;
  let point = start;
  let trail = [start.stationarity];
  let flattest = 1;
  let fresh = false;
  for (;;) {
    const next = await lineSearch(problem, point, descent(point.gradient, memory, diagonal));
    if (next) {
      const pair = pairBetween(point, next);
      const bend = problem.bend(pair);
      if (bend > 0) memory.pairs = [...memory.pairs, pair].slice(-mostPairs);
      flattest = Math.min(flattest, bend);
      trail.push(Math.min(next.stationarity, trail[trail.length - 1]));
      fresh = false;
      yield (point = next);
      if (trail.length < hessianPrice / 2 || stepsLeft(trail, tolerance) < hessianPrice) continue;
    } else if (fresh) return;
    if (Number.isFinite(hessianPrice)) {
      const accuracy = flattest < FLAT || !next ? FINE_HESSIAN : ROUGH_HESSIAN;
      memory.curvature = await problem.curvature(point.theta, accuracy);
    }
    memory.pairs = [];
    trail = [point.stationarity];
    fresh = true;
  }
}

function descent(gradient: Vector, { curvature, pairs }: Memory, diagonal: Vector): Vector {
  const precondition = (v: Vector): Vector =>
    curvature?.solve(v) ?? v.map((x, j) => x / diagonal[j]);
  const last = pairs.at(-1);
  const size = last ? dot(last.s, last.y) / dot(last.y, precondition(last.y)) : 1;
  return twoLoop(scale(-1, gradient), pairs, (v) => scale(size, precondition(v)));
}

/** At the rate of the later half of the trail. */
function stepsLeft(trail: readonly number[], tolerance: number): number {
  const span = Math.ceil((trail.length - 1) / 2);
  const now = trail[trail.length - 1];
  return (span * Math.log(now / tolerance)) / Math.log(trail[trail.length - 1 - span] / now);
}
