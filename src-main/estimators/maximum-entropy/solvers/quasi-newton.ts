import { dot, scale, subtract } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import { FINE_HESSIAN, ROUGH_HESSIAN } from '../../../numerics/evaluator.ts';
import { lineSearch } from './line-search.ts';
import { pairBetween } from './problem.ts';
import type { Point, Problem } from './problem.ts';
import { FOR_ERROR_BARS, FOR_PRECONDITIONING } from './sketched-hessian.ts';
import type { SketchGoal } from './sketched-hessian.ts';
import type { Steps } from './solver.ts';
import { twoLoop } from './two-loop.ts';

const MAX_NUMBERS_REMEMBERED = 4e6;
const MAX_PAIRS = 300;
/** Below this curvature, a rough Hessian's errors would hide the flattest directions. */
const FLAT = 1e-4;
/** K has hardly changed over a move of θ this small, and has changed much over one this large. */
const MOVE = { near: 0.03, far: 0.3 };
/** Values need be right only to this share of the gradient that the next step should leave. */
const ACCURACY_SHARE = 1e-2;

/**
 * L-BFGS upon a preconditioner. It takes a fresh Hessian, or a sketch of one, whenever the rate of
 * progress says that this would save more evaluations than it costs.
 */
export async function* quasiNewton(problem: Problem, start: Point): Steps {
  const { tolerance, memory } = problem.parts;
  const maxPairs = Math.min(MAX_PAIRS, Math.ceil(MAX_NUMBERS_REMEMBERED / start.theta.length));
  let point = start;
  let trail = [start.stationarity];
  let flattest = 1;
  let rate = 0;
  let fresh = false;
  for (;;) {
    const accuracy = ACCURACY_SHARE * rate * point.stationarity;
    const next = await lineSearch(problem, point, descent(problem, point.gradient), accuracy);
    const price = problem.hessianPrice();
    if (next) {
      const pair = pairBetween(point, next);
      const quotient = problem.rayleighQuotient(pair);
      if (quotient > 0) memory.pairs = [...memory.pairs, pair].slice(-maxPairs);
      flattest = Math.min(flattest, quotient);
      rate = Math.min(next.stationarity / point.stationarity, 1) ** 2;
      trail.push(Math.min(next.stationarity, trail[trail.length - 1]));
      fresh = false;
      yield (point = next);
      const left = stepsLeft(trail, tolerance);
      const goal =
        trail.length > 2 && sketchWorthTaking(problem, point, problem.size(pair.s), left);
      if (goal && (await problem.sketchHessian(point.theta, goal))) {
        [memory.pairs, trail] = [[], [point.stationarity]];
        continue;
      }
      if (trail.length < price / 2 || left < price) continue;
    } else if (rate > 0) {
      // The values may have been too rough to find a way down.
      rate = 0;
      point = await problem.evaluate(point.theta);
      continue;
    } else if (fresh) return;
    if (Number.isFinite(price))
      await problem.refreshHessian(
        point.theta,
        flattest < FLAT || !next ? FINE_HESSIAN : ROUGH_HESSIAN,
      );
    [memory.pairs, trail, fresh] = [[], [point.stationarity], true];
  }
}

/** The step to the minimum, by all that is remembered of the curvature. */
export function descent(problem: Problem, gradient: Vector): Vector {
  const pairs = problem.parts.memory.pairs.map((pair) => problem.penalised(pair));
  const last = pairs.at(-1);
  const size = last ? dot(last.s, last.y) / dot(last.y, problem.precondition(last.y)) : 1;
  return twoLoop(scale(-1, gradient), pairs, (v) => scale(size, problem.precondition(v)));
}

/** Rough ones while θ moves far, and one fine one near the end, which then serves the error bars too. */
function sketchWorthTaking(
  problem: Problem,
  { theta, stationarity }: Point,
  step: number,
  left: number,
): SketchGoal | null {
  const { memory, tolerance, needsHessian } = problem.parts;
  const { sketch } = memory;
  const moved = sketch ? problem.size(subtract(theta, sketch.theta)) : Infinity;
  const goal = step < MOVE.near ? FOR_ERROR_BARS : FOR_PRECONDITIONING;
  if (moved < MOVE.far && (goal === FOR_PRECONDITIONING || sketch?.goal === goal)) return null;
  const price = problem.sketchPrice(theta, goal);
  const afterwards = Math.log(tolerance / stationarity) / Math.log(goal.rate);
  const free = goal === FOR_ERROR_BARS && needsHessian && Number.isFinite(price);
  return left > afterwards + (free ? 0 : price) ? goal : null;
}

/** At the rate of the later half of the trail. */
function stepsLeft(trail: readonly number[], tolerance: number): number {
  const span = Math.ceil((trail.length - 1) / 2);
  const now = trail[trail.length - 1];
  return (span * Math.log(now / tolerance)) / Math.log(trail[trail.length - 1 - span] / now);
}
