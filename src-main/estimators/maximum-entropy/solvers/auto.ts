import { ROUGH_HESSIAN } from '../../../numerics/evaluator.ts';
import { newton } from './newton.ts';
import type { Point, Problem } from './problem.ts';
import { quasiNewton } from './quasi-newton.ts';
import type { Steps } from './solver.ts';
import { warmStart } from './warm-start.ts';

/** A Hessian this cheap is worth taking at every step. */
const CHEAP_HESSIAN_SECONDS = 4e-3;

/** Newton where Hessians are cheap; elsewhere L-BFGS, started and preconditioned by clusters. */
export async function* auto(problem: Problem, start: Point): Steps {
  const {
    engine: { cost },
    memory,
  } = problem.parts;
  if (cost.hessian <= Math.max(CHEAP_HESSIAN_SECONDS, 2 * cost.evaluation))
    return yield* newton(problem, start);
  // Such an engine has no clusters to start from, and its terms are far from independent.
  if (problem.parts.engine.inverseHessian && !memory.solve)
    await problem.refreshHessian(start.theta, ROUGH_HESSIAN);
  const guess = memory.hessian ? null : await warmStart(problem, start);
  const guessed = guess && (await problem.evaluate(guess));
  const sound = guessed !== null && guessed.objective <= start.objective;
  if (sound) yield guessed;
  else if (guessed) Object.assign(memory, { hessian: null, pairs: [] });
  yield* quasiNewton(problem, sound ? guessed : start);
}
