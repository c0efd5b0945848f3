import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import type { Curvature } from '../../../src-shared/statistics/error-bars.ts';
import { curvatureOf, softened, unboundedTerms } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';
import { bare } from './verdict.ts';
import type { Verdict } from './verdict.ts';

const BOUNDARY_TOLERANCE = 1e-10;
/** Some boundaries are neared so slowly that rounding stops the solver here first. */
const NEARLY_SOLVED = 1e-6;
/** On the boundary a Newton step stays near 1/2 however small the residual is. */
const RUNAWAY_STEP = 0.1;
/** Steps this flat at the end, or coefficients this large, hint at a boundary. */
const FLAT = 1e-4;
const LARGE = 3;
/** Rough seconds for a Hessian that is taken anyway. */
const FREE = 0.02;

/** Tells a finite solution from a point on the way to the boundary. */
export async function inspect(fitting: Fitting, first: Solution): Promise<Verdict> {
  const { subject, settings, driver } = fitting;
  let solution = first;
  let curvature = needsHessian(fitting, first) ? await curvatureOf(subject, first) : null;
  if (!curvature) return bare(first.reason, first);
  const newtonStep = ({ factor }: Curvature): Vector => factor.solve(solution.point.gradient);

  let beyond = false;
  const canGoOn =
    !isPaperSolver(settings.name) && !driver.exhausted && first.reason === 'converged';
  if (
    canGoOn &&
    first.point.residual > BOUNDARY_TOLERANCE &&
    fitting.size(newtonStep(curvature)) > RUNAWAY_STEP
  ) {
    const { backend, point, engineErrors } = first;
    const further = await fitting.solve({
      backend,
      from: point.theta,
      ridge: null,
      tolerance: BOUNDARY_TOLERANCE,
    });
    beyond = further.reason === 'infeasible';
    if (further.point.residual <= point.residual) {
      solution = { ...further, engineErrors };
      curvature = (await curvatureOf(subject, solution)) ?? curvature;
    }
  }
  let unbounded = await unboundedTerms(curvature, subject, subject.engine(first.backend));
  // Data that a loose tolerance let pass, though no state gives them, have no finite solution either.
  if (beyond && !unbounded.includes(true)) unbounded = unbounded.map(() => true);
  const status = unbounded.includes(true) ? 'boundary' : first.reason;
  const slack = status === 'converged' ? maxAbs(newtonStep(curvature)) : null;
  return {
    ...bare(status, solution),
    unbounded,
    slack,
    curvature: softened(curvature, unbounded, subject),
  };
}

function needsHessian(
  fitting: Fitting,
  { reason, point, flattest, backend, trusted }: Solution,
): boolean {
  if (!trusted) return false;
  if (reason !== 'converged' && !(reason === 'stalled' && point.residual < NEARLY_SOLVED))
    return false;
  if (fitting.targets.covariance) return true;
  if (isPaperSolver(fitting.settings.name)) return false;
  const { cost, fidelity } = fitting.subject.engine(backend);
  // An approximate engine's last steps belong to its last refinement, and say little of the rest.
  return (
    flattest < FLAT ||
    cost.hessian < FREE ||
    (fidelity !== 'exact' && fitting.size(point.theta) > LARGE)
  );
}
