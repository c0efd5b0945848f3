// Makes a stored run ready to compute with again.
import type { Data } from '../../../src-shared/contract/data.ts';
import type { Learned, LearnedFrom } from '../../../src-shared/contract/jobs.ts';
import { listed } from '../../../src-shared/input-error.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import type { Engine } from '../../engines/engine.ts';
import { estimatorNamed } from '../../estimators/index.ts';
import { blocksOf, type Block } from '../../model/blocks.ts';
import type { RestoredFit } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import {
  freeValues,
  prepareModel,
  type Exponent,
  type PreparedModel,
} from '../../model/prepared-model.ts';
import { modesOf, uncertainState } from '../../model/uncertain-state.ts';
import type { Workbench } from '../../numerics/workbench.ts';

export interface ReopenedState extends Exponent {
  model: PreparedModel;
  gibbs: GibbsModel;
}

export async function reopen(
  { setup, mu, conditions = {}, isSpectral }: Learned,
  workbench: Workbench,
): Promise<ReopenedState> {
  const model = await prepareModel(setup, workbench);
  return { model, ...(await model.stateAt(freeValues(setup, mu), conditions, isSpectral)) };
}

/** The run's own blocks. Simulated data are drawn again from the model that they first came from. */
export async function storedBlocks(
  model: PreparedModel,
  { data: json, simulatedFrom }: LearnedFrom,
): Promise<Block[]> {
  const data = JSON.parse(json) as Data;
  return blocksOf(
    simulatedFrom && data.kind === 'simulated'
      ? await prepareModel(simulatedFrom, model.workbench)
      : model,
    data,
  );
}

/** The state with the covariance of θ. `engine` is one that gives the wanted values accurately. */
export async function withErrors(
  state: ReopenedState,
  engine: Engine,
  stored: LearnedFrom,
): Promise<RestoredFit> {
  const { model, gibbs, theta } = state;
  const { setup, workbench } = model;
  const { restore } = await estimatorNamed(stored.estimator ?? 'maximum-entropy');
  const blocks = await storedBlocks(model, stored);
  if (restore && !model.spins)
    return restore({ model: gibbs, engine, theta }, blocks[0].sample, stored);

  const entries = modelEntries(setup.model);
  const errors = (stored.errors ?? []).filter((_, e) => !entries[e].fixed);
  const modes = modesOf(workbench.pool(setup.engine.threads).algebra, errors, stored.correlation);
  const lacking = model.parameters.filter((_, j) => errors[j] === null).map(({ name }) => name);
  return {
    ...(await uncertainState(state, engine, modes)),
    reason: modes
      ? undefined
      : lacking.length > 0
        ? `the run has no error for ${listed(lacking)}`
        : 'the run has no correlations between its parameters',
    interior: true,
    sensitivity: async (gradient) => gradient,
    sample: model.spins && stored.block === undefined ? null : blocks[stored.block ?? 0].sample,
  };
}
