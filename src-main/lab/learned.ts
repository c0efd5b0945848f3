import type { Setup } from '../../src-shared/contract/experiment.ts';
import type { RunDetail } from '../../src-shared/contract/run.ts';
import { InputError } from '../../src-shared/input-error.ts';

/** A run's setup and coefficients, for the jobs that work on its state. */
export function learnedBy({ id, setup, terms, status }: RunDetail): { setup: Setup; mu: number[] } {
  if (terms.length === 0) throw new InputError(`run ${id} has no coefficients yet`);
  if (status === 'infeasible')
    throw new InputError(`run ${id} found that no state gives its data, so it has no Hamiltonian`);
  return { setup, mu: terms.map(({ mu }) => mu) };
}
