import { newton } from './newton.ts';
import type { Point, Problem } from './problem.ts';
import { quasiNewton } from './quasi-newton.ts';
import type { Steps } from './solver.ts';
import { warmStart } from './warm-start.ts';

/** Rough seconds: a Hessian this cheap is worth taking at every step. */
const CHEAP_HESSIAN = 4e-3;

/** Newton where Hessians are cheap; elsewhere L-BFGS, started and preconditioned by clusters. */
export async function* auto(problem: Problem, start: Point): Steps {
  const { cost } = problem.parts.engine;
  if (cost.hessian <= Math.max(CHEAP_HESSIAN, 2 * cost.evaluation)) {
    return yield* newton(problem, start);
  }
  const guess = await warmStart(problem, start);
  if (!guess || guess.theta === start.theta) {
    return yield* quasiNewton(problem, start, guess?.curvature ?? null);
  }
  const guessed = await problem.evaluate(guess.theta);
  if (guessed.objective > start.objective) return yield* quasiNewton(problem, start, null);
  yield guessed;
  yield* quasiNewton(problem, guessed, guess.curvature);
}
