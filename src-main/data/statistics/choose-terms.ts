import type { Data } from '../../../src-shared/contract/data.ts';
import type { PauliModel } from '../../../src-shared/contract/experiment.ts';
import type { Jobs, TermChoice } from '../../../src-shared/contract/jobs.ts';
import { InputError, listed } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm, LETTERS } from '../../../src-shared/physics/pauli.ts';
import { localTerm, namedTerm } from '../../../src-shared/physics/sites.ts';
import { TERM_SET_LATTICES, termSet } from '../../../src-shared/physics/term-sets.ts';
import { CURVES_NEED_A_MODEL } from '../../../src-shared/runs/blocks.ts';
import { Measurements } from './measurements.ts';
import { localData } from './subsystem.ts';

/** The terms asked for, less those that the data do not measure. */
export function chooseTerms({
  data: json,
  terms: asked,
  rows,
  keepsUnmeasured,
}: Jobs['chooseTerms']['input']): TermChoice {
  const data = JSON.parse(json) as Data;
  if (data.kind === 'simulated')
    throw new InputError('simulated data follow their own model, so its terms cannot be changed');
  if (data.kind === 'blocks')
    throw new InputError('these data belong to a model file, which sets their terms');
  if (data.kind === 'sweeps') throw new InputError(CURVES_NEED_A_MODEL);
  const { sites } = data;
  const measurements = new Measurements(localData(data, sites));
  const count = measurements.source.qubits;
  const register = sites ? { qubits: sites[count - 1] + 1, sites } : { qubits: count };
  if (!asked && data.kind === 'values') {
    return {
      model: { kind: 'pauli', ...register, terms: data.values.map(({ term }) => ({ term })) },
      unmeasured: [],
    };
  }
  const set = asked ?? '2-local';
  // Data in one basis alone are of classical spins, and nobody expects the other letters of them.
  const letters =
    measurements.source.letters.length === 1 && !keepsUnmeasured
      ? measurements.source.letters
      : LETTERS;
  const named = (term: string): string =>
    sites ? formatTerm(namedTerm(parseTerm(term), sites)) : term;
  const lattice =
    typeof set === 'string' ? { ...TERM_SET_LATTICES[set], ...(rows && { rows }) } : set.lattice;
  const wanted: PauliModel =
    typeof set === 'string'
      ? {
          kind: 'pauli',
          ...register,
          terms: termSet(set, count, letters, lattice).map((term) => ({ term: named(term) })),
          lattice,
        }
      : {
          kind: 'pauli',
          ...(sites ? register : { qubits: set.qubits, ...(set.sites && { sites: set.sites }) }),
          terms: set.terms.map((own) =>
            own.fixed ? own : { term: own.term, ...(own.name && { name: own.name }) },
          ),
          lattice,
        };
  const kept = wanted.terms.map(({ term, fixed }) => {
    const local = localTerm(parseTerm(term), sites);
    return local !== null && (fixed || keepsUnmeasured || measurements.measures(local));
  });
  const terms = wanted.terms.filter((_, j) => kept[j]);
  const unmeasured = wanted.terms.filter((_, j) => !kept[j]).map(({ term }) => term);
  if (terms.every(({ fixed }) => fixed))
    throw new InputError(`the data measure none of the terms: ${listed(unmeasured)}`);
  return { model: { ...wanted, terms }, unmeasured };
}
