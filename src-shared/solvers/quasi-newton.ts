import { dot, scale } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';
import { FINE_HESSIAN, ROUGH_HESSIAN } from './engine.ts';
import { lineSearch } from './line-search.ts';
import { pairBetween } from './problem.ts';
import type { Point, Problem } from './problem.ts';
import type { Steps } from './solver.ts';
import { twoLoop } from './two-loop.ts';

const MAX_NUMBERS_REMEMBERED = 4e6;
const MAX_PAIRS = 300;
/** Below this curvature, a rough Hessian's errors would hide the flattest directions. */
const FLAT = 1e-4;
/** What one step leaves of the gradient under a fresh sketch: measured on all-pairs models. */
const SKETCHED_RATE = 0.4;

/**
 * L-BFGS upon a preconditioner. It takes a fresh Hessian whenever the evaluations since the last
 * one have cost about as much, and the rate of progress says that it would save more than that.
 */
export async function* quasiNewton(problem: Problem, start: Point): Steps {
  const { tolerance, memory } = problem.parts;
  const maxPairs = Math.min(MAX_PAIRS, Math.ceil(MAX_NUMBERS_REMEMBERED / start.theta.length));
  let point = start;
  let trail = [start.stationarity];
  let flattest = 1;
  let fresh = false;
  for (;;) {
    const next = await lineSearch(problem, point, descent(problem, point.gradient));
    const { price, sketched } = problem.hessianPrice(point.theta);
    if (next) {
      const pair = pairBetween(point, next);
      const quotient = problem.rayleighQuotient(pair);
      if (quotient > 0) memory.pairs = [...memory.pairs, pair].slice(-maxPairs);
      flattest = Math.min(flattest, quotient);
      trail.push(Math.min(next.stationarity, trail[trail.length - 1]));
      fresh = false;
      yield (point = next);
      const afresh = sketched
        ? Math.log(tolerance / next.stationarity) / Math.log(SKETCHED_RATE)
        : 0;
      if (trail.length < Math.max(price / 2, sketched ? 4 : 0)) continue;
      if (stepsLeft(trail, tolerance) < price + afresh) continue;
    } else if (fresh) return;
    memory.pairs = [];
    if (Number.isFinite(price))
      await problem.refreshHessian(
        point.theta,
        flattest < FLAT || !next ? FINE_HESSIAN : ROUGH_HESSIAN,
        sketched,
      );
    trail = [point.stationarity];
    fresh = true;
  }
}

function descent(problem: Problem, gradient: Vector): Vector {
  const pairs = problem.parts.memory.pairs.map((pair) => problem.penalised(pair));
  const last = pairs.at(-1);
  const size = last ? dot(last.s, last.y) / dot(last.y, problem.precondition(last.y)) : 1;
  return twoLoop(scale(-1, gradient), pairs, (v) => scale(size, problem.precondition(v)));
}

/** At the rate of the later half of the trail. */
function stepsLeft(trail: readonly number[], tolerance: number): number {
  const span = Math.ceil((trail.length - 1) / 2);
  const now = trail[trail.length - 1];
  return (span * Math.log(now / tolerance)) / Math.log(trail[trail.length - 1 - span] / now);
}
