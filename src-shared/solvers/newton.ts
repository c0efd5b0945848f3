import { scale } from '../algebra/vector.ts';
import { FINE_HESSIAN } from './engine.ts';
import { lineSearch } from './line-search.ts';
import type { Point, Problem } from './problem.ts';
import type { Steps } from './solver.ts';

/** Damped Newton: a fresh Hessian at every step, and a line search. */
export async function* newton(problem: Problem, start: Point): Steps {
  for (let point: Point | null = start; ; yield point) {
    const curvature = await problem.curvature(point.theta, FINE_HESSIAN);
    problem.parts.memory.curvature = curvature;
    point = await lineSearch(problem, point, scale(-1, curvature.solve(point.gradient)));
    if (!point) return;
  }
}
