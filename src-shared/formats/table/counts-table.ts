import type { ColumnRole, FileContent } from '../../contract/reading.ts';
import { InputError, quote } from '../../input-error.ts';
import { atLine, QISKIT } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import {
  isQiskitOutcome,
  looksLikeBasis,
  looksLikeOutcome,
  readBasis,
  readOutcome,
} from '../shots/outcomes.ts';
import { ShotTally } from '../shots/shot-tally.ts';
import { looksNumeric } from '../text/numbers.ts';
import type { Columns } from './columns.ts';
import type { Row } from './table.ts';
import { numberColumns } from './values-table.ts';

const OUTCOME_PREFIX = /^(?:counts?|n|p)[_ ]?(?=[01]+$)/i;

/** The columns of a wide table, each headed by the outcome that it counts. */
export function outcomeColumns(columns: Columns): number[] {
  if (!columns.table.named || columns.get('bits') !== undefined) return [];
  const found = columns.free((column) => looksLikeOutcome(outcomeHeader(columns, column)));
  const holdsCounts = (column: number): boolean =>
    columns.sample(column).every((cell) => !looksLikeBasis(cell));
  return found.length >= 2 && found.every(holdsCounts) && basisCandidates(columns).length > 0
    ? found
    : [];
}

/** Gives the role `bits` to a column of outcomes, if the table is a long one of counts. */
export function chooseBitsColumn(columns: Columns): boolean {
  if (columns.choose('bits', columns.named('bits')) !== undefined) return true;
  const hasRole = (role: ColumnRole): boolean =>
    columns.get(role) !== undefined || columns.named(role).length > 0;
  if (hasRole('value') || hasRole('mu')) return false;
  const { named, head } = columns.table;
  const [basis] = basisCandidates(columns);
  const fits = (column: number): boolean => {
    const cells = columns.sample(column);
    if (named)
      return hasRole('count') || hasRole('basis') || (hasRole('shots') && basis === undefined);
    const width = basis === undefined ? cells[0].length : columns.sample(basis)[0].length;
    const next = head.map((row) => row.cells[column + 1] ?? '');
    const countsFollow =
      next.every(looksNumeric) && next.some((cell) => Number(cell) > 1 && /[2-9]/.test(cell));
    const isFull = cells.some((cell) => cell.length >= width && looksLikeOutcome(cell));
    return basis === undefined
      ? column === 0 && countsFollow && width > 1
      : isFull && (width > 1 || countsFollow);
  };
  const candidates = columns
    .holding(looksLikeOutcome)
    .filter((at) => !columns.isIndex(at) && fits(at));
  return columns.choose('bits', named ? candidates : candidates.slice(0, 1)) !== undefined;
}

/** Reads counts, long (`basis,bits,count`) or, given its `wide` columns, one column an outcome. */
export function readCountsTable(
  columns: Columns,
  wide: number[],
  context: ReadContext,
): FileContent {
  const { source, headers } = columns.table;
  context.preview.format = `Counts per basis, ${wide.length > 0 ? 'wide' : 'long'} (${source})`;
  for (const column of wide) columns.use(column);
  checkOutcomeHeaders(columns, wide);
  const hasBasis = columns.choose('basis', basisCandidates(columns)) !== undefined;
  const counted = wide.length > 0 ? wide : chooseCountColumn(columns, context);
  const numbers = columns.numbers(counted);
  const shots = chooseShotsColumn(columns, counted, context);
  const wideOutcomes = wide.map((column) => outcomeHeader(columns, column));
  const firstOutcomes = wide.length > 0 ? wideOutcomes : columns.sample(columns.get('bits') ?? 0);
  const tally = new ShotTally(context, firstOutcomes.some(isQiskitOutcome) ? QISKIT : undefined);
  const restoreZeros = hasBasis && !context.options.bits && lostLeadingZeros(firstOutcomes);
  if (restoreZeros)
    context.notice(
      'Outcomes have lost their leading zeros, as in a spreadsheet; they are put back.',
    );

  function readRow(row: Row): void {
    const basis = hasBasis ? readBasis(columns.cell(row, 'basis')) : undefined;
    const scale =
      shots === undefined ? 1 : numbers.count(columns.cell(row, 'shots'), 'number of shots');
    const add = (outcome: string, count: string): void => {
      const bits = readOutcome(outcome, basis, context);
      tally.add(
        basis,
        restoreZeros ? bits.padStart(basis?.length ?? 0, '0') : bits,
        scale * numbers.count(count, 'count'),
      );
    };
    if (wide.length === 0)
      return add(columns.cell(row, 'bits'), counted.length > 0 ? columns.cell(row, 'count') : '1');
    const width = row.cells.length + (row.emptyAtEnd ?? Infinity);
    if (width <= wide[wide.length - 1]) {
      throw new InputError(`the row has ${width} cells for ${headers.length} columns`);
    }
    wide.forEach((column, index) => add(wideOutcomes[index], row.cells[column] || '0'));
  }
  for (const row of columns.rows()) atLine(row.line, () => readRow(row));
  noticePooling(columns, context);
  return tally.finish('bits');
}

