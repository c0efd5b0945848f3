// Finds columns of numbers, with the headers above them, in text or in any container.
import { UNIT_ROLES } from '../../../src-shared/contract/curves.ts';
import { MAX_CURVE_COLUMNS } from '../../../src-shared/data/limits.ts';
import { counted } from '../../../src-shared/display.ts';
import { attempt } from '../../../src-shared/input-error.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { LineError } from '../readers/read-context.ts';
import { detectDelimiter, recordsOf, SPACES, splitRow } from '../readers/table/split-row.ts';
import { numberedHeaders, type Row } from '../readers/table/table.ts';
import { columnsTable, recordsTable } from '../readers/table/tree-table.ts';
import { isMissing } from '../readers/text/answers.ts';
import {
  commentText,
  hasContent,
  HEAD_LINES,
  type Line,
  linesOf,
  take,
} from '../readers/text/lines.ts';
import { looksNumeric } from '../readers/text/numbers.ts';
import { asArray, isVector, shapeOf } from '../readers/tree/as-array.ts';
import { Dict, type Entry, itemsOf, TextFile, type Tree } from '../readers/tree/tree.ts';
import { type Heading, headingOf, withoutLabel } from './headers.ts';
import { plainLetters, unitOf } from './units.ts';

/** Columns that may be of unequal length, as an Origin export's are. */
export interface Sheet {
  headers: string[];
  headings: Heading[];
  line: number;
  rows(): Row[];
  /** The cells of the first rows, which cost little to get. */
  head(): string[][];
  delimiter?: string;
  notices: string[];
}

/** Origin writes a long name, a unit and a comment above each column, and some exports a short name too. */
const MAX_HEADER_ROWS = 4;
const MAX_HEADER_LENGTH = 20_000;

export function sheetOf(root: Tree): Sheet | undefined {
  if (root instanceof TextFile) return root.experiment ? undefined : textSheet(root.text);
  const records = itemsOf(root).filter((item) => item instanceof Dict);
  if (records.length > 0 && records.length === itemsOf(root).length)
    return treeSheet(records[0].entries, () => recordsTable(records).rows);
  if (root instanceof Dict) {
    const columns = root.entries.filter(([, value]) => isVector(value));
    return treeSheet(columns, () => columnsTable(columns, root.line).rows);
  }
  const shape = shapeOf(root);
  if (shape?.length !== 2 || shape[1] > MAX_CURVE_COLUMNS) return undefined;
  const headers = numberedHeaders(shape[1]);
  const rows = (): Row[] => {
    const array = asArray(root, 'the array');
    return firstSites(shape[0]).map((row) => ({
      cells: array.at(row).head().map(String),
      line: 0,
    }));
  };
  return { headers, headings: headers.map(() => ({})), line: 0, rows, head: () => [], notices: [] };
}

function treeSheet(columns: readonly Entry[], rows: () => Iterable<Row>): Sheet | undefined {
  if (columns.length < 2 || columns.length > MAX_CURVE_COLUMNS) return undefined;
  const headers = columns.map(([{ text }]) => text);
  return {
    headers,
    headings: headers.map(headingOf),
    line: 0,
    rows: () => [...rows()],
    head: () => attempt(() => take(rows(), HEAD_LINES).map(({ cells }) => cells)) ?? [],
    notices: [],
  };
}

