// Lines of a table that are not what they seem: sizes, units, and rows that start like comments.
// They are settled here once, for tables of every kind. Lines keep their numbers.
import { listed, quote } from '../../input-error.ts';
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
const UNIT =
  /^(?:[([].*[)\]]|-+|1|%|a\.? ?u\.?|arb\.?(?: ?u(?:nits?|\.)?)?|units?|none|(?:dimension|unit)less|[mµμun]?s|[kMG]?Hz|cps|m?eV)$/i;
/** Such a unit changes what the numbers mean. */
const SCALE = /%|percent|ppm|10\^|1e-?\d|[x×] ?10/i;

export function settleOddLines(text: string, context: ReadContext): string {
  const opening = take(contentLines(text), OPENING_LINES);
  const skipped = [...sizeLines(text, opening, context), ...unitLines(opening, context)];
  const header = opening.find((line) => !skipped.includes(line) && isHeaderRow(line));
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

function isHeaderRow(line: Line): boolean {
  const cells = cellsIn(line);
  return cells.length > 1 && !cells.some(looksNumeric) && cells.some(roleNamed);
}

/** Fortran and C programs often write the numbers of rows and of spins above the rows. */
function sizeLines(text: string, opening: readonly Line[], context: ReadContext): Line[] {
  const [first, second] = opening.slice(0, 2).map((line) => cellsIn(line));
  const last = opening.at(-1);
  if (!last || opening.length < 4) return [];
  const row = cellsIn(last);
  const shapeOfRow = (cells: string[]): number[] => [
    cells.length,
    ...(/^[01]{2,}$/.test(row[0]) ? [cells[0]?.length] : []),
  ];
  const isSize = (cells: string[]): boolean =>
    cells.length <= 2 &&
    cells.every((cell) => /^[1-9]\d*$/.test(cell)) &&
    (shapeOfRow(cells).join() !== shapeOfRow(row).join() ||
      (row.every((cell) => /^(?:-?1|0)$/.test(cell)) && cells.every((cell) => cell !== '1')));
  if (!row.every(looksNumeric) || !isSize(first)) return [];
  const lines = opening.slice(0, first.length === 1 && isSize(second) ? 2 : 1);
  const sizes = lines.flatMap((line) => cellsIn(line)).map(Number);
  let rows = -lines.length;
  for (const line of linesOf(text)) rows += Number(hasContent(line.text));
  const widths = [row.length, row.length - 1, ...row.map(({ length }) => length)];
  // A lone count of 1 or 10 may be an outcome that has lost its leading zeros.
  const fitsWidth = sizes.length === 1 && widths.includes(sizes[0]) && /[2-9]/.test(first[0]);
  if (!sizes.includes(rows) && !fitsWidth) return [];
  context.notice(
    `The ${sizes.length > 1 ? 'numbers' : 'number'} ${sizes.join(' and ')} at the top ${sizes.length > 1 ? 'are' : 'is'} taken as the size of the table, which has ${rows} rows.`,
  );
  return lines;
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
    if (cells.length > above.length || above.length < rows[end].length - 1) return false;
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
    if (/^[ \t]*#/.test(line.text)) comments.push(line);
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
      !example || (at === 0 && cells.length > 1) || looksNumeric(cell) === looksNumeric(cells[at]);
    const hasNumber = found.some(
      (cell, at) => looksNumeric(cell) && (at > 0 || cells.length === 1),
    );
    return found.length === cells.length && hasNumber && found.every(isAlike);
  });
  const startsWithLabels = header && !roleNamed(cellsIn(header)[0]) && !looksLikeTerm(cells[0]);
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
