import type { Data } from '../../../src-shared/contract/data.ts';
import type { SolverSettings } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/solvers/properties.ts';
import { diagnose } from '../diagnose.ts';
import { Fitting } from '../fitting.ts';
import type { Job } from '../job.ts';
import { observe } from '../observations.ts';
import { prepare } from '../prepare.ts';
import { fitResult } from '../result.ts';

export const fit: Job<'fit'> = async ({ setup, data: json }, workbench) => {
  const data = JSON.parse(json) as Data;
  const simulated = data.kind === 'simulated';
  workbench.progress.begin(simulated ? 'Simulating the data' : 'Estimating the expectation values');
  const model = await prepare(setup, workbench);
  const parts = {
    model,
    engine: await model.engine('fit'),
    observations: await observe(model, data),
  };
  if (setup.solver.lossTolerance !== undefined && parts.observations.minimum === null)
    throw new InputError(
      'a loss tolerance needs an engine with no error of its own, where the loss is known',
    );
  const fitting = new Fitting(parts, await solverFor(parts));
  return fitResult(fitting, await diagnose(fitting), simulated);
};

/** A solver with no safeguard crawls for ever where there is no finite solution, so `auto` looks first. */
async function solverFor({
  model,
  observations,
}: Pick<Fitting, 'model' | 'observations'>): Promise<SolverSettings> {
  const { solver } = model.setup;
  if (SOLVER_PROPERTIES[solver.name].safeguarded || !observations.measured) return solver;
  const parts = { model, observations, engine: await model.engine('fit') };
  const scout = new Fitting(
    parts,
    { ...solver, name: 'auto', maxIterations: undefined, penalty: 0 },
    true,
  );
  const { violation, status } = await diagnose(scout);
  if (!violation && status !== 'boundary') return solver;
  model.workbench.warn({ code: 'solver-replaced', solver: solver.name });
  return { ...solver, name: 'auto' };
}
