import { parse } from 'csv-parse/browser/esm/sync';
import { LineError } from '../read-context.ts';
import { checkLength, hasContent, linesOf } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import type { Row } from './table.ts';

export const SPACES = ' ';
export const DELIMITER_NAMES: Record<string, string> = {
  '\t': 'tab-separated',
  ';': 'semicolon-separated',
  ',': 'comma-separated',
  '|': 'bar-separated',
  [SPACES]: 'space-separated',
};

const OPENS_A_QUOTE = /(?:^|[,;\t|]) *"/;
const MAX_LINES_IN_A_CELL = 100;
const FACTOR = /^[-+]?(?:[\d.]+\*?)?[A-Z]_?\d|^[-+*]$/i;
const DECIMAL_COMMA = /\s[-+]?\d+,\d+(?:e[-+]?\d+)?(?=[\s*]|$)|^[-+]?\d+,\d+(?=[ *]+[XYZI[])/gi;

/** Lines with content. One that leaves a quote open takes the following lines with it. */
export function* recordsOf(text: string, start?: Line): Generator<Line> {
  let open: Line | undefined;
  for (const line of linesOf(text, start)) {
    checkLength(line);
    const oddQuotes = line.text.includes('"') && line.text.split('"').length % 2 === 0;
    if (open) {
      open.text += `\n${line.text}`;
      if (line.line - open.line > MAX_LINES_IN_A_CELL) break;
      if (!oddQuotes) continue;
      yield open;
      open = undefined;
    } else if (hasContent(line.text)) {
      if (oddQuotes && OPENS_A_QUOTE.test(line.text)) open = line;
      else yield line;
    }
  }
  if (open) throw new LineError(open.line, 'a quotation mark is never closed');
}

/** The delimiter that the rows share. The last are asked, since titles stand above the first. */
export function detectDelimiter(head: readonly Line[]): string {
  const rows = head.slice(Math.min(head.length >> 1, 20)).map(({ text }) =>
    text
      .replace(/"[^"]*"/g, '""')
      .replace(/\s#(?!\d+[,;\t|]|N\/A).*/, '')
      .trim(),
  );
  const shared = (delimiter: string): boolean =>
    2 * rows.filter((row) => row.includes(delimiter)).length >= rows.length;
  const found = [';', '\t', ',', '|'].filter(shared);
  // Tabs after commas only line the columns up.
  if (found[0] === '\t' && rows.every((row) => /,\t/.test(row))) return ',';
  const onlyDecimals = rows.every((row) => !row.replace(DECIMAL_COMMA, '').includes(','));
  return found.find((delimiter) => delimiter !== ',' || !onlyDecimals) ?? SPACES;
}

/** The trimmed cells of a row, without the empty ones at its end. */
export function splitRow({ text, line }: Line, delimiter: string): Row {
  const given = delimiter === SPACES ? splitAtSpaces(text) : splitAt(text, delimiter, line);
  const cells = given.map(cleanCell);
  while (cells.at(-1) === '') cells.pop();
  return { cells, line, emptyAtEnd: given.length - cells.length };
}

function splitAt(text: string, delimiter: string, line: number): string[] {
  const cells = text.split(delimiter);
  if (!text.includes('"')) {
    if (text.includes(' #')) cells.push((cells.pop() ?? '').replace(/(?<=\S) +#.*/, ''));
    return cells;
  }
  // The full parser is slow to start, and most quoted cells hold nothing that needs it.
  if (cells.every((cell) => /^[^"]*$|^ *=?"[^"]*" *$/.test(cell))) {
    return cells.map((cell) => cell.replace(/^ *=?"|" *$/g, ''));
  }
  try {
    return parse(text, { delimiter, relax_quotes: true, trim: delimiter !== '\t' })[0];
  } catch {
    throw new LineError(line, 'the quotation marks do not pair up');
  }
}

/** Spaces part the columns, but also the factors of a term, which must stay in one cell. */
function splitAtSpaces(text: string): string[] {
  const row = text.replace(/\s#.*/, '').replace(/ ?(?:±|\+\/-) ?/g, '±');
  const words: string[] = row.match(/"[^"]*"|'[^']*'|\S+/g) ?? [];
  let first = words.findIndex((word) => FACTOR.test(word));
  const last = words.findLastIndex((word) => FACTOR.test(word));
  if (first >= 0) {
    const isSum = words.slice(first, last).some((word) => word === '+' || word === '-');
    const hasWeight = /^-?[\d.]+$/.test(words[0]) && (isSum || words[0].includes('.'));
    if (first === 1 && hasWeight && last < words.length - 1) first = 0;
    words.splice(first, last - first + 1, words.slice(first, last + 1).join(' '));
  }
  return words.map((word) => word.replace(/^"(.*)"$/, '$1'));
}

/** Drops the apostrophe that keeps a spreadsheet from taking text for a formula or a number. */
function cleanCell(cell: string): string {
  const text = cell.trim();
  return text.startsWith("'") ? text.replace(/^'|'$/g, '').trim() : text;
}
