import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import type { Fitting, Solution } from './fitting.ts';
import { inspect } from './inspect.ts';
import { noiseAware, penalised } from './regularize.ts';
import { solveFully } from './solve.ts';
import { bare } from './verdict.ts';
import type { Verdict } from './verdict.ts';
import { fittedWitness, plainWitness } from './witness.ts';

/** Fits, and says which kind of data these are: inside the set of states, on its edge, or beyond. */
export async function diagnose(fitting: Fitting): Promise<Verdict> {
  const { subject, settings, targets, start } = fitting;
  if (settings.penalty) return penalised(fitting, settings.penalty, start);
  let witness = plainWitness(fitting);
  let solution: Solution | undefined;
  if (!witness) {
    solution = await solveFully(fitting, start, null);
    if (solution.reason !== 'infeasible') return inspect(fitting, solution);
    witness = solution.witness ?? fittedWitness(fitting, solution.point);
  }
  const mayRegularize = settings.penalty !== 0 && !isPaperSolver(settings.name);
  const regularized =
    targets.covariance && mayRegularize && (await noiseAware(fitting, targets.covariance));
  if (regularized) return { ...regularized, witness };
  solution ??= await fitting.solve({
    backend: subject.backend,
    from: start,
    ridge: null,
    patience: 0,
  });
  return { ...bare('infeasible', solution), witness };
}
