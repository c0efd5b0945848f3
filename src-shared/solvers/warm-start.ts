import type { Vector } from '../algebra/vector.ts';
import type { Engine } from './engine.ts';
import type { Point, Problem } from './problem.ts';
import { quasiNewton } from './quasi-newton.ts';

/** The narrow guide is only good to about this, so solving it further gains nothing. */
const NARROW_TOLERANCE = 3e-4;
const GUIDE_HESSIAN = 1e-4;
const MOST_GUIDE_STEPS = 25;
/** A guide that wanders this far is too cold to trust: its objective need not have a minimum. */
const FARTHEST = 12;

/**
 * Fills the problem's memory with a preconditioner from small clusters, if any is cheap and sound,
 * and returns their guess at θ. A start that was given is better than a guess, and gets none.
 */
export async function warmStart(problem: Problem, start: Point): Promise<Vector | null> {
  const { engine, memory, tolerance } = problem.parts;
  const guides = chooseGuides(engine, problem.parts.guides());
  if (!guides) return null;
  const narrow = problem.guidedBy(guides.narrow, NARROW_TOLERANCE);
  const given = start.theta.some((x) => x !== 0);
  const rough = given ? start.theta : await solveGuide(narrow, start.theta);
  memory.curvature = rough && (await narrow.curvature(rough, GUIDE_HESSIAN));
  memory.pairs = [];
  if (given || !rough) return null;
  const fine =
    guides.wide && (await solveGuide(problem.guidedBy(guides.wide, tolerance / 10), rough));
  if (!fine) memory.pairs = [];
  return fine ?? rough;
}

/** A narrow guide whose Hessian is cheap beside the engine, and a wider one for its values. */
function chooseGuides(
  { cost }: Engine,
  guides: readonly Engine[],
): { narrow: Engine; wide: Engine | null } | null {
  const narrow =
    guides.findLast((guide) => guide.cost.hessian <= cost.evaluation / 3) ?? guides.at(0);
  if (!narrow || narrow.cost.hessian > Math.min(4 * cost.evaluation, cost.hessian / 4)) return null;
  const wide = guides.findLast((guide) => guide.cost.evaluation <= cost.evaluation / 16);
  return { narrow, wide: wide && wide.cost.evaluation > narrow.cost.evaluation ? wide : null };
}

async function solveGuide(guide: Problem, from: Vector): Promise<Vector | null> {
  const { tolerance } = guide.parts;
  const start = await guide.evaluate(from);
  if (start.stationarity <= tolerance) return from;
  let steps = 0;
  for await (const { theta, stationarity } of quasiNewton(guide, start)) {
    if (guide.size(theta) > FARTHEST) return null;
    if (stationarity <= tolerance) return theta;
    if (++steps === MOST_GUIDE_STEPS) return stationarity < 10 * NARROW_TOLERANCE ? theta : null;
  }
  return null;
}