/** A column of counts under a damaged header must not be passed over as a remark. */
function checkOutcomeHeaders(columns: Columns, wide: number[]): void {
  if (wide.length === 0) return;
  const { headers } = columns.table;
  const isAmong = (column: number): boolean => column > wide[0] && column < wide[wide.length - 1];
  const [odd] = columns.free(
    (column) =>
      looksNumeric(headers[column]) || (isAmong(column) && columns.mostly(column, looksNumeric)),
  );
  if (odd === undefined) return;
  throw columns.fault(
    `the header ${quote(headers[odd])} of column ${odd + 1} is not a string of 0s and 1s`,
  );
}

function outcomeHeader(columns: Columns, column: number): string {
  return columns.table.headers[column].replace(OUTCOME_PREFIX, '');
}

function basisCandidates(columns: Columns): number[] {
  const chosen = columns.get('basis');
  if (chosen !== undefined) return [chosen];
  const named = [columns.named('basis'), columns.named('term')].find((found) => found.length > 0);
  return named ?? columns.holding(looksLikeBasis);
}

function chooseCountColumn(columns: Columns, context: ReadContext): number[] {
  const named = (['count', 'shots', 'value', 'mu'] as const).map((role) => columns.named(role));
  const isSerial = (column: number): boolean =>
    /^(?:shot|sample|index|id)$/i.test(columns.table.headers[column]);
  const count = columns.choose(
    'count',
    named.find((found) => found.length > 0) ??
      numberColumns(columns).filter((column) => !isSerial(column)),
  );
  if (count === undefined) context.notice('There is no column of counts, so each row is one shot.');
  else if (columns.table.named && named[0].length === 0 && !context.options.columns?.count) {
    context.notice(`The column ${quote(columns.name(count))} is taken as the count.`);
  }
  return count === undefined ? [] : [count];
}

/** Frequencies beside a column of shots are turned into counts. */
function chooseShotsColumn(
  columns: Columns,
  counted: number[],
  context: ReadContext,
): number | undefined {
  const sizes = counted.flatMap((column) =>
    columns.sample(column).map((cell) => Number(cell.replace(',', '.'))),
  );
  const areFrequencies =
    sizes.every((size) => size < 1.5) && sizes.some((size) => !Number.isInteger(size));
  const shots = columns.choose('shots', areFrequencies ? columns.named('shots') : []);
  if (shots !== undefined)
    context.notice(`The frequencies are multiplied by the column ${quote(columns.name(shots))}.`);
  return shots;
}

function lostLeadingZeros(outcomes: string[]): boolean {
  return (
    outcomes.every((bits) => /^(?:0|1[01]*)$/.test(bits)) &&
    new Set(outcomes.map(({ length }) => length)).size > 1
  );
}

/** A column that sets rows apart, such as the prepared state, is summed over unless one is picked. */
function noticePooling(columns: Columns, context: ReadContext): void {
  for (const column of columns.free((at) => !columns.isIndex(at))) {
    const groups = [...new Set(columns.sample(column))];
    if (groups.length < 2 || groups.length === columns.table.head.length) continue;
    const name = columns.name(column);
    columns.use(column);
    context.notice(
      `Rows are pooled whatever their ${quote(name)} (${groups.slice(0, 2).join(', ')}, …). To keep one, use --where ${name}=${groups[0]}.`,
    );
  }
  columns.noticeUnused();
}
