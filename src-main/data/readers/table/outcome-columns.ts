// Where a table keeps its outcomes.
import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import { quote } from '../../../../src-shared/input-error.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import type { ReadContext } from '../read-context.ts';
import { isSpin } from '../shots/bit-rows.ts';
import { looksLikeBasis, looksLikeOutcome } from '../shots/outcomes.ts';
import { answerAsBit, areAnswers, isMissing } from '../text/answers.ts';
import { looksNumeric } from '../text/numbers.ts';
import type { Columns } from './columns.ts';
import { NO_SPINS, roleNamed } from './header-names.ts';
import { COUNTS_IN_A_CELL } from './table.ts';

const OUTCOME_PREFIX = /^(?:counts?|n|p)[_ ]?(?=[01]+$)/i;

export type OutcomeColumns =
  /** In the column with the role `bits`. */
  | { layout: 'long' }
  /** Each column is headed by the outcome that it counts. */
  | { layout: 'wide'; columns: number[]; outcomes: string[] }
  /** Each cell of the column with the role `count` is a dictionary. */
  | { layout: 'dictionaries' }
  /** Each column is headed by a basis, and counts the outcome in the column with the role `bits`. */
  | { layout: 'bases'; columns: number[] }
  /** One column for each qubit, and perhaps one for its letter. A bare table has no bases at all. */
  | { layout: 'spins'; columns: number[]; letters: number[]; isBare?: boolean };

/** Undefined unless the table is one of counts or shots. */
export function findOutcomes(columns: Columns, context: ReadContext): OutcomeColumns | undefined {
  const hasBases = basisCandidates(columns).length > 0 || !!context.file.bases;
  const holdsCounts = (column: number): boolean =>
    columns.mostly(column, (cell) => COUNTS_IN_A_CELL.test(cell));
  const given = columns.get('count');
  if (
    given === undefined
      ? columns.choose('count', columns.free(holdsCounts)) !== undefined
      : holdsCounts(given)
  )
    return { layout: 'dictionaries' };
  const bare = bareSpinColumns(columns);
  if (bare.length > 0) return { layout: 'spins', columns: bare, letters: [], isBare: true };
  const wide = wideColumns(columns);
  const letters =
    columns.get('basis') === undefined
      ? columns.free((column) => columns.sample(column).every((cell) => /^[XYZ]$/i.test(cell)))
      : [];
  const spins = spinColumns(columns, letters.length);
  if (
    wide.length > 0 &&
    (hasBases || headerOf(columns, wide[0]).length > 1) &&
    wide.join() !== spins.join()
  ) {
    checkOutcomeHeaders(columns, wide);
    return {
      layout: 'wide',
      columns: wide,
      outcomes: wide.map((column) => headerOf(columns, column)),
    };
  }
  if (spins.length > 0)
    return {
      layout: 'spins',
      columns: spins,
      letters: letters.length === spins.length ? letters : [],
    };
  const byBasis = columns.free((column) => /^[XYZ]+$/.test(columns.table.headers[column]));
  const outcomes = [...columns.named('bits'), ...columns.holding(looksLikeOutcome)].filter(
    (column) => !byBasis.includes(column),
  );
  const fitsHeaders = (column: number): boolean =>
    columns.mostly(column, ({ length }) => length <= columns.table.headers[byBasis[0]].length);
  const isWide =
    byBasis.length > 1 &&
    (columns.table.headers[byBasis[0]].length > 1 || columns.named('bits').length > 0);
  if (isWide && columns.choose('bits', outcomes.filter(fitsHeaders).slice(0, 1)) !== undefined)
    return { layout: 'bases', columns: byBasis };
  return chooseBitsColumn(columns) ? { layout: 'long' } : undefined;
}

/** With a `width`, those whose letters are as many. */
export function basisCandidates(columns: Columns, width?: number): number[] {
  const chosen = columns.get('basis');
  if (chosen !== undefined) return [chosen];
  const named = [columns.named('basis'), columns.named('term')].find((found) => found.length > 0);
  const found = named ?? columns.holding(looksLikeBasis);
  const fitting = found.filter((column) =>
    columns.mostly(column, ({ length }) => length === width),
  );
  return fitting.length > 0 ? fitting : found;
}

function wideColumns(columns: Columns): number[] {
  if (!columns.table.named || columns.get('bits') !== undefined) return [];
  const found = columns.free((column) => looksLikeOutcome(headerOf(columns, column)));
  const holdsCounts = (column: number): boolean =>
    columns.sample(column).every((cell) => !looksLikeBasis(cell));
  return found.length >= 2 && found.every(holdsCounts) ? found : [];
}

/** The columns that hold a bit, a spin or an answer in each row, where the cell is not missing. */
function sampleColumns(columns: Columns): number[] {
  return columns.free((column) => {
    const cells = columns.sample(column).filter((cell) => !isMissing(cell));
    const role = roleNamed(columns.table.headers[column]);
    if (areAnswers(cells)) return true;
    // A stray entry must be refused later, and must not make a qubit vanish here.
    const strays = cells.filter(
      (cell) => !isSpin(Number(answerAsBit(cell))) || /^[01]{2}/.test(cell),
    );
    // A column of capital Ys is a basis.
    return (
      !role &&
      !columns.isIndex(column) &&
      cells.some((cell) => cell !== 'Y') &&
      10 * strays.length < cells.length
    );
  });
}

