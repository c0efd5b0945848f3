import { stringify } from 'csv-stringify/browser/esm/sync';

export type CsvCell = string | number | boolean | null;

/**
 * Numbers keep every digit. Text that a spreadsheet would run as a formula gets a leading
 * apostrophe, which our readers drop again.
 */
export function writeCsv(headers: string[], rows: CsvCell[][]): string {
  return stringify(
    [headers, ...rows].map((row) => row.map(cellText)),
    {
      // Unquoted, these would start a comment, or a new cell where semicolons part the columns.
      quoted_match: /[#%;\t\r|]|^\/\//,
    },
  );
}

function cellText(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  return /^[\t\r']|^\s*[-=+@＝＋－＠]/.test(cell) ? `'${cell}` : cell;
}
