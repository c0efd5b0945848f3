import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { areAnswers, isAnswer, isMissing } from '../text/answers.ts';
import { commentText, hasWords, HEAD_LINES, linesOf, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { looksNumeric } from '../text/numbers.ts';
import { roleNamed } from './header-names.ts';
import { DELIMITER_NAMES, detectDelimiter, recordsOf, SPACES, splitRow } from './split-row.ts';
import { COUNTS_IN_A_CELL, isRowIndex, numberedHeaders } from './table.ts';
import type { Row, Table } from './table.ts';

/** Finds the table in delimited text: its delimiter, its header, and the titles above that. */
export function findTable(text: string, context: ReadContext): Table {
  const lines = take(recordsOf(text), HEAD_LINES);
  const declared = /^"?sep=([,;\t|])"?\s*$/i.exec(lines[0].text)?.[1];
  if (declared && lines.length > 1) lines.shift();
  const detected = declared ?? detectDelimiter(lines);
  // Under the one header `term`, a whole line is the term, with any weight that leads it.
  const isOneColumn = lines.some(
    ({ text }) => /^[ "']*\w+[ "']*$/.test(text) && roleNamed(text) === 'term',
  );
  const delimiter =
    detected === SPACES && isOneColumn && !lines.some(endsInNumber) ? '\t' : detected;
  const rows = lines.map((line) => splitRow(line, delimiter));
  const { header, first } = findHeader(rows, delimiter);
  noticeTitles(lines.slice(0, header ? first - 1 : first), context);
  const head = rows.slice(first);
  const width = Math.max(0, ...head.map(({ cells }) => cells.length));
  const names = header ?? headerInComment(text, head[0], delimiter, context);
  const headers = names?.cells ?? numberedHeaders(head[0]?.cells.length ?? 0);
  // pandas and R leave the column of row numbers without a header.
  if (names && width === headers.length + 1 && isRowIndex(head.map(({ cells }) => cells[0]))) {
    headers.unshift('');
  }
  const isHeader = ({ cells }: Row): boolean =>
    cells[0] === headers[0] && names !== undefined && cells.join() === headers.join();

  function* allRows(): Generator<Row> {
    if (head.length === 0) return;
    for (const record of recordsOf(text, lines[first])) {
      const row = splitRow(record, delimiter);
      if (row.cells.length > headers.length) throw tooManyCells(row, headers.length, delimiter);
      context.progress(record.offset / text.length);
      if (row.cells.length > 0 && !isHeader(row)) yield row;
    }
  }
  return {
    source: delimiter === detected ? DELIMITER_NAMES[delimiter] : 'one column',
    headers,
    named: names !== undefined,
    line: (names ?? head[0] ?? rows[0]).line,
    head: head.filter((row) => !isHeader(row)),
    rows: allRows(),
    delimiter,
  };
}

function endsInNumber({ text }: Line): boolean {
  return (
    /[^-+*\s]\s+[-+]?[\d.]\S*\s*$/.test(text.replace(/#.*/, '')) && !/[XYZ]\d+\W*$/i.test(text)
  );
}

export function noticeTitles(titles: readonly Line[], context: ReadContext): void {
  if (titles.length === 0) return;
  const [from, to] = [titles[0].line, titles[titles.length - 1].line];
  context.notice(
    `${from === to ? `Line ${from} is` : `Lines ${from} to ${to} are`} skipped as a title.`,
  );
}

/** The header row if there is one, and the index of the first row of data. */
function findHeader(rows: Row[], delimiter: string): { header?: Row; first: number } {
  const answers = findAnswers(rows);
  if (answers) return answers;
  const isData = ({ cells }: Row): boolean =>
    cells.some((cell) => COUNTS_IN_A_CELL.test(cell) && /\{\W?\d/.test(cell)) ||
    (cells.some(looksNumeric) &&
      cells.some((cell) => looksLikeTerm(cell) || looksLikeProjector(cell)));
  const firstData = rows.findIndex(isData);
  const firstTerm = rows.findIndex(
    (row) => isData(row) || (/^[XYZ]\d/.test(row.cells[0] ?? '') && looksLikeTerm(row.cells[0])),
  );
  const above = firstTerm < 0 ? rows : rows.slice(0, firstTerm);
  const width = (rows[firstData] ?? rows[rows.length - 1]).cells.length;
  const named = above.findLastIndex(
    ({ cells }) =>
      cells.length >= Math.min(2, width) &&
      (delimiter !== SPACES || cells.length <= width + 1 || firstData < 0) &&
      cells.some((cell) => roleNamed(cell) !== undefined) &&
      (!cells.some(looksNumeric) || cells.some((cell) => roleNamed(cell) === 'basis')),
  );
  if (named >= 0) {
    // A row of remarks under the header may hold the name of a role too, but fewer of them.
    const roles = ({ cells }: Row): number => cells.filter(roleNamed).length;
    const isRemark =
      named > 0 &&
      rows[named].cells[0] === '' &&
      rows[named - 1].cells.length === width &&
      roles(rows[named - 1]) > roles(rows[named]);
    const at = named - Number(isRemark);
    return { header: rows[at], first: at + 1 };
  }
  const [top, below] = rows;
  const isName = (cell: string): boolean =>
    /^\p{L}/u.test(cell) && !looksLikeTerm(cell) && !looksLikeProjector(cell);
  const areNames =
    top.cells.every(isName) ||
    (top.cells.every((cell) => /^\p{L}/u.test(cell)) && below?.cells.every(looksNumeric));
  const isAboveNumbers =
    width > 1 &&
    [top, below].every((row) => row?.cells.length === width) &&
    below.cells.some(looksNumeric);
  if (isAboveNumbers && (areNames || areOutcomes(rows))) return { header: top, first: 1 };
  // Only rows of words are passed over: a mistyped first row must be refused, not skipped.
  const first = rows.findIndex(
    (row) =>
      isData(row) ||
      (!hasWords(row.cells.join(' ')) && row.cells.some((cell) => /\d/.test(cell))) ||
      (row.cells.length === width && row.cells.some(looksNumeric)),
  );
  if (first < 0) return { header: rows[0], first: 1 };
  const before = rows[first - 1];
  if (before?.cells.some(looksLikeTerm) && !hasWords(before.cells.join(' ')))
    return { first: first - 1 };
  const isWide = rows[first].cells.filter((cell) => /^[01]+$/.test(cell)).length >= 2;
  if (isWide && first + 1 === firstData) return { header: rows[first], first: firstData };
  return before && before.cells.length === width && width > 1
    ? { header: before, first }
    : { first };
}

/** The same for rows of yes and no, which hold no number to tell them from a header by. */
function findAnswers(rows: Row[]): { header?: Row; first: number } | undefined {
  const last = rows[rows.length - 1].cells;
  const columns = [...last.keys()].filter((column) =>
    areAnswers(rows.slice(-20).map(({ cells }) => cells[column] ?? '')),
  );
  if (columns.length === 0 || 3 * columns.length < last.length) return undefined;
  const first = rows.findIndex(({ cells }) => {
    const entries = columns.map((column) => cells[column] ?? '');
    return (
      entries.some((cell) => isAnswer(cell) || cell === '?') &&
      2 * entries.filter((cell) => isAnswer(cell) || isMissing(cell)).length > entries.length
    );
  });
  if (first < 0 || last.some((cell) => looksLikeTerm(cell) && !isAnswer(cell))) return undefined;
  const header = rows[first - 1];
  return header?.cells.length >= last.length - 1 ? { header, first } : { first };
}

/** `numpy.savetxt` writes its header as a comment above the rows, but so does it write any prose. */
function headerInComment(
  text: string,
  first: Row | undefined,
  delimiter: string,
  context: ReadContext,
): Row | undefined {
  if (!first) return undefined;
  for (const { text: saved, line } of take(linesOf(text), first.line)
    .reverse()
    .slice(0, HEAD_LINES)) {
    const comment = commentText(saved)?.replace(/^columns?:/i, '');
    if (!comment) continue;
    // In `#,term,value`, the mark is itself the name of the first column.
    for (const cells of [
      comment.split(delimiter),
      comment.split(/[\s,;]+/),
      saved.split(delimiter),
    ]) {
      const names = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
      const areDelimited = delimiter !== SPACES && comment.split(delimiter).length >= names.length;
      if (!namesColumns(names, first, areDelimited)) continue;
      context.notice(`The comment on line ${line} is taken as the header: ${names.join(', ')}.`);
      return { cells: names, line };
    }
  }
  return undefined;
}

/** Prose may hold a word such as "values" by chance, so each role must suit the cell below it. */
function namesColumns(names: readonly string[], { cells }: Row, areDelimited: boolean): boolean {
  const roles = names.map(roleNamed);
  const named = roles.filter((role) => role !== undefined);
  const suits = (role: ColumnRole | undefined, cell: string): boolean =>
    role === 'term' || role === 'basis'
      ? !looksNumeric(cell)
      : role === undefined || !looksLikeTerm(cell);
  const areAllExplained = roles.every((role, at) => role ?? !looksNumeric(cells[at] ?? ''));
  return (
    names.length === cells.length &&
    named.length >= (areDelimited || areAllExplained ? 1 : Math.max(2, names.length / 2)) &&
    roles.every(
      (role, at) => suits(role, cells[at]) && !(role && /^\d+ |[=:] ?\d/.test(names[at])),
    ) &&
    (areDelimited || !names.some(looksNumeric))
  );
}

function tooManyCells({ cells, line }: Row, width: number, delimiter: string): LineError {
  const hint =
    delimiter === ',' && cells.slice(1).some((cell) => /^\d+$/.test(cell))
      ? '; numbers with decimal commas need quotes, or semicolons between the columns'
      : '';
  return new LineError(line, `the row has ${cells.length} cells for ${width} columns${hint}`);
}

/** Whether the first row lists outcomes, above their counts. */
function areOutcomes([{ cells }, ...rest]: Row[]): boolean {
  const isOutcome = (cell: string): boolean =>
    /^[01]{2,}$/.test(cell) && cell.length === cells[0].length;
  return (
    cells.every(isOutcome) &&
    new Set(cells).size === cells.length &&
    !rest.every((row) => isOutcome(row.cells[0]))
  );
}