export function textSheet(text: string): Sheet | undefined {
  const lines = take(linesOf(text), HEAD_LINES).filter((line) => line.text.trim() !== '');
  const content = lines.filter((line) => hasContent(line.text));
  if (content.length === 0 || lines.some((line) => line.text.length > MAX_HEADER_LENGTH))
    return undefined;
  const declared = /^"?sep=([,;\t|])/i.exec(content[0].text)?.[1];
  const delimiter = declared ?? detectDelimiter(content);
  const cellsOf = (line: Line): string[] => attempt(() => splitRow(line, delimiter).cells) ?? [];
  const first = content.find((line) => isRowOfNumbers(cellsOf(line)));
  if (!first) return undefined;
  const body = content.filter(({ line }) => line >= first.line);
  const width = Math.max(
    ...body
      .map(cellsOf)
      .filter(isRowOfNumbers)
      .map(({ length }) => length),
  );
  if (width > MAX_CURVE_COLUMNS) return undefined;

  const above = lines
    .filter(({ line, text: row }) => line < first.line && /[\p{L}\d]/u.test(row))
    .slice(-MAX_HEADER_ROWS)
    .map((line) => ({ line: line.line, cells: headerCells(line, delimiter, width) }));
  const rolesIn = ({ cells }: Row): number =>
    cells.filter((cell) => headingOf(cell).role).length + +(cells.length === width) / 2;
  // A row of units such as "K, T" also reads as names, so the first of the best rows is the header.
  const header = above.find((row) => above.every((other) => rolesIn(other) <= rolesIn(row)));
  const linesUp =
    header && header.cells.length <= width + 1 && header.cells.length >= Math.min(width, 2);
  const isNamed =
    linesUp && (header.cells.length === width || (delimiter !== SPACES && rolesIn(header) >= 1));
  const below = isNamed ? above.filter(({ line }) => line > header.line) : [];
  const headers = numberedHeaders(width).map(
    (number, at) => (isNamed && header.cells[at]) || number,
  );
  const titles =
    content.filter(({ line }) => line < (isNamed ? header.line : first.line)).length - +!!declared;

  return {
    headers,
    headings: headingsUnder(
      headers.map((_, at) => (isNamed ? (header.cells[at] ?? '') : '')),
      below,
    ),
    line: isNamed ? header.line : first.line,
    delimiter,
    head: () => body.map(cellsOf),
    notices: [
      ...(titles > 0
        ? [
            `The ${titles > 1 ? `${titles} lines of text above the columns are` : 'line of text above the columns is'} not used.`,
          ]
        : []),
      // Such a line may be a remark, or the first measurement with a cell that is no number.
      ...below
        .filter(({ cells }) => cells.some(looksNumeric))
        .map(({ line }) => `Line ${line} mixes text with numbers, and is not read as data.`),
    ],
    rows: () =>
      [...recordsOf(text, first)]
        .map((line) => splitRow(line, delimiter))
        .filter(
          ({ cells }) =>
            !(isNamed && [header, ...below].some((row) => row.cells.join() === cells.join())),
        )
        .map((row) => checked(row, width, delimiter)),
  };
}

function isRowOfNumbers(cells: readonly string[]): boolean {
  const numbers = cells.filter(looksNumeric).length;
  return numbers >= 2 && numbers > cells.filter((cell) => !isMissing(cell)).length / 2;
}

/** Between spaces, a header such as `T (K)` is several words, so its cells are looked for in a few ways. */
function headerCells(line: Line, delimiter: string, width: number): string[] {
  const text = commentText(line.text) ?? line.text;
  const splitBy = (mark: string): string[] =>
    attempt(() => splitRow({ ...line, text }, mark).cells) ?? [];
  const ways = [
    ...(delimiter === SPACES ? [] : [splitBy(delimiter)]),
    ...['\t', ';', ','].map(splitBy),
    text.trim().split(/ {2,}/),
    text.match(/"[^"]*"|(?:[^\s([]|[([][^)\]]*[)\]])+(?: +[([][^)\]]*[)\]])?/g) ?? [],
    text.match(/[([][^)\]]*[)\]]|\S+/g) ?? [],
  ].map((cells) => cells.map((cell) => cell.replaceAll('"', '')));
  return delimiter !== SPACES && ways[0].length > 1
    ? ways[0]
    : (ways.find(({ length }) => length === width) ?? ways[0]);
}

/** The rows under a header give each column's unit, or the temperature or field that it was taken at. */
function headingsUnder(names: readonly string[], rows: readonly Row[]): Heading[] {
  const headings = names.map(headingOf);
  for (const { cells } of rows) {
    const texts = headings.map((_, at) => withoutLabel(plainLetters(cells[at] ?? '')));
    const units = texts.map(({ text }) => text.replace(/^[([]|[)\]]$/g, ''));
    const areUnits = units.some((unit) => UNIT_ROLES.some((role) => unitOf(unit, role)));
    headings.forEach((heading, at) => {
      heading.label ??= texts[at].label;
      if (areUnits && /\p{L}|%/u.test(units[at])) heading.unit ??= units[at];
    });
  }
  return headings;
}

function checked(row: Row, width: number, delimiter: string): Row {
  const { length } = row.cells;
  // Between spaces an empty cell cannot be seen, so nothing says which columns a short row fills.
  if (length > width || (length < width && delimiter === SPACES))
    throw new LineError(row.line, `the row has ${counted(length, 'cell')} for ${width} columns`);
  return row;
}
