// What the columns of a table of samples are.
import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import { firstSites, formatSites, parseSites } from '../../../../src-shared/physics/sites.ts';
import { flagsText } from '../../../../src-shared/data/option-flags.ts';
import { Question, suggestRole } from '../advice/question.ts';
import type { Conventions } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { isSpin } from '../shots/bit-rows.ts';
import { listedBases } from '../shots/bases.ts';
import { isSerial, mayBeCounts, repeatOften } from '../table/count-evidence.ts';
import { namesCounts, NO_SPINS, roleNamed } from '../table/header-names.ts';
import { numberedHeaders } from '../table/table.ts';
import { NdArray } from '../tree/nd-array.ts';

const ROWS_LOOKED_AT = 500;

/** Headers such as `X0,Y1` give the basis, and numbers out of order, as in `q2,q1,q0`, the qubits. */
export function namedInHeaders(labels: readonly string[], context: ReadContext): Conventions {
  const matches = labels.map((label) => /^(\D*)(\d+)\D?$/.exec(label));
  if (labels.length === 0 || context.options.transpose) return {};
  if (!matches.every((match) => match !== null)) {
    context.notice(`The qubits are the columns ${listed(labels)}, in this order.`);
    return {};
  }
  const prefixes = matches.map(([, prefix]) => prefix.replace(/_$/, ''));
  const numbers = matches.map(([, , number]) => Number(number));
  const areLetters = prefixes.every((prefix) => /^[XYZ]$/.test(prefix));
  const areAlike = new Set(prefixes).size === 1;
  const conventions: Conventions = {};
  if (areLetters && areAlike && prefixes[0] !== 'Z' && !context.file.bases)
    context.notice(`If the headers name the basis, use --bases ${prefixes[0]}.`);
  if (areLetters && !areAlike)
    conventions.bases = listedBases('the headers', 1, () => prefixes.join(''));
  const { qubitOrder, bits } = context.options;
  const isOutOfOrder =
    numbers.some((number, k) => number < numbers[k - 1]) &&
    new Set(numbers).size === numbers.length;
  if (!(areLetters || areAlike) || !isOutOfOrder || qubitOrder || bits) return conventions;
  context.notice('The qubits are numbered by their headers.');
  return { ...conventions, sites: numbers, tool: { name: 'The table', order: 'left' } };
}

/** Which columns are spins and which is the count, where they are not all spins. */
export function sampleColumns(
  array: NdArray,
  headers: string[] | undefined,
  context: ReadContext,
): { spins: number[]; count?: number } | undefined {
  const [rows, width] = array.shape;
  const { columns: asked = {}, transpose, unpack } = context.options;
  if (transpose || unpack || width < 2) return undefined;
  const names = headers ?? numberedHeaders(width);
  const sampled = Math.min(rows, ROWS_LOOKED_AT);
  const cells = (column: number): number[] => array.at(column, 1).head(sampled);
  const holdsSpins = (column: number): boolean => {
    const given = cells(column).filter((value) => !Number.isNaN(value));
    return 2 * given.filter(isSpin).length > given.length;
  };
  const numbered = (name: string | number): number => {
    if (names[Number(name) - 1] !== undefined) return Number(name) - 1;
    throw new InputError(
      `there is no column ${quote(String(name))}; there are ${listed(names.map(quote), 15)}`,
    );
  };
  const find = (name: string): number =>
    names.includes(name) ? names.indexOf(name) : numbered(name);
  const isColumnName = (name: string | null | undefined): name is string =>
    !!name && (!!headers || /^[\d,-]+$/.test(name));
  const all = firstSites(width);
  // A title such as "Bell state, 200 shots" may pass for a header, so the numbers must bear a name out.
  const holdsNumbers = (column: number): boolean =>
    !cells(column).every(isSpin) || cells(column).every((value) => value === 1);
  const named = all.find((column) =>
    namesCounts(names[column])
      ? holdsNumbers(column) || rows <= 2 ** (width - 1)
      : roleNamed(names[column]) === 'shots' &&
        names[column] !== 'samples' &&
        holdsNumbers(column) &&
        !isSerial(cells(column)),
  );
  let count = isColumnName(asked.count)
    ? find(asked.count)
    : asked.count === null
      ? undefined
      : named;
  const picked = isColumnName(asked.bits)
    ? parseSites(asked.bits).map((number) => numbered(number))
    : undefined;
  const spinColumns = all.filter((column) => !NO_SPINS.test(names[column]) && holdsSpins(column));
  if (width <= 200) {
    const roles = count === undefined ? {} : { count: names[count] };
    context.preview.columns = { headers: names, roles, assignable: ['count'] };
  }
  context.offer('columns');
  if (count === undefined && !picked && asked.count !== null) {
    // One stray number among the spins is a fault to report, and a few make a column of another kind.
    const isOfAnotherKind = (column: number): boolean => {
      const strays = cells(column).filter((value) => !isSpin(value) && !Number.isNaN(value));
      return strays.length >= Math.max(2, sampled / 20) || areWholeCounts(array.at(column, 1));
    };
    const candidates = (headers ? all : [0, width - 1]).filter(
      (column) => !NO_SPINS.test(names[column]) && isOfAnotherKind(column),
    );
    const spins = spinColumns.filter((column) => !candidates.includes(column));
    const areOthersSpins =
      spins.length > 1 && (headers || spins.length === width - candidates.length);
    if (candidates.length > 0 && areOthersSpins)
      count = countColumn(array, candidates, spins, spinColumns, headers, context);
  }
  const isSpinColumn = (column: number): boolean =>
    column !== count && (!headers || spinColumns.includes(column));
  const spins = picked ?? all.filter(isSpinColumn);
  if (spins.length === width || spins.length === 0) return undefined;
  context.usedRoles.add('count').add('bits');
  const unused = all.filter((column) => column !== count && !spins.includes(column));
  if (unused.length > 0)
    context.notice(`Columns not used: ${listed(unused.map((column) => names[column]))}.`);
  return { spins, count };
}

