import type { Data } from '../../../src-shared/contract/data.ts';
import type { SolverSettings } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import { Fitting } from '../fit/fitting.ts';
import { fitResult } from '../fit/result.ts';
import { makeTargets } from '../fit/targets.ts';
import type { Targets } from '../fit/targets.ts';
import { diagnose } from '../fit/diagnose.ts';
import { prepare } from '../model/prepare.ts';
import type { Subject } from '../model/subject.ts';
import type { Job } from './job.ts';

export const fit: Job<'fit'> = async ({ setup, data: json }, workbench) => {
  const data = JSON.parse(json) as Data;
  const simulated = data.kind === 'simulated';
  workbench.reporter.begin(simulated ? 'Simulating the data' : 'Reading the data');
  const subject = prepare(setup, workbench);
  const targets = await makeTargets(subject, data);
  if (setup.solver.lossTolerance !== undefined && targets.minimum === null) {
    throw new InputError('a loss tolerance needs an exact engine, where the loss is known');
  }
  const fitting = new Fitting(subject, targets, await solverFor(subject, targets));
  return fitResult(fitting, await diagnose(fitting), simulated);
};

/** The paper's solvers crawl for ever where there is no finite solution, so `auto` looks first. */
async function solverFor(subject: Subject, targets: Targets): Promise<SolverSettings> {
  const { solver } = subject.setup;
  if (!isPaperSolver(solver.name) || !targets.measured) return solver;
  const auto = { ...solver, name: 'auto' as const, maxIterations: undefined };
  const { witness, status } = await diagnose(new Fitting(subject, targets, auto, true));
  if (!witness && status !== 'boundary') return solver;
  subject.workbench.warnings.add(
    `These data have no finite solution for ${solver.name} to reach, so the auto solver was used.`,
  );
  return auto;
}
