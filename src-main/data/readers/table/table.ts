import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import type { DecimalMark } from '../text/numbers.ts';

/** A whole dictionary of counts, as Python prints it. */
export const COUNTS_IN_A_CELL = /^(?:\w+\()?\{.*:/s;

export interface Row {
  cells: string[];
  line: number;
  /** Empty cells that followed the last one in the file. */
  emptyAtEnd?: number;
}

/** Rows of text cells, from delimited text or from JSON records. */
export interface Table {
  /** The kind of file, in words. */
  source: string;
  /** Column numbers from 1 where the file names no columns. */
  headers: string[];
  named: boolean;
  /** The line of the header, or else of the first row. */
  line: number;
  /** The first rows, to tell the columns by. */
  head: Row[];
  /** All rows. None has more cells than there are headers. */
  rows: Iterable<Row>;
  /** Set where the format fixes it. */
  decimal?: DecimalMark;
  delimiter?: string;
  /** Set where the table was put together from parts that have their roles already. */
  roles?: Partial<Record<ColumnRole, string>>;
}

export function numberedHeaders(width: number): string[] {
  return Array.from({ length: width }, (_, index) => String(index + 1));
}

/** Each header, or its column's number where the header would not single it out. */
export function distinctNames(headers: readonly string[]): string[] {
  const uses = Map.groupBy(headers, (header) => header);
  return headers.map((header, at) =>
    header && uses.get(header)?.length === 1 ? header : String(at + 1),
  );
}

/** Whether these cells count rows, as the index of a pandas or R table does. */
export function isRowIndex(cells: readonly string[]): boolean {
  const start = cells[0] === '0' ? 0 : 1;
  return cells.length > 1 && cells.every((cell, index) => cell === String(start + index));
}