/** Samples in a table that has no terms, bases or bit strings, though it may have columns of labels. */
function bareSpinColumns(columns: Columns): number[] {
  const { headers, named } = columns.table;
  const found = sampleColumns(columns);
  const answers = found.filter((column) => areAnswers(columns.sample(column)));
  const isLabel = (cell: string): boolean =>
    looksLikeTerm(cell) || (cell.length > 1 && looksLikeOutcome(cell) && !/^1[01]$/.test(cell));
  const hasRole = (role: ColumnRole): boolean =>
    columns.get(role) !== undefined ||
    columns.named(role).some((column) => !found.includes(column));
  const isOtherTable =
    (['term', 'basis', 'bits'] as const).some(hasRole) ||
    columns.free((column) => !found.includes(column) && columns.mostly(column, isLabel)).length >
      0 ||
    (named && found.some((column) => /^[01]{2,}$/.test(headerOf(columns, column))));
  if (isOtherTable || (found.length < 2 && answers.length === 0)) return [];
  // Beside answers in words, a column of 0s and 1s is a flag or a label.
  return answers.length > 1
    ? found.filter((column) => !columns.mostly(column, looksNumeric))
    : found.filter((column) => !NO_SPINS.test(headers[column]));
}

/** Beside a basis, as many columns of 0/1 or ±1 as it has letters. */
function spinColumns(columns: Columns, letterColumns: number): number[] {
  const [basis] = basisCandidates(columns);
  if (basis === undefined || columns.get('bits') !== undefined) return [];
  const found = sampleColumns(columns);
  const areCounted =
    columns.table.named && found.some((column) => /^[01]{2,}$/.test(headerOf(columns, column)));
  const letters = letterColumns > 1 ? 'Z'.repeat(letterColumns) : columns.sample(basis)[0];
  return found.length > 1 &&
    /^[XYZ]+$/i.test(letters) &&
    found.length === letters.length &&
    !areCounted
    ? found
    : [];
}

/** Gives the role `bits` to a column of outcomes, if the table is a long one of counts. */
function chooseBitsColumn(columns: Columns): boolean {
  if (columns.choose('bits', columns.named('bits')) !== undefined) return true;
  const hasRole = (role: ColumnRole): boolean =>
    columns.get(role) !== undefined || columns.named(role).length > 0;
  if (hasRole('value') || hasRole('mu')) return false;
  const { named, head, headers } = columns.table;
  const isOneBit = headers[0].endsWith('[1]');
  const [basis] = basisCandidates(columns);
  const fits = (column: number): boolean => {
    const cells = columns.sample(column);
    if (
      named &&
      (hasRole('count') || hasRole('basis') || (hasRole('shots') && basis === undefined))
    )
      return true;
    if (named && basis !== undefined) return false;
    const width = basis === undefined ? cells[0].length : columns.sample(basis)[0].length;
    const next = head.map((row) => row.cells[column + 1] ?? '');
    const countsFollow =
      next.every(looksNumeric) && next.some((cell) => Number(cell) > 1 && /[2-9]/.test(cell));
    const isFull = cells.some((cell) => cell.length >= width && looksLikeOutcome(cell));
    const given = cells.filter((cell) => !isMissing(cell));
    const areBitStrings =
      given.every((cell) => cell.length === given[0].length && /^[01?]{2,}$/.test(cell)) &&
      (new Set(given).size > 1 || given[0].startsWith('0'));
    return basis === undefined
      ? areBitStrings || (column === 0 && countsFollow && (width > 1 || isOneBit))
      : isFull && (width > 1 || countsFollow);
  };
  const candidates = columns
    .holding(looksLikeOutcome)
    .filter((at) => (isOneBit || !columns.isIndex(at)) && fits(at));
  // Beside bit strings, a column of single bits is a flag.
  const strings = candidates.filter((column) =>
    columns.sample(column).some(({ length }) => length > 1),
  );
  const likely = strings.length > 0 && basis === undefined ? strings : candidates;
  return columns.choose('bits', named ? likely : likely.slice(0, 1)) !== undefined;
}

/** A column of counts under a damaged header must not be passed over as a remark. */
function checkOutcomeHeaders(columns: Columns, wide: number[]): void {
  const { headers } = columns.table;
  const isAmong = (column: number): boolean => column > wide[0] && column < wide[wide.length - 1];
  const [odd] = columns.free(
    (column) =>
      !wide.includes(column) &&
      (looksNumeric(headers[column]) || (isAmong(column) && columns.mostly(column, looksNumeric))),
  );
  if (odd === undefined) return;
  throw columns.fault(
    `the header ${quote(headers[odd])} of column ${odd + 1} is not a string of 0s and 1s`,
  );
}

function headerOf(columns: Columns, column: number): string {
  return columns.table.headers[column].replace(OUTCOME_PREFIX, '');
}
