import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { flagsText } from '../../../../src-shared/data/option-flags.ts';
import { parseLiteral } from '../containers/literal.ts';
import { atLine, QISKIT } from '../read-context.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { namedInHeaders } from '../recognisers/sample-columns.ts';
import { BASES_OF_SETS } from '../shots/bases.ts';
import { isSpin } from '../shots/bit-rows.ts';
import { areDecimal, isQiskitOutcome, readBasis, readOutcome } from '../shots/outcomes.ts';
import { givenBases } from '../shots/read-shots.ts';
import { ShotTally } from '../shots/shot-tally.ts';
import { answerAsBit, areAnswers, isMissing } from '../text/answers.ts';
import { cellOf, Dict } from '../tree/tree.ts';
import type { Columns } from './columns.ts';
import { chooseCountColumn } from './count-column.ts';
import { basisCandidates } from './outcome-columns.ts';
import type { OutcomeColumns } from './outcome-columns.ts';
import type { Row } from './table.ts';

/** Outcomes under a header such as `c[2]` are those of a classical register. */
const OPEN_QASM: Tool = { name: 'OpenQASM', order: 'right' };

/** With its basis, where that is not in the one column with that role. */
type CountedOutcome = [outcome: string, count: string, basis?: string];

/** Reads counts or shots, with bases from a column or from outside the file. */
export function readCountsTable(
  columns: Columns,
  found: OutcomeColumns,
  context: ReadContext,
): FileContent {
  const { source, headers, head } = columns.table;
  const { layout } = found;
  context.preview.format =
    layout === 'spins' && found.isBare
      ? `Classical samples (${source})`
      : `Counts per basis, ${'columns' in found && layout !== 'spins' ? 'wide' : 'long'} (${source})`;
  const spreadsCounts = layout === 'wide' || layout === 'bases';
  const spreadsBases = layout === 'bases' || (layout === 'spins' && found.letters.length > 0);
  columns.accept('shots');
  if (!spreadsBases) columns.accept('basis');
  if (!spreadsCounts) columns.accept('count');
  if (layout === 'long' || layout === 'bases') columns.accept('bits');
  if (layout === 'spins') for (const column of found.letters) columns.use(column);
  if ('columns' in found) for (const column of found.columns) columns.use(column);
  if (layout === 'spins' && found.columns.some((column) => areAnswers(columns.sample(column))))
    context.notice('Yes or true is taken as the bit 1, and no or false as the bit 0.');
  const outcomesOf = outcomeReader(columns, found, context);
  const firstOutcomes = head.flatMap((row) =>
    atLine(row.line, () => outcomesOf(row)).map(([outcome]) => outcome),
  );
  const hasBasis =
    spreadsBases ||
    columns.choose('basis', basisCandidates(columns, firstOutcomes[0]?.length)) !== undefined;
  const isNamedBySite = layout === 'spins' && found.isBare && columns.table.named;
  const inHeaders = isNamedBySite
    ? namedInHeaders(
        found.columns.map((column) => headers[column]),
        context,
      )
    : {};
  const bases = hasBasis ? undefined : (inHeaders.bases ?? givenBases(context));
  const countColumns = spreadsCounts
    ? found.columns
    : layout === 'dictionaries'
      ? []
      : chooseCountColumn(columns, layout !== 'spins' || hasBasis, context);
  const numbers = columns.numbers(countColumns);
  const shots = chooseShotsColumn(columns, countColumns, context);
  const rowsAreSettings = layout === 'wide' || layout === 'dictionaries';
  if (rowsAreSettings && !hasBasis && !bases && head.length > 1)
    throw columns.fault(
      'each row holds a set of outcomes, and no column their bases',
      BASES_OF_SETS,
    );

  const isRegister = /^\w+\[\d+\]$/.test(headers[columns.get('bits') ?? -1] ?? '');
  const tally = new ShotTally(
    context,
    firstOutcomes.some(isQiskitOutcome) ? QISKIT : isRegister ? OPEN_QASM : inHeaders.tool,
    inHeaders.sites,
  );
  const decimal =
    context.options.unpack === 'integers' ||
    (layout === 'dictionaries' && areDecimal(firstOutcomes));
  if (decimal) context.offer('unpack');
  const restoreZeros =
    (hasBasis || !!bases) && !decimal && !context.options.bits && lostLeadingZeros(firstOutcomes);
  if (restoreZeros)
    context.notice(
      'Outcomes have lost their leading zeros, as in a spreadsheet; they are put back.',
    );
  const needsWidth =
    decimal || restoreZeros || firstOutcomes.some((outcome) => /^0[xb]/i.test(outcome));
  const givenWidth = needsWidth
    ? (context.options.width ?? bases?.width(rowsAreSettings ? head.length : 1))
    : undefined;
  for (const column of context.options.where ? [] : columns.free((at) => isLoading(columns, at)))
    context.notice(
      `To drop shots that began with an empty site, add ${flagsText({ where: { column: columns.name(column), equals: '1'.repeat(firstOutcomes[0].length) } })}.`,
    );
  const isOrdered = !rowsAreSettings && columns.get('count') === undefined;
  if (isOrdered) context.offer('block');
  const block = isOrdered ? context.options.block : undefined;
  let rows = 0;

  function readRow(row: Row): void {
    const scale =
      shots === undefined ? 1 : numbers.count(columns.cell(row, 'shots'), 'number of shots');
    for (const [outcome, count, basis = columns.cell(row, 'basis')] of outcomesOf(row)) {
      const letters = hasBasis ? readBasis(basis) : undefined;
      const width = givenWidth ?? letters?.length;
      const read =
        layout === 'spins'
          ? spinBits(outcome, tally)
          : readOutcome(outcome, { width, decimal, examples: firstOutcomes }, context);
      const bits = restoreZeros ? read.padStart(width ?? 0, '0') : read;
      const length = bases?.length(bits.length) ?? 1;
      if (length > 1 && rows >= length)
        throw new InputError(
          `${bases?.source} gives only ${length} bases, and there are more rows`,
        );
      tally.add(
        letters ?? bases?.at(length > 1 ? rows : 0, bits.length),
        bits,
        scale * numbers.count(count, 'count'),
        block && Math.floor(rows / block),
      );
    }
    rows++;
  }
  const lacksEntry = layout === 'spins' ? missingSpinTest(columns, found.columns) : undefined;
  for (const row of columns.rows(lacksEntry)) atLine(row.line, () => readRow(row));
  const length = bases?.length(tally.width) ?? 1;
  if (length > rows)
    throw new InputError(
      `${bases?.source} gives ${length} bases, but the table has ${counted(rows, 'row')}`,
    );
  noticePooling(columns, context);
  return tally.finish(layout === 'spins' ? undefined : 'bits');
}

