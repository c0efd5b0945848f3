// A subsystem keeps the names that its qubits have in the file. Engines number them from 0.
import { InputError, quote } from '../input-error.ts';
import { MAX_QUBITS } from './limits.ts';
import { parseTerm } from './parse-term.ts';
import { supportOf } from './pauli.ts';
import type { Term } from './pauli.ts';

/** Names of qubits, ascending. Undefined stands for 0, 1, 2 and so on. */
export type Sites = readonly number[] | undefined;

export function qubitCount({ qubits, sites }: { qubits: number; sites?: Sites }): number {
  return sites?.length ?? qubits;
}

export function firstSites(count: number): number[] {
  return Array.from({ length: count }, (_, site) => site);
}

/** The term with its qubits numbered by their place among the sites; null if it acts elsewhere. */
export function localTerm(term: Term, sites: Sites): Term | null {
  if (!sites) return term;
  const places = new Map(supportOf(term).map((qubit) => [qubit, sites.indexOf(qubit)]));
  return [...places.values()].includes(-1) ? null : moved(term, (qubit) => places.get(qubit) ?? 0);
}

/** A model's term as its engine numbers it. */
export function parseLocalTerm(text: string, sites: Sites, parse = parseTerm): Term {
  const term = localTerm(parse(text), sites);
  if (term) return term;
  throw new InputError(`${quote(text)} acts outside the qubits ${formatSites(sites ?? [])}`);
}

export function namedTerm(term: Term, sites: Sites): Term {
  return sites ? moved(term, (qubit) => sites[qubit]) : term;
}

function moved(term: Term, to: (qubit: number) => number): Term {
  return term.map(({ weight, factors }) => ({
    weight,
    factors: factors.map(({ letter, qubit }) => ({ letter, qubit: to(qubit) })),
  }));
}

/** `0-4,7` */
export function parseSites(text: string): number[] {
  const sites = text.split(',').flatMap((part) => {
    const [, from, to = from] = /^\s*(\d+)\s*(?:[-–]\s*(\d+)\s*)?$/.exec(part) ?? [];
    const [first, last] = [Number(from), Number(to)];
    if (!(first <= last && last < MAX_QUBITS))
      throw new InputError(`${quote(part)} is not a qubit or a range of qubits, as in 0-4,7`);
    return firstSites(last - first + 1).map((k) => first + k);
  });
  return [...new Set(sites)].sort((a, b) => a - b);
}

export function formatSites(sites: readonly number[]): string {
  return sites
    .map((site, k) => {
      if (sites[k - 1] !== site - 1) return `${k > 0 ? ',' : ''}${site}`;
      return sites[k + 1] === site + 1 ? '' : `-${site}`;
    })
    .join('');
}
