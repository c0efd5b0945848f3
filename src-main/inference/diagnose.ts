import { heeds } from '../../src-shared/solvers/properties.ts';
import { checkBoundary } from './boundary.ts';
import type { Diagnosis, Fitting, Solution } from './fitting.ts';
import { fittedViolation, obviousViolation } from './positivity.ts';
import { refinedFit } from './refined-fit.ts';
import { nearestState, penalised } from './regularize.ts';

/** Fits, and says which kind of data these are: inside the set of states, on its edge, or beyond. */
export async function diagnose(fitting: Fitting): Promise<Diagnosis> {
  const { engine, settings, observations, start } = fitting;
  if (settings.penalty) return penalised(fitting, settings.penalty, start);
  let violation = await obviousViolation(fitting);
  let solution: Solution | undefined;
  if (!violation) {
    solution = await refinedFit(fitting, start, null);
    if (solution.reason !== 'infeasible') return checkBoundary(fitting, solution);
    violation = solution.violation ?? fittedViolation(fitting, solution.point);
  }
  const mayRegularize = settings.penalty !== 0 && heeds(settings.name, 'penalty');
  const regularized =
    observations.covariance &&
    mayRegularize &&
    (await nearestState(fitting, observations.covariance));
  if (regularized) return { ...regularized, violation };
  solution ??= await fitting.solve({ engine, from: start, ridge: null, patience: 0 });
  return { status: 'infeasible', solution, violation };
}
