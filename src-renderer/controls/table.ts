import { decimals } from '../../src-shared/display.ts';

export interface ColumnHead {
  key: string;
  label: string;
  /** In pixels. Columns without one share what is left. */
  width?: number;
  leastWidth?: number;
  right?: boolean;
  sortable?: boolean;
}

export interface Sort {
  key: string;
  descending: boolean;
}

export interface Column<Row> extends Omit<ColumnHead, 'key' | 'sortable'> {
  /** What it sorts by. A column in which every row has null is left out. */
  value(row: Row): string | number | null;
  /** What it shows; the value by default. */
  text?(row: Row): string | null;
  /** Shows a term, or its mean, in real notation. */
  notation?: 'term' | 'mean';
}

const collator = new Intl.Collator('en', { numeric: true });

/** Blanks go last either way. */
export function sortRows<Row>(
  rows: readonly Row[],
  column: Column<Row>,
  descending: boolean,
): Row[] {
  return rows
    .map((row) => ({ row, value: column.value(row) }))
    .sort(({ value: a }, { value: b }) => {
      if (a === null || b === null) return +(a === null) - +(b === null);
      const order =
        typeof a === 'number' && typeof b === 'number'
          ? a - b
          : collator.compare(String(a), String(b));
      return descending ? -order : order;
    })
    .map(({ row }) => row);
}

/** A right-aligned column of numbers, to six decimals unless `format` says otherwise. */
export function numeric<Row>(
  label: string,
  value: (row: Row) => number | null,
  format: (value: number) => string = decimals,
  width = 104,
): Column<Row> {
  return { label, width, right: true, value, text: (row) => format(value(row) ?? 0) };
}
