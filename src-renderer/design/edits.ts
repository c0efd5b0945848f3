import type { Family, NamedValues } from '../../src-shared/contract/experiment.ts';
import {
  familyKinds,
  modelOfFamily,
  seededCoefficients,
} from '../../src-shared/physics/families.ts';
import { withParameters } from '../../src-shared/physics/parameters.ts';
import type { ParameterChanges } from '../../src-shared/physics/parameters.ts';
import { formatTerm } from '../../src-shared/physics/pauli.ts';
import { sumOfTerms, tiedByKind } from '../../src-shared/physics/uniform.ts';
import { modelFields } from './draft.ts';
import type { Draft, Row } from './draft.ts';
import { isBlank, readRow } from './rows.ts';
import { modelOf } from './setups.ts';

// Each edit gives the fields of the draft that it changes.

/** Rows changed by hand are no longer the family's, or the seed's. */
export function withRows(draft: Draft, rows: Row[]): Partial<Draft> {
  const same = (field: 'term' | 'name' | 'mu'): boolean =>
    rows.length === draft.rows.length &&
    rows.every((row, k) => row[field] === draft.rows[k][field]);
  const plain = same('term') && same('name') && rows.every(({ fixed }) => !fixed);
  return {
    rows,
    family: plain ? draft.family : null,
    drawn: draft.drawn && same('term') && same('name') && same('mu'),
  };
}

/** A new size, lattice or family. A family's terms follow, and keep any μ that was typed. */
export function reshaped(
  draft: Draft,
  change: Partial<Pick<Draft, 'qubits' | 'lattice' | 'family' | 'uniform' | 'parameters'>>,
): Partial<Draft> {
  const { family, ...rest } = { ...draft, ...change };
  if (!family) return 'qubits' in change ? { ...change, sites: undefined } : change;
  const isNew = family !== draft.family || 'parameters' in change;
  const parameters = family === draft.family ? rest.parameters : usualValues(family);
  const fresh = modelFields(
    modelOfFamily({
      ...rest,
      family,
      parameters: rest.uniform && parameters ? withoutDisorder(parameters) : parameters,
    }),
  );
  if (draft.drawn || isNew || 'uniform' in change) return fresh;
  const typed = new Map(draft.rows.map((row) => [readRow(row).key, row.mu]));
  return {
    ...fresh,
    drawn: false,
    rows: fresh.rows.map((row) => ({ ...row, mu: typed.get(readRow(row).key) ?? '' })),
  };
}

export function usualValues(family: Family): NamedValues {
  return Object.fromEntries(familyKinds(family).map(({ name, usual }) => [name, usual]));
}

/** Tied terms can have no disorder. One that had nothing else keeps its width as its value. */
function withoutDisorder(parameters: NamedValues): NamedValues {
  return Object.fromEntries(
    Object.entries(parameters).map(([name, { value, disorder }]) => [
      name,
      { value: value || (disorder ?? 0) },
    ]),
  );
}

/** Gives the rows of each changed name their μ, and leaves the others as they were typed. */
export function withNamedValues(
  draft: Draft,
  changes: ParameterChanges,
  seed = draft.seed,
): Partial<Draft> {
  const rows = draft.rows.filter((row) => !isBlank(row));
  const { terms, parameters } = withParameters(
    { ...modelOf(draft), seed, parameters: draft.parameters },
    changes,
  );
  const follows = (name = ''): boolean =>
    draft.drawn ? Object.hasOwn(parameters ?? {}, name) : Object.hasOwn(changes, name);
  return {
    seed,
    parameters,
    rows: rows.map((row, j) =>
      follows(terms[j].name) ? { ...row, mu: String(terms[j].mu) } : row,
    ),
  };
}

/** One click: all terms of a kind share a coefficient. */
export function madeUniform(draft: Draft): Partial<Draft> {
  if (draft.family && draft.drawn) return reshaped(draft, { uniform: true });
  return {
    ...withRows(draft, modelFields(tiedByKind(modelOf(draft))).rows),
    parameters: undefined,
  };
}

/** Draws the disorder again, or with no named values μ itself, as the paper does. Fixed terms keep theirs. */
export function redrawn(draft: Draft, seed: number): Partial<Draft> {
  if (draft.parameters)
    return { ...withNamedValues({ ...draft, drawn: true }, {}, seed), drawn: true };
  if (draft.uniform && draft.family) return reshaped({ ...draft, seed, drawn: true }, {});
  const { rows: all, qubits } = draft;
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
  const term = sumOfTerms(
    draft.rows.filter((row, k) => chosen.has(k) && !isBlank(row)).map((row) => row.term),
  );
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
