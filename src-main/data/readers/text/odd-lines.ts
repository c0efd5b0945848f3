// Lines of a table that are not what they seem: sizes, units, and rows that start like comments.
// They are settled here once, for tables of every kind. Lines keep their numbers.
import { listed, quote } from '../../../../src-shared/input-error.ts';
import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { roleNamed } from '../table/header-names.ts';
import { areAnswers } from './answers.ts';
import { contentLines, hasContent, linesOf, take } from './lines.ts';
import type { Line } from './lines.ts';
import { looksNumeric } from './numbers.ts';

const OPENING_LINES = 12;
const MAX_LINE_LOOKED_AT = 20_000;
const MAX_COMMENTS_LOOKED_AT = 100_000;
const NAMES_LABELS = /^(?:|#|(?:run|id|label|name|shot|sample|trial|index|no|nr|row|job).*)$/i;
const UNIT =
  /^(?:[([].*[)\]]|-+|1|%|a\.? ?u\.?|arb\.?(?: ?u(?:nits?|\.)?)?|units?|none|(?:dimension|unit)less|[mµμun]?s|[kMG]?Hz|cps|m?eV)$/i;
/** Such a unit changes what the numbers mean. */
const SCALE = /%|percent|ppm|10\^|1e-?\d|[x×] ?10/i;

export function settleOddLines(text: string, context: ReadContext): string {
  const opening = take(contentLines(text), OPENING_LINES);
  // Where a quoted cell runs over several lines, a line is not a row.
  if (
    opening.some(
      (line) => line.text.split('"', 1001).length % 2 === 0 && /(?:^|[,;\t])"/.test(line.text),
    )
  )
    return text;
  const skipped = [
    ...sizeLines(text, opening, context),
    ...columnNumberLine(opening, context),
    ...unitLines(opening, context),
  ];
  const worded = opening.filter((line) => !skipped.includes(line) && isRowOfNames(line));
  const header =
    worded.find((line) => cellsIn(line).some(roleNamed)) ??
    worded.findLast((line) => delimiterIn(line.text));
  const edits = [
    ...skipped.map((line): [Line, string] => [line, '']),
    ...labelledRows(text, header, context),
  ].sort(([a], [b]) => a.offset - b.offset);
  let [settled, from] = ['', 0];
  for (const [{ offset, text: old }, replacement] of edits) {
    settled += text.slice(from, offset) + replacement;
    from = offset + old.length;
  }
  return settled + text.slice(from);
}

function delimiterIn(text: string): string | undefined {
  return ['\t', ';', ',', '|'].find((delimiter) => text.includes(delimiter));
}

function cellsIn({ text }: Line, delimiter = delimiterIn(text)): string[] {
  const row = text
    .slice(0, MAX_LINE_LOOKED_AT)
    .replace(/"[^"]*"/g, (cell) => cell.replace(/[,;]/g, '.'));
  const cells = delimiter ? row.split(delimiter) : row.trim().split(/ +/);
  const trimmed = cells.map((cell) => cell.replaceAll('"', '').trim());
  while (trimmed.at(-1) === '') trimmed.pop();
  return trimmed;
}

function isRowOfNames(line: Line): boolean {
  const cells = cellsIn(line);
  return cells.length > 1 && !cells.some(looksNumeric) && !areAnswers(cells);
}

/** Fortran and C programs often write the numbers of rows and of spins above the rows. */
function sizeLines(text: string, opening: readonly Line[], context: ReadContext): Line[] {
  const row = opening.length > 3 ? cellsIn(opening[opening.length - 1]) : [];
  if (row.length === 0 || !row.every(looksNumeric)) return [];
  const isLikeRow = (cells: string[]): boolean =>
    cells.length === row.length &&
    (row.every(isSpinCell)
      ? cells.every(isSpinCell)
      : !/^[01]{2,}$/.test(row[0]) || cells[0].length === row[0].length);
  // A round number of rows, such as 1000, may look like a bit string.
  const mayBeSizes = (cells: string[]): boolean =>
    cells.length <= 2 &&
    cells.every((cell) => /^[1-9]\d*$/.test(cell) && Number(cell) < text.length) &&
    (!isLikeRow(cells) || /^10{2,}$/.test(cells.join()));
  const top = opening.slice(0, 2).map((line) => cellsIn(line));
  if (!mayBeSizes(top[0])) return [];
  let lines = 0;
  for (const line of linesOf(text)) lines += Number(hasContent(line.text));
  const widths = [row.length, row.length - 1, ...row.map(({ length }) => length)];
  for (const count of top[0].length === 1 && mayBeSizes(top[1]) ? [2, 1] : [1]) {
    const [sizes, rows] = [top.slice(0, count).flat().map(Number), lines - count];
    // A 1 or a 10 may be an outcome that has lost its leading zeros.
    const width = sizes.find((size) => widths.includes(size) && /[2-9]/.test(String(size)));
    if (sizes.includes(rows) || (width && sizes.length === 1)) {
      context.notice(
        `The top of the file is taken to give the size of the table (${sizes.join(' and ')}), which has ${rows} rows.`,
      );
      return opening.slice(0, count);
    }
    if (width && !top.slice(0, count).some(isLikeRow))
      throw new LineError(
        opening[0].line,
        `the top of the file gives the size of the table as ${sizes.join(' and ')}, but ${rows} rows follow`,
      );
  }
  return [];
}

function isSpinCell(cell: string): boolean {
  return /^(?:[-+]?1|0)$/.test(cell);
}

/** pandas heads one unnamed column with 0. Above bit strings of one length, that is no outcome. */
function columnNumberLine([first, ...rest]: readonly Line[], context: ReadContext): Line[] {
  const areBitStrings = rest.every(
    ({ text }) => /^[01]{2,}$/.test(text) && text.length === rest[0].text.length,
  );
  if (first?.text !== '0' || !areBitStrings || !rest.some(({ text }) => text.startsWith('0')))
    return [];
  context.notice(`The 0 on line ${first.line} is taken as a header that numbers the column.`);
  return [first];
}

/** Origin and spreadsheets put a row of units under the header, and Origin a row of comments too. */
function unitLines(opening: readonly Line[], context: ReadContext): Line[] {
  const isData = (cell: string): boolean =>
    (looksNumeric(cell) && cell !== '1') || looksLikeTerm(cell) || looksLikeProjector(cell);
  const rows = opening.map((line) => cellsIn(line));
  const isDataRow = (cells: string[]): boolean =>
    cells.some(isData) ||
    cells.filter((cell) => cell === '1').length === cells.length ||
    areAnswers(cells);
  const end = rows.findIndex((cells, at) => at > 0 && isDataRow(cells));
  const start = rows.findIndex((cells, at) => {
    const above = rows[at - 1] ?? [];
    if (at >= end || at < end - 2 || above.length < 2 || above.some(looksNumeric)) return false;
    // The unit 1 of a pure number would be a spin or a count in any other column.
    const isEntry = (cell: string, column: number): boolean =>
      cell === '1' && !['value', 'error', 'mu'].includes(roleNamed(above[column] ?? '') ?? '');
    if (cells.some(isEntry) || cells.length > above.length || above.length < rows[end].length - 1)
      return false;
    const filled = cells.filter((cell) => cell !== '');
    const areUnits = 2 * filled.filter((cell) => UNIT.test(cell)).length >= filled.length;
    const roles = [above, cells].map(
      (row) => new Set(row.flatMap((cell) => roleNamed(cell) ?? [])).size,
    );
    return (
      roles[0] >= roles[1] && (areUnits || (cells[0] === '' && roles[0] > Math.max(roles[1], 1)))
    );
  });
  if (start < 0) return [];
  const scale = rows[start].find(
    (unit, column) => SCALE.test(unit) && roleNamed(rows[start - 1][column]),
  );
  if (scale)
    throw new LineError(
      opening[start].line,
      `the unit ${quote(scale)} scales the numbers, and units are not applied; write the plain numbers`,
    );
  const lines = opening.slice(start, end);
  context.notice(`Units under the header are skipped, and not applied: ${linesNamed(lines)}.`);
  return lines;
}

/**
 * A line that starts with # but has the shape of the rows is data if the # belongs to a label, as
 * in `#1`. Its label is quoted, so that it is read. Any other such line may have been commented out
 * on purpose, so it stays out and the user is told.
 */
function labelledRows(
  text: string,
  header: Line | undefined,
  context: ReadContext,
): [Line, string][] {
  if (!text.includes('#')) return [];
  const comments: Line[] = [];
  let example: Line | undefined;
  for (const line of linesOf(text)) {
    if (/^[ \t]*#/.test(line.text) && !hasContent(line.text)) comments.push(line);
    else if (line.line < 1000 && line.line !== header?.line && /\d/.test(line.text)) example = line;
    const isPastComments = line.line === 1000 && !text.includes('#', line.offset);
    if (isPastComments || comments.length > MAX_COMMENTS_LOOKED_AT) break;
  }
  const model = example ?? header;
  if (!model) return [];
  const delimiter = delimiterIn(model.text);
  const shapeOf = (line: Line): string[] =>
    cellsIn({ ...line, text: line.text.replace(/^\s*#+ */, '') }, delimiter ?? '');
  const cells = shapeOf(model);
  const rows = comments.filter((line) => {
    const found = shapeOf(line);
    const isAlike = (cell: string, at: number): boolean =>
      !example || (at === 0 && !!delimiter) || looksNumeric(cell) === looksNumeric(cells[at]);
    const hasDigit = found.some((cell, at) => /\d/.test(cell) && (at > 0 || cells.length === 1));
    // Between delimiters, one spoilt or empty cell does not turn a row into prose.
    const unlike = cells.filter((_, at) => !isAlike(found[at] ?? '', at)).length;
    const isProse =
      /[=:]/.test(found[0] ?? '') ||
      found.length > cells.length + 1 ||
      found.length < cells.length - 1;
    if (!hasDigit || isProse) return false;
    return delimiter && cells.length > 2
      ? unlike <= 1
      : unlike === 0 && found.length === cells.length;
  });
  const [name = ''] = header ? cellsIn(header) : [];
  const holdsData = !!example && (looksLikeTerm(cells[0]) || /^(?:-1|[01]+)$/.test(cells[0]));
  const startsWithLabels = header && !roleNamed(name) && (NAMES_LABELS.test(name) || !holdsData);
  const isData = ({ line, text: row }: Line): boolean =>
    !!startsWithLabels && line > header.line && /^\s*#[^\s#]/.test(row);
  const [data, left] = [rows.filter(isData), rows.filter((row) => !isData(row))];
  if (data.length > 0)
    context.notice(
      `Rows whose label starts with # are read as data, and not as comments: ${linesNamed(data)}.`,
    );
  if (left.length > 0)
    context.notice(
      `Lines that have the shape of rows are skipped as comments, since they start with #: ${linesNamed(left)}.`,
    );
  const label = new RegExp(`#[^${delimiter ?? ' '}]*`);
  return data.map((row) => [row, row.text.replace(label, '"$&"')]);
}

function linesNamed(lines: readonly Line[]): string {
  return `${lines.length > 1 ? 'lines' : 'line'} ${listed(lines.map(({ line }) => String(line)))}`;
}
