import { parseNumber } from '../../src-shared/display.ts';
import { messageOf } from '../../src-shared/input-error.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { qubitsSpanned, termKey } from '../../src-shared/physics/pauli.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import type { Draft, Row } from './draft.ts';

export interface ReadRow {
  /** Null if the term cannot be read; `fault` then says why. */
  parsed: Term | null;
  fault: string | null;
  key: string;
  qubits: number;
  /** NaN if blank or not a number. */
  mu: number;
}

export interface RowProblem {
  index: number;
  field: 'term' | 'mu';
  text: string;
}

/** Rows never change, so a keystroke in one of thousands parses only that one. */
const read = new WeakMap<Row, ReadRow>();

export function readRow(row: Row): ReadRow {
  let found = read.get(row);
  if (!found) {
    const mu = parseNumber(row.mu);
    try {
      const parsed = parseTerm(row.term);
      found = { parsed, fault: null, key: termKey(parsed), qubits: qubitsSpanned([parsed]), mu };
    } catch (error) {
      found = { parsed: null, fault: messageOf(error), key: '', qubits: 0, mu };
    }
    read.set(row, found);
  }
  return found;
}

export function isBlank({ term, mu }: Row): boolean {
  return term.trim() === '' && mu.trim() === '';
}

export function rowProblems({ rows, qubits, targets, goal }: Draft): RowProblem[] {
  const seen = new Map<string, number>();
  return rows.flatMap((row, index): RowProblem[] => {
    if (isBlank(row)) return [];
    const own = readRow(row);
    const earlier = seen.get(own.key);
    if (earlier === undefined) seen.set(own.key, index);
    const inTerm =
      own.fault ??
      (own.qubits > qubits ? `qubit ${own.qubits - 1} is past the last, ${qubits - 1}` : null) ??
      (own.qubits === 0 && !row.fixed
        ? 'the identity cannot be learned; mark it as fixed'
        : null) ??
      (earlier === undefined ? null : `the same term as in row ${earlier + 1}`);
    if (inTerm) return [{ index, field: 'term', text: inTerm }];
    if (!Number.isNaN(own.mu)) return [];
    if (row.mu.trim() !== '') return [{ index, field: 'mu', text: 'μ is not a number' }];
    const needed = row.fixed
      ? 'a fixed term needs its μ'
      : targets.kind === 'simulated'
        ? 'simulating needs a μ'
        : goal === 'thermometry'
          ? 'measuring β needs a μ'
          : null;
    return needed ? [{ index, field: 'mu', text: needed }] : [];
  });
}

/** The table's text twin: one row a line, as `term, μ`, with any `name:` before it and any `, fixed` after. */
export function rowsToText(rows: readonly Row[]): string {
  return rows
    .map(
      ({ term, name, mu, fixed }) =>
        (name ? `${name}: ` : '') +
        term +
        (mu || fixed ? `, ${mu}` : '') +
        (fixed ? ', fixed' : ''),
    )
    .join('\n');
}

/** Nothing is dropped: what does not fit stays in μ, where it shows as a mistake. */
export function textToRows(text: string, earlier: readonly Row[]): Row[] {
  if (text === '') return [];
  return text.split('\n').map((line, k) => {
    const colon = line.lastIndexOf(':');
    const name = line.slice(0, Math.max(colon, 0)).trim() || undefined;
    const [term, ...rest] = line
      .slice(colon + 1)
      .split(/[,\t]/)
      .map((field) => field.trim());
    const fixed = rest.at(-1)?.toLowerCase() === 'fixed';
    const mu = (fixed ? rest.slice(0, -1) : rest).join(', ');
    const old = earlier.at(k);
    const same = old?.term === term && old.name === name && old.mu === mu && old.fixed === fixed;
    return same ? old : { term, ...(name && { name }), mu, fixed };
  });
}
