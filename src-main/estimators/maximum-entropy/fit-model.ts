import type { Data } from '../../../src-shared/contract/data.ts';
import type { Setup, SolverSettings } from '../../../src-shared/contract/experiment.ts';
import type { Snapshot } from '../../../src-shared/contract/jobs.ts';
import type { FitResult, TermResult } from '../../../src-shared/contract/result.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { snapshotTerms } from '../../../src-shared/runs/snapshot.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/solvers/properties.ts';
import { diagnose } from './diagnose.ts';
import { Fitting } from './fitting.ts';
import type { Workbench } from '../../numerics/workbench.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { observe } from '../../model/observations.ts';
import type { Sample } from '../../model/observations.ts';
import { fitResult } from '../result.ts';
import { estimatorFor } from '../pseudolikelihood/estimator.ts';

/** One model, fitted to a sample or, with none, to its own exact values. */
export async function fitModel(
  model: GibbsModel,
  sample: Sample | null,
  simulated: boolean,
): Promise<FitResult> {
  const engine = await model.engine('fit');
  const estimator = estimatorFor(model, sample);
  const isPlain = estimator === 'maximum-entropy' && !engine.resampled;
  const parts = {
    model,
    engine,
    observations: await observe(
      model,
      sample,
      isPlain || (estimator === 'maximum-entropy' && engine.cost.hessian < Infinity),
    ),
  };
  if (model.setup.solver.lossTolerance !== undefined && parts.observations.minimum === null)
    throw new InputError(
      'a loss tolerance needs an engine with no error of its own, where the loss is known',
    );
  const fitting = new Fitting(parts, await solverFor(parts));
  if (isPlain) return fitResult(fitting, await diagnose(fitting), simulated);
  const diagnosis =
    estimator === 'pseudolikelihood'
      ? await (await import('../pseudolikelihood/pseudolikelihood-fit.ts')).fitPseudolikelihood(fitting)
      : await (await import('./sampled-fit.ts')).fitBySampling(fitting);
  return fitResult(fitting, diagnosis, simulated);
}

/** For a fit of `setup` that stands for another model: each snapshot carries the table that `present` makes of it. */
export function presenting(
  workbench: Workbench,
  setup: Setup,
  data: Data,
  present = (terms: TermResult[]): TermResult[] => terms,
): Workbench {
  const { progress } = workbench;
  const shown = (snapshot: Snapshot | null): Snapshot | null =>
    snapshot && { ...snapshot, terms: present(snapshotTerms(setup, data, snapshot)) };
  return {
    ...workbench,
    progress: {
      begin: (stage) => progress.begin(stage),
      advance: (fraction) => progress.advance(fraction),
      iterate: (iteration, snapshot) => progress.iterate(iteration, () => shown(snapshot())),
      checkpoint: (snapshot) => progress.checkpoint(shown(snapshot)),
    },
  };
}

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
