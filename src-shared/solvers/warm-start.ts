import type { Cholesky } from '../algebra/cholesky.ts';
import { maxAbs } from '../algebra/vector.ts';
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

export interface WarmStart {
  theta: Vector;
  curvature: Cholesky;
}

/** A first guess and a preconditioner from small clusters; null if none is cheap and sound. */
export async function warmStart(problem: Problem, start: Point): Promise<WarmStart | null> {
  const guides = chooseGuides(problem.parts.engine, problem.parts.guides());
  if (!guides) return null;
  const narrow = problem.guidedBy(guides.narrow, NARROW_TOLERANCE);
  // A start that was given is better than a guide's guess.
  if (start.theta.some((x) => x !== 0)) {
    return { theta: start.theta, curvature: await narrow.curvature(start.theta, GUIDE_HESSIAN) };
  }
  const rough = await solveGuide(narrow, start.theta, null);
  if (!rough) return null;
  const curvature = await narrow.curvature(rough, GUIDE_HESSIAN);
  const wide = guides.wide && problem.guidedBy(guides.wide, problem.parts.tolerance / 10);
  return { theta: (wide && (await solveGuide(wide, rough, curvature))) ?? rough, curvature };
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

async function solveGuide(
  guide: Problem,
  from: Vector,
  guess: Cholesky | null,
): Promise<Vector | null> {
  const { tolerance, scales } = guide.parts;
  const start = await guide.evaluate(from);
  if (start.stationarity <= tolerance) return from;
  let steps = 0;
  for await (const { theta, stationarity } of quasiNewton(guide, start, guess)) {
    if (maxAbs(theta.map((x, j) => x * Math.sqrt(scales.variances[j]))) > FARTHEST) return null;
    if (stationarity <= tolerance) return theta;
    if (++steps === MOST_GUIDE_STEPS) return stationarity < 10 * NARROW_TOLERANCE ? theta : null;
  }
  return null;
}