/** A stray 2 among bits is a fault, and no count. */
function areWholeCounts(column: NdArray): boolean {
  const values = column.head(Infinity);
  const large = values.filter((value) => value > 1).length;
  return (
    large > 0 &&
    values.every((value) => Number.isInteger(value) && value >= (2 * large > values.length ? 0 : 1))
  );
}

/**
 * Takes a column as the count if it holds whole numbers beside rows that differ from each other.
 * Any other candidate is left out if it has a header to be named by, and is otherwise asked about.
 */
function countColumn(
  array: NdArray,
  candidates: readonly number[],
  spins: readonly number[],
  mostlySpins: readonly number[],
  headers: string[] | undefined,
  context: ReadContext,
): number | undefined {
  const rows = firstSites(Math.min(array.shape[0], ROWS_LOOKED_AT)).map((row) =>
    array.at(row).head(),
  );
  const numbersIn = (column: number): number[] => rows.map((row) => row[column]);
  const repeats = repeatOften(rows.map((row) => spins.map((column) => row[column]).join()));
  const rises = (column: number): boolean =>
    rows.length > 3 && rows.every((row, k) => k === 0 || row[column] > rows[k - 1][column]);
  const likely = candidates.filter(
    (column) => !repeats && !rises(column) && areWholeCounts(array.at(column, 1)),
  );
  const nameOfColumn = (column: number): string => headers?.[column] ?? String(column + 1);
  if (likely.length === 1) {
    context.notice(`Column ${nameOfColumn(likely[0])} is taken as the count of each row.`);
    if (context.preview.columns) context.preview.columns.roles.count = nameOfColumn(likely[0]);
    return likely[0];
  }
  const isDoubtful = (column: number): boolean => mostlySpins.includes(column);
  const weights = candidates.filter(
    (column) => !rises(column) && mayBeCounts(numbersIn(column), repeats),
  );
  if (headers && likely.length === 0 && !candidates.some(isDoubtful)) {
    for (const count of weights.map(nameOfColumn))
      context.notice(
        `If the column ${quote(count)} weights the rows, add ${flagsText({ columns: { count } })}.`,
      );
    return undefined;
  }
  const spinNumbers = formatSites(spins.map((column) => column + 1));
  const names = listed(candidates.map(nameOfColumn));
  throw new Question(
    `${candidates.length > 1 ? `the columns ${names} hold` : `column ${names} holds`} other numbers than the 0/1 or ±1 of samples`,
    [
      ...weights.map((column) => ({
        options: {
          columns: {
            count: nameOfColumn(column),
            ...(candidates.length > 1 && { bits: spinNumbers }),
          },
        },
        assumes: 'that column is the count or weight of each row',
      })),
      suggestRole('bits', spinNumbers, 'each row is one shot'),
    ],
  );
}
