// The fields and couplings of an Ising model, in the forms that people save them.
import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import type { IsingModel, IsingTerm } from '../content/ising-model.ts';
import { hasSymmetry } from '../content/matrices.ts';
import type { ReadContext } from '../read-context.ts';
import { asArray, firstNumbers, isVector, shapeOf } from '../tree/as-array.ts';
import { sizeOf } from '../tree/nd-array.ts';
import type { Part } from '../tree/parts.ts';
import { Dict } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { pairsOf } from './arrays.ts';

/** Anything but a number gives NaN, which is refused with the name of its term. */
export function numberOf(value: Tree | undefined): number {
  return typeof value === 'number' ? value : NaN;
}

/** Whether all the entries on one side of the diagonal of a square matrix are 0. */
export function isTriangular(entries: readonly number[]): boolean {
  const side = Math.sqrt(entries.length);
  return [1, -1].some((sign) =>
    entries.every((x, at) => x === 0 || sign * ((at % side) - Math.floor(at / side)) >= 0),
  );
}

/** Whether the rows are i, j and J_ij, with no pair twice. */
export function isEdgeList(value: Tree): boolean {
  const [rows, columns, ...more] = shapeOf(value) ?? [];
  if (columns !== 3 || more.length > 0 || rows > MAX_TERMS) return false;
  const entries = firstNumbers(value, 3 * MAX_TERMS);
  const pairs = firstSites(rows).map((row) => entries.slice(3 * row, 3 * row + 2));
  return (
    pairs.flat().every((index) => Number.isInteger(index) && index >= 0) &&
    new Set(pairs.map(String)).size === rows
  );
}

/** Whether a part named J holds couplings, and not some values of J from a sweep. */
export function holdsPairs(value: Tree, fields: Tree | undefined): boolean {
  if (value instanceof Dict)
    return (
      value.entries.every(([{ text }]) => namesIn(text).length === 2) &&
      (value.entries.length > 0 || !!fields)
    );
  const [rows, columns, ...more] = shapeOf(value) ?? [];
  const sites = sizeOf(shapeOf(fields) ?? []);
  if (isVector(value) && sites > 1 && sizeOf(shapeOf(value) ?? []) === (sites * (sites - 1)) / 2)
    return true;
  return columns !== undefined && more.length === 0 && (rows === columns || isEdgeList(value));
}

/** A list, or a record with a field for each variable. */
export function fieldTerms({ path, value }: Part): IsingTerm[] {
  if (value instanceof Dict)
    return value.entries.map(([{ text }, field]) => [numberOf(field), namesIn(text).join()]);
  return realNumbers(value, path).map((field, k) => [field, String(k)]);
}

/** A record with keys such as "(0, 1)", a matrix, rows of i, j and J_ij, or the pairs i < j in one list. */
export function couplingTerms(
  { path, value }: Part,
  kind: IsingModel['kind'],
  fields: Part | undefined,
  context: ReadContext,
): IsingTerm[] {
  if (value instanceof Dict) {
    const terms = value.entries.map(([{ text }, coupling]): IsingTerm => [
      numberOf(coupling),
      ...namesIn(text),
    ]);
    return noticeBothWays(terms, context);
  }
  const name = path || 'the matrix';
  const entries = realNumbers(value, name);
  const [rows, columns] = shapeOf(value) ?? [];
  const sites =
    fields && !(fields.value instanceof Dict) ? sizeOf(shapeOf(fields.value) ?? []) : undefined;
  if (sites && isVector(value) && entries.length === (sites * (sites - 1)) / 2) {
    context.notice(
      `${name} is taken to list the pairs in the order (0, 1), (0, 2), … (1, 2) and so on.`,
    );
    return pairsOf(sites).map(([i, j], k) => [entries[k], String(i), String(j)]);
  }
  const isMatrix = rows === columns && (hasSymmetry(entries, 1) || isTriangular(entries));
  if (!isMatrix && isEdgeList(value)) {
    context.notice(`Each row of ${name} is taken as i, j and J_ij.`);
    const terms = firstSites(rows).map((row): IsingTerm => [
      entries[3 * row + 2],
      String(entries[3 * row]),
      String(entries[3 * row + 1]),
    ]);
    if (sites && terms.some(([, ...ends]) => ends.some((end) => Number(end) >= sites)))
      throw new InputError(
        `${name} names a spin past the ${sites} of ${fields?.path}; spins count from 0`,
      );
    return noticeBothWays(terms, context);
  }
  if (!isMatrix && (rows !== columns || kind !== 'binary'))
    throw new InputError(
      `${name} is neither symmetric nor triangular, so its couplings are not clear`,
    );
  if (sites && sites !== rows)
    throw new InputError(`${name} is for ${rows} spins, but ${fields?.path} has ${sites}`);
  // A QUBO is xᵀQx, in which both triangles count. An Ising model sums over i < j.
  const takesBoth = kind === 'binary' || !hasSymmetry(entries, 1);
  context.notice(
    kind === 'binary'
      ? `${name} is taken as Q in vᵀQv, so both of its triangles count.`
      : `Each pair i < j of ${name} counts once, and its diagonal holds fields.`,
  );
  return [
    ...firstSites(rows).map((i): IsingTerm => [entries[i * (rows + 1)], String(i)]),
    ...pairsOf(rows)
      .map(([i, j]): IsingTerm => [
        entries[i * rows + j] + (takesBoth ? entries[j * rows + i] : 0),
        String(i),
        String(j),
      ])
      .filter(([coupling]) => coupling !== 0),
  ];
}

function noticeBothWays(terms: IsingTerm[], context: ReadContext): IsingTerm[] {
  const pairs = new Set(terms.map(([, ...ends]) => ends.sort().join()));
  if (pairs.size < terms.length)
    context.notice(
      'Some pairs are listed as both (i, j) and (j, i). The two couplings are added, as in dimod.',
    );
  return terms;
}

function realNumbers(value: Tree, name: string): number[] {
  const array = asArray(value, name);
  if (array.storage.im?.some((x) => x !== 0)) throw new InputError(`${name} holds complex numbers`);
  return array.head(Infinity);
}

/** The variables in a key such as "(0, 1)", "0-1" or "('a', 'b')". */
function namesIn(key: string): string[] {
  return (
    key
      .match(/[\p{L}\d_]+/gu)
      ?.filter((name) => !/^(?:np|int\d+)$/.test(name))
      .flatMap((name) => (/^\d+_\d+$/.test(name) ? name.split('_') : name)) ?? []
  );
}
