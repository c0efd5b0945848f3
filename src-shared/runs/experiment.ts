import type { Data } from '../contract/data.ts';
import { EXPERIMENT_FORMAT, EXPERIMENT_VERSION, setupSchema } from '../contract/experiment.ts';
import type { Experiment, Model, ModelTerm, Setup } from '../contract/experiment.ts';

export function setupOf(experiment: Experiment): Setup {
  return Object.fromEntries(
    Object.entries(experiment).filter(([field]) => field in setupSchema.shape),
  ) as Setup;
}

export function experimentOf(setup: Setup, data: Data): Experiment {
  return { format: EXPERIMENT_FORMAT, version: EXPERIMENT_VERSION, ...setup, data };
}

/** A model's terms, operators or parameters, in one form. */
export function modelEntries(model: Model): ModelTerm[] {
  if (model.kind === 'file')
    return model.parameters.map(({ name, value, fixed }) => ({
      term: name,
      name,
      mu: value,
      fixed,
    }));
  return model.kind === 'pauli'
    ? model.terms
    : model.operators.map(({ name, mu }) => ({ term: name, mu }));
}
