import { looksLikeProjector } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { commentText, hasWords, HEAD_LINES, linesOf, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { looksNumeric } from '../text/numbers.ts';
import { roleNamed } from './header-names.ts';
import { DELIMITER_NAMES, detectDelimiter, recordsOf, SPACES, splitRow } from './split-row.ts';
import { isRowIndex, numberedHeaders } from './table.ts';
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
  const names = header ?? headerInComment(text, head[0], delimiter);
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
  const isData = ({ cells }: Row): boolean =>
    cells.some(looksNumeric) &&
    cells.some((cell) => looksLikeTerm(cell) || looksLikeProjector(cell));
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
    const header = rows[named];
    return { header, first: named + 1 };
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

/** `numpy.savetxt` writes its header as a comment above the rows. */
function headerInComment(text: string, first: Row | undefined, delimiter: string): Row | undefined {
  if (!first) return undefined;
  for (const line of take(linesOf(text), first.line).reverse().slice(0, HEAD_LINES)) {
    const comment = commentText(line.text)?.replace(/^columns?:/i, '');
    if (!comment) continue;
    for (const cells of [comment.split(delimiter), comment.split(/[\s,;]+/)]) {
      const names = cells.map((cell) => cell.trim()).filter((cell) => cell !== '');
      if (names.length === first.cells.length && names.some((name) => roleNamed(name))) {
        return { cells: names, line: line.line };
      }
    }
  }
  return undefined;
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
