import { listed, quote } from '../../../../src-shared/input-error.ts';
import { suggestRole } from '../advice/question.ts';
import type { ReadContext } from '../read-context.ts';
import type { Columns } from './columns.ts';
import { isSerial, mayBeCounts, repeatOften } from './count-evidence.ts';
import { numberColumns } from './values-table.ts';

const NAMES_NO_COUNT = /^(?:shot|sample|index|id|pre_?sequence)$/i;
const MAY_NAME_A_COUNT = /^(?:n|num|number|hits|times|events|total|p|prob|w)$/i;
const EACH_ROW_A_SHOT = suggestRole('count', null, 'each row is one shot');

/**
 * Chooses the column that counts the outcome of each row, or none if each row is one shot.
 * Unless `mayBeUnnamed`, only a column whose header says so can be the count.
 */
export function chooseCountColumn(
  columns: Columns,
  mayBeUnnamed: boolean,
  context: ReadContext,
): number[] {
  const numbersIn = (column: number): number[] =>
    columns.sample(column).map((cell) => Number(cell.replace(/[, ']/g, '')));
  const given = columns.get('count');
  if (given !== undefined && isSerial(numbersIn(given)))
    context.notice(
      `The column ${quote(columns.name(given))} goes up in steps of 1, as the number of a shot does, but is taken as the count as asked.`,
    );
  const count = columns.isOpen('count')
    ? likelyCount(columns, numbersIn, mayBeUnnamed, context)
    : given;
  if (count === undefined) context.notice('There is no column of counts, so each row is one shot.');
  return count === undefined ? [] : [count];
}

function likelyCount(
  columns: Columns,
  numbersIn: (column: number) => number[],
  mayBeUnnamed: boolean,
  context: ReadContext,
): number | undefined {
  const { headers, head, named } = columns.table;
  const byHeader = (['count', 'shots', 'value', 'mu'] as const).map((role) => columns.named(role));
  const unnamed = numberColumns(columns).filter((column) => !NAMES_NO_COUNT.test(headers[column]));
  const numeric = [...byHeader.flat(), ...numberColumns(columns)];
  const repeats =
    head.length >= 8 &&
    repeatOften(
      head.map(({ cells }) =>
        cells.filter((_, at) => !numeric.includes(at) && !columns.isIndex(at)).join(),
      ),
    );
  const isNamedCount = (column: number): boolean => byHeader[0].includes(column);
  const isPlausible = (column: number): boolean =>
    isNamedCount(column) || mayBeCounts(numbersIn(column), repeats);
  const candidates =
    [...byHeader, mayBeUnnamed ? unnamed : []]
      .map((found) => found.filter(isPlausible))
      .find(({ length }) => length > 0) ?? [];
  if (candidates.length === 0) return undefined;
  const [first] = candidates;
  const numbers = numbersIn(first);
  const isVouchedFor = isNamedCount(first)
    ? !isSerial(numbers)
    : numbers.every((number) => number === 1) ||
      (named
        ? MAY_NAME_A_COUNT.test(headers[first]) ||
          (byHeader.flat().includes(first) && !columns.isConstant(first))
        : numbers.every(Number.isInteger));
  if (candidates.length > 1 || (repeats && !isVouchedFor)) {
    const varyingFirst = candidates.toSorted(
      (a, b) => Number(columns.isConstant(a)) - Number(columns.isConstant(b)),
    );
    const names = listed(varyingFirst.map((column) => quote(columns.name(column))));
    const asCounts = columns.suggest('count', varyingFirst);
    throw columns.fault(
      candidates.length > 1
        ? `more than one column could be the count: ${names}`
        : `the column ${names} could be the count, but the outcomes repeat as single shots do`,
      repeats && !numbers.every((number) => number <= 1)
        ? [EACH_ROW_A_SHOT, ...asCounts]
        : [...asCounts, EACH_ROW_A_SHOT],
    );
  }
  if (!isNamedCount(first) && (named || numeric.length > 1))
    context.notice(
      `The column ${quote(columns.name(first))} is taken as the count; --column count= leaves it out.`,
    );
  return columns.choose('count', candidates);
}
