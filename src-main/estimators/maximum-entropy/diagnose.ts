import { heeds } from '../../../src-shared/runs/solver-properties.ts';
import { checkBoundary } from './boundary.ts';
import type { Diagnosis, Fitting, Solution } from './fitting.ts';
import { fittedViolation, obviousViolation } from './positivity.ts';
import { refinedFit } from './refined-fit.ts';
import { isSystematic, nearestState, penalised } from './regularize.ts';

/** Fits, and says which kind of data these are: inside the set of states, on its edge, or beyond. */
export async function diagnose(fitting: Fitting): Promise<Diagnosis> {
  const { engine, settings, observations, start } = fitting;
  if (settings.penalty) return penalised(fitting, settings.penalty, start);
  const regularize = async (): Promise<Diagnosis | null> =>
    observations.covariance && settings.penalty !== 0 && heeds(settings.name, 'penalty')
      ? nearestState(fitting, observations.covariance)
      : null;
  let violation = await obviousViolation(fitting);
  let solution: Solution | undefined;
  if (!violation) {
    solution = await refinedFit(fitting, start, null);
    // An approximate engine cannot prove that no state gives the data, but it can find one that nearly does.
    const near = hasNoFit(solution) ? await regularize() : null;
    if (near?.status === 'regularized' && !isSystematic(near, observations.values.length))
      return near;
    if (solution.reason !== 'infeasible') return checkBoundary(fitting, solution);
    violation = solution.violation ?? fittedViolation(fitting, solution.point);
  }
  const regularized = await regularize();
  if (regularized) return { ...regularized, violation };
  solution ??= await fitting.solve({ engine, from: start, ridge: null, patience: 0 });
  return { status: 'infeasible', solution, violation };
}

/** No two levels of an approximate engine gave a solution. */
function hasNoFit({ trusted, engineError }: Solution): boolean {
  return !trusted && !engineError?.errors.every(Number.isFinite);
}
