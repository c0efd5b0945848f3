import type { Learned, LearnedFrom } from '../../src-shared/contract/jobs.ts';
import type { StateRequest } from '../../src-shared/contract/physics.ts';
import type { RunDetail } from '../../src-shared/contract/run.ts';
import { InputError } from '../../src-shared/input-error.ts';
import { requestedState } from '../../src-shared/runs/blocks.ts';
import { fittedBy, isOfWholeSpectrum, learnedFrom } from '../../src-shared/runs/fitted-setup.ts';
import type { Context } from './context.ts';

export function checkLearned({ id, terms, status }: RunDetail): void {
  if (terms.length === 0) throw new InputError(`run ${id} has no coefficients yet`);
  if (status === 'infeasible')
    throw new InputError(`run ${id} found that no state gives its data, so it has no Hamiltonian`);
}

/** A run's model and coefficients, for the jobs that work on its state. */
export function learnedBy(run: RunDetail, request?: StateRequest): Learned {
  checkLearned(run);
  return {
    ...fittedBy(run),
    conditions: requestedState(run, request).conditions,
    isSpectral: isOfWholeSpectrum(run.engine),
  };
}

/** The same with its data, for the jobs that give errors. */
export function learnedWithData(
  { store }: Context,
  id: number,
  request?: StateRequest,
): LearnedFrom {
  const run = store.runs.get(id);
  checkLearned(run);
  return { ...learnedFrom(run, store.data.ofRun(id).json), ...requestedState(run, request) };
}
