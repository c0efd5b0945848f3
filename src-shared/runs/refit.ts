import { InputError } from '../input-error.ts';
import type { Setup } from '../contract/experiment.ts';
import type { RunDetail } from '../contract/run.ts';
import { fittedBy, withTerms } from './fitted-setup.ts';

/** The run's setup with more terms: those given, or else every one that its test flagged. */
export function setupWithTerms(run: RunDetail, given: readonly string[] = []): Setup {
  const { id, data, result } = run;
  if (run.setup.thermometry)
    throw new InputError(`run ${id} took its Hamiltonian as known; learn one to add terms to it`);
  if (run.setup.discover && data.kind === 'simulated')
    throw new InputError(
      `the data of run ${id} were simulated from its whole pool, so its terms cannot be changed`,
    );
  const { setup } = run.terms.length > 0 ? fittedBy(run) : run;
  const added =
    given.length > 0
      ? given
      : (result?.outside ?? []).filter(({ flagged }) => flagged).map(({ term }) => term);
  if (setup.model.kind === 'file')
    throw new InputError(
      `run ${id} fitted a model file; add the terms to that file, and learn again`,
    );
  if (setup.model.kind !== 'pauli')
    throw new InputError('terms can be added only to a model of qubits');
  if (added.length === 0)
    throw new InputError(`run ${id} flagged no missing term; name the terms to add`);
  const more = added.map((term) => (data.kind === 'simulated' ? { term, mu: 0 } : { term }));
  return {
    ...withTerms(setup, [...setup.model.terms, ...more]),
    name: `${setup.name} + ${added.length === 1 ? added[0] : `${added.length} terms`}`.slice(
      0,
      500,
    ),
  };
}
