import { scale } from '../../../../src-shared/algebra/vector.ts';
import { FINE_HESSIAN } from '../../../numerics/evaluator.ts';
import { lineSearch } from './line-search.ts';
import type { Point, Problem } from './problem.ts';
import type { Steps } from './solver.ts';

/** Damped Newton: a fresh Hessian at every step, and a line search. */
export async function* newton(problem: Problem, start: Point): Steps {
  for (let point: Point | null = start; ; yield point) {
    await problem.refreshHessian(point.theta, FINE_HESSIAN);
    point = await lineSearch(problem, point, scale(-1, problem.precondition(point.gradient)));
    if (!point) return;
  }
}
