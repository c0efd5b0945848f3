import { familyModel, seededCoefficients } from '../../src-shared/physics/families.ts';
import { formatTerm } from '../../src-shared/physics/pauli.ts';
import { modelFields } from './draft.ts';
import type { Draft, Row } from './draft.ts';
import { isBlank, readRow } from './rows.ts';

// Each edit gives the fields of the draft that it changes.

/** Rows changed by hand are no longer the family's, or the seed's. */
export function withRows(draft: Draft, rows: Row[]): Partial<Draft> {
  const same = (field: 'term' | 'mu'): boolean =>
    rows.length === draft.rows.length &&
    rows.every((row, k) => row[field] === draft.rows[k][field]);
  const plain = same('term') && rows.every(({ fixed }) => !fixed);
  return {
    rows,
    family: plain ? draft.family : null,
    drawn: draft.drawn && same('term') && same('mu'),
  };
}

/** A new size, lattice or family. A family's terms follow, and keep any μ that was typed. */
export function reshaped(
  draft: Draft,
  change: Partial<Pick<Draft, 'qubits' | 'lattice' | 'family'>>,
): Partial<Draft> {
  const { family, qubits, lattice, seed } = { ...draft, ...change };
  if (!family) return 'qubits' in change ? { ...change, sites: undefined } : change;
  const fresh = modelFields(familyModel(family, qubits, seed, lattice));
  if (draft.drawn || family !== draft.family) return fresh;
  const typed = new Map(draft.rows.map((row) => [readRow(row).key, row.mu]));
  return {
    ...fresh,
    drawn: false,
    rows: fresh.rows.map((row) => ({ ...row, mu: typed.get(readRow(row).key) ?? '' })),
  };
}

/** Draws μ as the paper does. Fixed terms keep theirs. */
export function redrawn({ rows: all, qubits }: Draft, seed: number): Partial<Draft> {
  const rows = all.filter((row) => !isBlank(row));
  const mu = seededCoefficients(rows.length, seed, qubits);
  return {
    seed,
    drawn: true,
    rows: rows.map((row, j) => (row.fixed ? row : { ...row, mu: String(mu[j]) })),
  };
}

/** Adds `letters` on each picked site or bond of that size, unless it is there already. */
export function withStrings(
  draft: Draft,
  picked: readonly string[],
  letters: string,
): Partial<Draft> {
  const known = new Set(draft.rows.map((row) => readRow(row).key));
  const added = picked
    .map((key) => key.split(' '))
    .filter(({ length }) => length === letters.length)
    .map((sites) => ({
      term: sites.map((site, k) => letters[k] + site).join(' '),
      mu: '0.5',
      fixed: false,
    }))
    .filter((row) => !known.has(readRow(row).key));
  return withRows(draft, [...draft.rows, ...added]);
}

/** The chosen rows become one sum, with the first one's coefficient. */
export function tied(draft: Draft, chosen: ReadonlySet<number>): Partial<Draft> {
  const first = draft.rows.findIndex((_, k) => chosen.has(k));
  const term = draft.rows
    .filter((row, k) => chosen.has(k) && !isBlank(row))
    .map((row) => row.term.trim())
    .join(' + ')
    .replaceAll('+ -', '- ');
  return withRows(
    draft,
    draft.rows.flatMap((row, k) => (k === first ? [{ ...row, term }] : chosen.has(k) ? [] : [row])),
  );
}

/** Each string of a chosen sum gets a row, and a coefficient, of its own. */
export function untied(draft: Draft, chosen: ReadonlySet<number>): Partial<Draft> {
  const rows = draft.rows.flatMap((row, k) => {
    const { parsed } = readRow(row);
    return chosen.has(k) && parsed
      ? parsed.map((part) => ({ ...row, term: formatTerm([part]) }))
      : [row];
  });
  return withRows(draft, rows);
}