function outcomeReader(
  columns: Columns,
  found: OutcomeColumns,
  context: ReadContext,
): (row: Row) => CountedOutcome[] {
  const countOf = (row: Row): string =>
    columns.get('count') === undefined ? '1' : columns.cell(row, 'count');
  switch (found.layout) {
    case 'long':
      return (row) => [[columns.cell(row, 'bits'), countOf(row)]];
    case 'spins':
      return (row) => {
        const cells = (columns: number[]): string =>
          columns.map((column) => row.cells[column]).join();
        return [[cells(found.columns), countOf(row), cells(found.letters) || undefined]];
      };
    case 'bases':
      return (row) =>
        found.columns.map((column) => [
          columns.cell(row, 'bits'),
          row.cells[column] || '0',
          columns.table.headers[column],
        ]);
    case 'wide':
      return ({ cells, emptyAtEnd = Infinity }) => {
        if (cells.length + emptyAtEnd <= found.columns[found.columns.length - 1])
          throw new InputError(
            `the row has ${cells.length + emptyAtEnd} cells for ${columns.table.headers.length} columns`,
          );
        return found.columns.map((column, at) => [found.outcomes[at], cells[column] || '0']);
      };
    case 'dictionaries':
      return (row) => {
        const counts = parseLiteral({ text: countOf(row), line: row.line }, context);
        if (counts instanceof Dict)
          return counts.entries.map(([{ text }, count]) => [text.trim(), cellOf(count)]);
        throw new InputError(`${quote(countOf(row))} is not a dictionary of counts`);
      };
  }
}

/** Among spins of ±1, a 0 is a missing entry too. */
function missingSpinTest(columns: Columns, spins: readonly number[]): (row: Row) => boolean {
  const areSigned = spins.some((column) =>
    columns.sample(column).some((cell) => Number(cell) === -1),
  );
  return ({ cells }) =>
    spins.some(
      (column) => isMissing(cells[column] ?? '') || (areSigned && Number(cells[column]) === 0),
    );
}

/** Writes 1 for each 1 and 0 for the rest, and tells the tally whether the rest were 0 or −1. */
function spinBits(cells: string, tally: ShotTally): string {
  const bits = cells.split(',').map((cell) => {
    const isDigit = cell === '0' || cell === '1';
    if (!isDigit && isMissing(cell))
      throw new InputError(`an entry is missing${cell && `: ${quote(cell)}`}`);
    const value = Number(isDigit ? cell : answerAsBit(cell));
    if (!isSpin(value) || (!isDigit && /^[01]{2}/.test(cell)))
      throw new InputError(`${quote(cell)} is not a sample; samples are 0/1 or ±1`);
    if (value !== 1 || cell === '+1') tally.settle(value === 0 ? 'bits' : 'spins');
    return value === 1 ? '1' : '0';
  });
  return bits.join('');
}

/** Which sites of an atom array were filled before the shot. */
function isLoading(columns: Columns, column: number): boolean {
  return /^pre_?sequence$/i.test(columns.table.headers[column]);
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
      `Rows are pooled whatever their ${quote(name)} (${groups.slice(0, 2).join(', ')}, …). To keep one, use ${flagsText({ where: { column: name, equals: groups[0] } })}.`,
    );
  }
  columns.noticeUnused();
}
