import { LineError } from '../read-context.ts';
import { repeatOften } from '../table/count-evidence.ts';
import { namesCounts, roleNamed } from '../table/header-names.ts';
import { isMissing } from '../text/answers.ts';
import { commentAbove, contentLines, HEAD_LINES, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { firstContent } from '../text/opening.ts';
import { NdArray } from '../tree/nd-array.ts';
import type { TextFile } from '../tree/tree.ts';
import { BITS, cellsOf, GridReader, NUMBER } from './grid-reader.ts';
import type { Layout } from './grid-reader.ts';

const INDEX_HEADER = /^\s*(?:""|"?(?:shot|sample|index|id)"?)?[,;\t]/i;
/** Commas that cannot be what parts the columns. */
const DECIMAL_COMMAS = /^(?:\s*[-+]?\d(?:,\d+(?:e[-+]?\d+)?)?(?=\s|$))+\s*$/i;

/** A text of numbers alone, in rows of one length. A string of bits gives a column for each. */
export interface Grid {
  array: NdArray;
  headers: string[] | undefined;
  titles: Line[];
  /** Some 1 was written as +1. */
  signed: boolean;
  holdsBitStrings: boolean;
}

const grids = new WeakMap<TextFile, Grid | undefined>();

export function numberGrid(file: TextFile): Grid | undefined {
  if (!grids.has(file)) grids.set(file, file.experiment ? undefined : findGrid(file.text));
  return grids.get(file);
}

function findGrid(text: string): Grid | undefined {
  const head = take(contentLines(text, firstContent(text)), HEAD_LINES);
  // In `,0,1` the first entry is missing, unless row numbers stand below it as pandas writes them.
  const lacksIndex = repeatOften(head.map((line) => line.text.split(/[,;\t]/, 1)[0]));
  const lacksFirstEntry = (line: string): boolean =>
    lacksIndex &&
    /^[\s"]*[,;\t]/.test(line) &&
    /[,;\t][ "]*-?[01]"?(?:[,;\t]|$)/.test(line) &&
    !/[,;\t][ "]*2/.test(line);
  const start = head.findIndex(
    ({ text: line }, at) =>
      !isHeading(line) || isSpoiltRow(line, head[at + 1]?.text) || lacksFirstEntry(line),
  );
  // A line that ends in a sign is no title: a sum goes on below it.
  if (start < 0 || /[XYZ]\S*\s*[-+]\s*$/.test(head[start - 1]?.text ?? '')) return undefined;
  const header = head[start - 1]?.text ?? '';
  const body = head.slice(start).map((line) => line.text.slice(0, 2000));
  const layout: Layout = {
    hasIndex: INDEX_HEADER.test(header) && body[0].split(/[,;\t]/)[0].trim() !== '',
    decimalComma:
      body.length > 2 &&
      !body.every((row) => /^[01],[01]{2,}\s*$/.test(row)) &&
      body.every((row) => DECIMAL_COMMAS.test(row)) &&
      body.some((row) => /,\d{2}|,\d+\s+\S/.test(row)),
  };
  // Polarisations or bases at the head of each row are no index.
  if (layout.hasIndex && body.every((row) => /^\W*[HVDARLXYZI]+\W/.test(row))) return undefined;
  const rows = body.map((row) => cellsOf(row, layout));
  layout.filled = filledColumns(head.slice(start), layout);
  const numeric = rows.filter(
    (cells) =>
      cells.length > 0 && cells.slice(0, 50).every((cell) => NUMBER.test(cell) || isMissing(cell)),
  );
  const names = headerCells(header || commentAbove(text, head[0]), layout.hasIndex);
  if (2 * numeric.length <= rows.length || start > Math.max(rows.length, 5)) return undefined;
  if (isTableOfOutcomes(header ? names : [], numeric)) return undefined;
  const holdsBitStrings = numeric.every((cells) => cells.length === 1 && BITS.test(cells[0]));
  const reader = new GridReader(text, layout, holdsBitStrings || numeric[0].length > 1);
  for (const row of contentLines(text, head[start])) reader.read(row);
  const array = reader.finish();
  const fits = names.length === array.shape[1] && !holdsBitStrings;
  const headers = fits && (header || !isProse(names, numeric)) ? names : undefined;
  if (!headers && !holdsBitStrings && header && names.some((name) => roleNamed(name) === 'count'))
    throw new LineError(
      head[start].line,
      `the row has ${array.shape[1]} numbers for ${names.length} columns`,
    );
  const titles = head.slice(0, headers && header ? start - 1 : start);
  return { array, headers, titles, signed: reader.signed, holdsBitStrings };
}

/**
 * Whether a comment only happens to have a word for each column. Where every column holds spins, a
 * header can do no more than number them, or name a count that is 1 throughout.
 */
function isProse(names: readonly string[], rows: readonly string[][]): boolean {
  const isLabel = (name: string, column: number): boolean =>
    /^\D+\d+\D?$/.test(name) ||
    (namesCounts(name) && rows.every((cells) => Number(cells[column]) === 1));
  const areSpins = rows.every((cells) =>
    cells.every((cell) => !(Math.abs(Number(cell)) > 1) && !(Math.abs(Number(cell)) % 1 > 0)),
  );
  return (
    areSpins &&
    !isLabel(names[names.length - 1], names.length - 1) &&
    2 * names.filter(isLabel).length <= names.length
  );
}

function filledColumns(head: readonly Line[], layout: Layout): Layout['filled'] {
  const delimiter = ['\t', ';', ','].find((mark) => head[0].text.includes(mark));
  if (!delimiter || layout.decimalComma) return undefined;
  const columns = new Set<number>();
  const rows = head.slice(0, Math.ceil(100_000 / head[0].text.length));
  for (const { text } of rows)
    for (const [column, cell] of text.replace(/\s#.*/, '').split(delimiter).entries())
      if (/[^\s"]/.test(cell) && (column > 0 || !layout.hasIndex)) columns.add(column);
  // A row of the table must fill these columns, or else the delimiter only lines the cells up.
  const widest = Math.max(...rows.map(({ text }) => cellsOf(text, layout).length));
  const isAligned = delimiter === '\t' && widest < columns.size;
  return isAligned ? undefined : { delimiter, columns: [...columns].sort((a, b) => a - b) };
}

function headerCells(text: string, hasIndex: boolean): string[] {
  const cells = text.trim() === '' ? [] : text.split(/[,;\t|]/.test(text) ? /[,;\t|]/ : / +/);
  const names = cells.slice(hasIndex ? 1 : 0).map((cell) => cell.replace(/^[\s"']+|[\s"']+$/g, ''));
  return names.filter((name) => name !== '');
}

function isHeading(text: string): boolean {
  const cells = cellsOf(text.slice(0, 100_000), { hasIndex: false, decimalComma: false });
  const countsColumns =
    cells.length > (INDEX_HEADER.test(text) ? 0 : 2) &&
    cells.every((cell, at) => cell === String(at));
  const hasWord = cells.some(
    (cell) => /\p{L}/u.test(cell) && !NUMBER.test(cell) && !isMissing(cell),
  );
  return (
    countsColumns ||
    (hasWord && (INDEX_HEADER.test(text) || !NUMBER.test(cells[0]) || cells.some(roleNamed)))
  );
}

/** Numbers with one word among them, above a row as long, are a fault to report and no title to skip. */
function isSpoiltRow(text: string, next = ''): boolean {
  const [cells, below] = [text, next].map((row) =>
    row
      .slice(0, 100_000)
      .trim()
      .split(/[,;\t]/.test(row) ? /[,;\t]/ : / +/),
  );
  const words = cells.filter((cell) => !/^[\s"]*[-+.,\d]+(?:e[-+]?\d+)?[\s"]*$/i.test(cell));
  const isLabel = INDEX_HEADER.test(text) || words.some(roleNamed);
  return cells.length > 2 && cells.length === below.length && words.length === 1 && !isLabel;
}

/** Strings of bits beside other columns, or above them, are labels and not numbers. */
function isTableOfOutcomes(names: string[], rows: string[][]): boolean {
  const [first] = rows;
  if (first.length < 2) return false;
  const roles = names.map(roleNamed);
  if (roles.some((role) => role === 'term' || role === 'basis' || role === 'bits')) return true;
  if (first.length === 2 && names[0]?.endsWith('[1]') && !names[1]?.endsWith(']')) return true;
  const areLabels = (cells: string[], mayBeShort: boolean): boolean =>
    cells.every((cell) => BITS.test(cell)) &&
    cells.some(({ length }) => length > 1) &&
    (mayBeShort || cells.some((cell) => /^0./.test(cell)));
  const column = (at: number): string[] =>
    rows.map((cells) => cells[at] ?? '').filter((cell) => cell === '' || !isMissing(cell));
  // Counts are seldom made of 0s and 1s alone and all of one length.
  const areOfOneLength = (cells: string[]): boolean =>
    cells.length >= 8 &&
    new Set(cells).size > 1 &&
    cells.every(({ length }) => length === cells[0].length);
  return (
    areLabels(first, false) ||
    first
      .slice(0, 4)
      .some((_, at) =>
        areLabels(column(at), (at === 0 && first.length === 2) || areOfOneLength(column(at))),
      )
  );
}
