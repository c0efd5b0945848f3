import { InputError } from '../input-error.ts';
import type { Setup } from '../contract/experiment.ts';
import type { RunDetail } from '../contract/run.ts';

/** The run's setup with more terms: those given, or else every one that its test flagged. */
export function setupWithTerms(
  { id, setup, data, result }: RunDetail,
  given: readonly string[] = [],
): Setup {
  const added =
    given.length > 0
      ? given
      : (result?.outside ?? []).filter(({ flagged }) => flagged).map(({ term }) => term);
  if (setup.model.kind !== 'pauli')
    throw new InputError('terms can be added only to a model of qubits');
  if (added.length === 0)
    throw new InputError(`run ${id} flagged no missing term; name the terms to add`);
  const { qubits, sites, lattice, terms } = setup.model;
  const more = added.map((term) => (data.kind === 'simulated' ? { term, mu: 0 } : { term }));
  return {
    ...setup,
    name: `${setup.name} + ${added.length === 1 ? added[0] : `${added.length} terms`}`.slice(
      0,
      500,
    ),
    model: { kind: 'pauli', qubits, sites, lattice, terms: [...terms, ...more] },
    solver: { ...setup.solver, start: undefined },
  };
}
