import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import type { Evaluator, Minimised } from '../../../numerics/evaluator.ts';
import { firstOrder, type Point, type Problem } from './problem.ts';
import { quasiNewton } from './quasi-newton.ts';

/** The narrow clusters are only good to about this, so solving them further gains nothing. */
const NARROW_TOLERANCE = 3e-4;
const CLUSTER_HESSIAN = 1e-4;
const MAX_STEPS = 25;
/** Clusters that wander this far are too cold to trust: their objective need not have a minimum. */
const MAX_SIZE = 12;

/**
 * Fills the problem's memory with a preconditioner from small clusters, if any is cheap and sound,
 * and returns their guess at θ. A start that was given is better than a guess, and gets none.
 */
export async function warmStart(problem: Problem, start: Point): Promise<Vector | null> {
  const { engine, memory, tolerance } = problem.parts;
  const given = start.theta.some((x) => x !== 0);
  const sums = choosePreconditioners(
    engine,
    engine.preconditioners?.(given ? start.theta : firstOrder(problem.parts)) ?? [],
  );
  if (!sums) return null;
  const narrow = problem.approximatedBy(sums.narrow, NARROW_TOLERANCE);
  const rough = given ? start.theta : await solveRoughly(narrow, start.theta);
  if (rough) await narrow.refreshHessian(rough, CLUSTER_HESSIAN);
  else memory.hessian = null;
  memory.pairs = [];
  if (given || !rough) return null;
  const fine =
    sums.wide && (await solveRoughly(problem.approximatedBy(sums.wide, tolerance / 10), rough));
  if (!fine) memory.pairs = [];
  return fine ?? rough;
}

/** Narrow clusters whose Hessian is cheap beside the engine, and wider ones for their values. */
function choosePreconditioners(
  { cost }: Minimised,
  sums: readonly Evaluator[],
): { narrow: Evaluator; wide: Evaluator | null } | null {
  const narrow = sums.findLast((sum) => sum.cost.hessian <= cost.evaluation / 3) ?? sums.at(0);
  if (!narrow || narrow.cost.hessian > Math.min(4 * cost.evaluation, cost.hessian / 4)) return null;
  const wide = sums.findLast((sum) => sum.cost.evaluation <= cost.evaluation / 16);
  return { narrow, wide: wide && wide.cost.evaluation > narrow.cost.evaluation ? wide : null };
}

async function solveRoughly(problem: Problem, from: Vector): Promise<Vector | null> {
  const { tolerance } = problem.parts;
  const start = await problem.evaluate(from);
  if (start.stationarity <= tolerance) return from;
  let steps = 0;
  for await (const { theta, stationarity } of quasiNewton(problem, start)) {
    if (problem.size(theta) > MAX_SIZE) return null;
    if (stationarity <= tolerance) return theta;
    if (++steps === MAX_STEPS) return stationarity < 10 * NARROW_TOLERANCE ? theta : null;
  }
  return null;
}
