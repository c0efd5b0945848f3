import type { Data } from '../contract/data.ts';
import { EXPERIMENT_FORMAT, EXPERIMENT_VERSION } from '../contract/experiment.ts';
import type { Experiment, Model, Setup } from '../contract/experiment.ts';

export function setupOf({ name, beta, model, solver, engine, readout, source }: Experiment): Setup {
  return { name, beta, model, solver, engine, readout, source };
}

export function experimentOf(setup: Setup, data: Data): Experiment {
  return { format: EXPERIMENT_FORMAT, version: EXPERIMENT_VERSION, ...setup, data };
}

/** A model's terms or operators, in one form. */
export function modelEntries(model: Model): { term: string; mu?: number; fixed?: boolean }[] {
  return model.kind === 'pauli'
    ? model.terms
    : model.operators.map(({ name, mu }) => ({ term: name, mu }));
}
