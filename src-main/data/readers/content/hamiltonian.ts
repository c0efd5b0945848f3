import type { ModelTerm } from '../../../../src-shared/contract/experiment.ts';
import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import { formatString, termKey } from '../../../../src-shared/physics/pauli.ts';
import { LineError, SAMPLE_ROWS } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import type { Summand } from '../text/pauli-sum.ts';
import type { QubitRegister } from './qubit-register.ts';
import { isIdentity } from './term-cell.ts';
import type { NamedTerm } from './term-cell.ts';

export type HamiltonianContent = Extract<FileContent, { kind: 'hamiltonian' }>;

export interface Coupling extends NamedTerm {
  mu?: number;
  fixed?: boolean;
  name?: string;
  line: number;
}

export function couplingOf({ weight, factors, line }: Summand): Coupling {
  return { text: formatString(factors), term: [{ weight: 1, factors }], mu: weight, line };
}

/** A model with one entry for each distinct term, in the order of their first rows. */
export function collectHamiltonian(
  couplings: Iterable<Coupling>,
  register: QubitRegister,
  context: ReadContext,
): HamiltonianContent {
  const byTerm = new Map<string, ModelTerm>();
  const repeated = new Set<string>();
  for (const given of couplings) {
    if (isIdentity(given.term) && given.mu === undefined) {
      context.notice('The identity is left out: it only shifts the energy.');
      continue;
    }
    const { text, term, mu, fixed, name, line } = isIdentity(given.term) ? asOffset(given) : given;
    if (fixed && mu === undefined)
      throw new LineError(line, `${quote(text)} is fixed but has no μ`);
    const key = termKey(term);
    const earlier = byTerm.get(key);
    if (!earlier) {
      byTerm.set(key, {
        term: text,
        ...(name && { name }),
        ...(mu !== undefined && { mu }),
        ...(fixed && { fixed }),
      });
    } else if ((earlier.mu === undefined) !== (mu === undefined) || !earlier.fixed !== !fixed) {
      throw new LineError(line, `${quote(text)} is listed twice, in ways that cannot be added`);
    } else {
      if (earlier.mu !== undefined) earlier.mu += mu ?? 0;
      repeated.add(earlier.term);
    }
    if (!Number.isFinite(earlier?.mu ?? mu ?? 0)) {
      throw new LineError(line, `the coefficient of ${quote(text)} is too large`);
    }
    if (byTerm.size > MAX_TERMS) {
      throw new LineError(line, `there are more terms than the limit of ${MAX_TERMS}`);
    }
  }
  const terms = [...byTerm.values()];
  if (terms.length === 0) throw new InputError('there are no terms');
  const hasMu = terms.some(({ mu }) => mu !== undefined);
  if (repeated.size > 0) {
    const how = hasMu ? 'had their coefficients added' : 'are kept once';
    context.notice(`Repeated terms ${how}: ${listed([...repeated])}.`);
  }
  context.show(
    hasMu ? ['term', 'mu'] : ['term'],
    terms.slice(0, SAMPLE_ROWS).map(({ term, mu }) => (hasMu ? [term, mu] : [term])),
    terms.length,
  );
  const qubits = Math.max(register.qubits, 1);
  return { kind: 'hamiltonian', model: { kind: 'pauli', qubits, terms } };
}

function asOffset({ term: [{ weight }], mu = 0, line }: Coupling): Coupling {
  return { ...couplingOf({ weight: weight * mu, factors: [], line }), fixed: true };
}
