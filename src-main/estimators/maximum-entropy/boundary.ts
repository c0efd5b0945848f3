import { maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import type { Engine } from '../../engines/engine.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { scaledSize } from '../../model/scales.ts';
import { CHEAP_SECONDS } from '../../numerics/evaluator.ts';
import { curvatureAt, factored, varianceInflation, type Curvature } from './curvature.ts';
import type { Diagnosis, Fitting, Solution } from './fitting.ts';

const BOUNDARY_TOLERANCE = 1e-10;
/** A fit that is on the boundary, and solved that far, has a total variance inflation past this. */
const BOUNDARY_INFLATION = 1e8;
/** Terms this inflated already at θ = 0 are nearly parallel. */
const PARALLEL_INFLATION = 1e4;
/** Some boundaries are neared so slowly that rounding stops the solver here first. */
const NEARLY_SOLVED = 1e-6;
/** On the boundary a Newton step stays near 1/2 however small the residual is. */
const RUNAWAY_STEP = 0.1;
/** Steps this flat at the end, or coefficients this large, hint at a boundary. */
const FLAT = 1e-4;
const LARGE = 3;
/** A Hessian this cheap is taken anyway. */
const FREE_SECONDS = 0.02;

/** The curvature at a solution, whose coefficients are shown first. */
export async function curvatureOf(fitting: Fitting, solution: Solution): Promise<Curvature | null> {
  await fitting.publish(solution);
  fitting.model.workbench.progress.begin('Computing the Hessian');
  return curvatureAt(
    fitting.model,
    solution.engine,
    solution.point.theta,
    solution.ridge,
    solution.sketch,
  );
}

/** Tells a finite solution from a point on the way to the boundary. */
export async function checkBoundary(fitting: Fitting, first: Solution): Promise<Diagnosis> {
  const { model, settings, driver } = fitting;
  const { engine, point, engineError, reason } = first;
  let solution = first;
  let curvature = needsHessian(fitting, first) ? await curvatureOf(fitting, first) : null;
  if (!curvature) return { status: reason, solution };
  const newtonStep = ({ factor }: Curvature): Vector => factor.solve(solution.point.gradient);

  let beyond = false;
  const canGoOn =
    SOLVER_PROPERTIES[settings.name].safeguarded && !driver.exhausted && reason === 'converged';
  if (
    canGoOn &&
    point.residual > BOUNDARY_TOLERANCE &&
    scaledSize(newtonStep(curvature), model.scales) > RUNAWAY_STEP
  ) {
    model.workbench.progress.begin('Fitting towards the boundary');
    const further = await fitting.solve({
      engine,
      from: point.theta,
      ridge: null,
      tolerance: BOUNDARY_TOLERANCE,
    });
    beyond = further.reason === 'infeasible';
    if (further.point.residual <= point.residual) {
      solution = { ...further, engineError };
      curvature = (await curvatureOf(fitting, solution)) ?? curvature;
    }
  }
  let unbounded = await unboundedTerms(curvature, model, engine);
  // Data that a loose tolerance let pass, though no state gives them, have no finite solution either.
  if (beyond && !unbounded.includes(true)) unbounded = unbounded.map(() => true);
  const status = unbounded.includes(true) ? 'boundary' : reason;
  // An engine that cannot resolve the tolerance states an error that covers this.
  const slack =
    status === 'converged' && !engine.resolution ? maxAbs(newtonStep(curvature)) : undefined;
  return { status, solution, unbounded, slack, curvature: softened(curvature, unbounded, model) };
}

/** The terms that run away on the boundary: those in the directions where K has gone flat. */
export async function unboundedTerms(
  curvature: Curvature,
  model: GibbsModel,
  engine: Engine,
): Promise<boolean[]> {
  let inflation = varianceInflation(curvature, model);
  if (sum(inflation) > BOUNDARY_INFLATION && engine.cost.hessian <= 8 * CHEAP_SECONDS) {
    // Terms that are nearly parallel make K flat at any temperature, and that is no boundary.
    const hot = await curvatureAt(
      model,
      engine,
      inflation.map(() => 0),
      null,
    );
    const always = hot ? varianceInflation(hot, model) : null;
    inflation = inflation.map(
      (cold, j) => cold / Math.max(1, (always?.[j] ?? 0) / PARALLEL_INFLATION),
    );
  }
  const least =
    sum(inflation) > BOUNDARY_INFLATION ? Math.min(1e6, 1e-3 * maxAbs(inflation)) : Infinity;
  const unbounded = [...inflation].map((factor) => factor > least);
  // Among terms that repeat each other, which one runs away is only a matter of gauge.
  for (const { terms } of model.dependences)
    if (terms.some((j) => unbounded[j])) for (const j of terms) unbounded[j] = true;
  return unbounded;
}

/** The curvature with its flat directions given a floor, so that rounding in them blurs no error. */
export function softened(
  curvature: Curvature,
  unbounded: readonly boolean[],
  model: GibbsModel,
): Curvature {
  if (!unbounded.includes(true)) return curvature;
  const floor = model.scales.variances.map((variance, j) => (unbounded[j] ? 1e-6 * variance : 0));
  return { ...curvature, ...factored(curvature.matrix.plusDiagonal(floor), model) };
}

function needsHessian({ model, observations, settings }: Fitting, solution: Solution): boolean {
  const { reason, point, flattest, engine, trusted } = solution;
  const solved = reason === 'converged' || (reason === 'stalled' && point.residual < NEARLY_SOLVED);
  if (!trusted || !solved) return false;
  if (observations.covariance) return true;
  if (!SOLVER_PROPERTIES[settings.name].safeguarded) return false;
  // An approximate engine's last steps belong to its last refinement, and say little of the rest.
  const refined = engine.errorKind !== 'rounding' && scaledSize(point.theta, model.scales) > LARGE;
  return flattest < FLAT || engine.cost.hessian < FREE_SECONDS || refined;
}
