import type { Data } from '../contract/data.ts';
import type { PauliModel } from '../contract/experiment.ts';
import type { Jobs, TermChoice } from '../contract/jobs.ts';
import { InputError, listed } from '../input-error.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { TERM_SET_LATTICES, termSet } from '../physics/term-sets.ts';
import { Measurements } from './measurements.ts';

/** The terms asked for, less those that the data do not measure. */
export function chooseTerms({
  data: json,
  terms: asked,
}: Jobs['chooseTerms']['input']): TermChoice {
  const data = JSON.parse(json) as Data;
  if (data.kind === 'simulated')
    throw new InputError('simulated data follow their own model, so its terms cannot be changed');
  const measurements = new Measurements(data);
  const { qubits } = measurements.source;
  if (!asked && data.kind === 'values') {
    return {
      model: { kind: 'pauli', qubits, terms: data.values.map(({ term }) => ({ term })) },
      unmeasured: [],
    };
  }
  const set = asked ?? '2-local';
  const wanted: PauliModel =
    typeof set === 'string'
      ? {
          kind: 'pauli',
          qubits,
          terms: termSet(set, qubits).map((term) => ({ term })),
          lattice: TERM_SET_LATTICES[set],
        }
      : {
          kind: 'pauli',
          qubits: set.qubits,
          terms: set.terms.map((own) => (own.fixed ? own : { term: own.term })),
          lattice: set.lattice,
        };
  const kept = wanted.terms.map(
    ({ term, fixed }) => fixed || measurements.measures(parseTerm(term)),
  );
  const terms = wanted.terms.filter((_, j) => kept[j]);
  const unmeasured = wanted.terms.filter((_, j) => !kept[j]).map(({ term }) => term);
  if (terms.every(({ fixed }) => fixed))
    throw new InputError(`the data measure none of the terms: ${listed(unmeasured)}`);
  return { model: { ...wanted, terms }, unmeasured };
}
