import { LineError } from '../read-context.ts';
import { roleNamed } from './header-names.ts';
import { numberedHeaders } from './table.ts';
import type { Row, Table } from './table.ts';
import { HEAD_LINES } from '../text/lines.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import { formatShape, NdArray } from '../tree/nd-array.ts';
import { cellOf, Complex, Dict, lineOf, Text } from '../tree/tree.ts';
import type { Entry, Tree } from '../tree/tree.ts';

const MAX_FIELDS = 5000;

export function tableOf(headers: string[] | undefined, rows: Row[], line: number): Table {
  const width = headers?.length ?? rows[0].cells.length;
  const long = rows.find(({ cells }) => cells.length > width);
  if (long)
    throw new LineError(long.line, `the row has ${long.cells.length} items for ${width} columns`);
  return {
    source: 'JSON',
    headers: headers ?? numberedHeaders(width),
    named: headers !== undefined,
    line,
    head: rows.slice(0, HEAD_LINES),
    rows,
    decimal: 'point',
  };
}

/** `[{"term": "X0", "value": 0.3}, …]` */
export function recordsTable(records: readonly Dict[]): Table {
  const columns = new Map<string, number>();
  const rows = records.map(({ entries, line }) => {
    const cells: string[] = [];
    for (const [key, value] of entries) {
      const column = columns.get(key.text) ?? columns.size;
      if (column >= MAX_FIELDS)
        throw new LineError(line, `the records have over ${MAX_FIELDS} fields`);
      if (column in cells) throw new LineError(key.line, `the record has "${key.text}" twice`);
      columns.set(key.text, column);
      cells[column] = cellOf(value);
    }
    return { cells: Array.from(cells, (cell = '') => cell), line };
  });
  return tableOf([...columns.keys()], rows, records[0].line);
}

/** `[["X0", 0.3], …]`, with or without a first row of headers. */
export function rowsTable(lists: readonly Tree[][], line: number): Table {
  const rows = lists.map((items) => ({ cells: items.map(cellOf), line: lineOf(items) ?? line }));
  const hasHeader = rows[0].cells.some((cell) => roleNamed(cell));
  return hasHeader ? tableOf(rows[0].cells, rows.slice(1), line) : tableOf(undefined, rows, line);
}

/** `{"term": ["X0", …], "value": [0.3, …]}`, or with pandas' row numbers as keys. */
export function columnsTable(entries: readonly Entry[], line: number): Table {
  const columns = entries.map(([, column]) =>
    column instanceof Dict ? column.entries.map(([, value]) => value) : itemsOf(column),
  );
  const rowKeys = entries.map(([, column]) =>
    column instanceof Dict ? column.entries.map(([{ text }]) => text).join() : '',
  );
  const odd = columns.findIndex(
    (column, at) => column.length !== columns[0].length || rowKeys[at] !== rowKeys[0],
  );
  if (odd >= 0) {
    const [[first], [other]] = [entries[0], entries[odd]];
    throw new LineError(
      other.line,
      `the ${columns[odd].length} items of "${other.text}" do not pair up with the ${columns[0].length} of "${first.text}"`,
    );
  }
  const rows = columns[0].map((_, row) => {
    const items = columns.map((column) => column[row]);
    return { cells: items.map(cellOf), line: lineOf(items) ?? line };
  });
  return tableOf(
    entries.map(([{ text }]) => text),
    rows,
    line,
  );
}

function itemsOf(column: Tree): Tree[] {
  if (!(column instanceof NdArray)) return [column].flat();
  if (column.squeezed().shape.length > 1 || column.size > 10 * MAX_TERMS)
    throw new InputError(`an array of shape ${formatShape(column.shape)} cannot be a column`);
  return column
    .head(Infinity)
    .map((re, at) => (column.im(at) ? new Complex(re, column.im(at)) : re));
}

/** `{"XZI": 0.31}`, `{"XZI": [0.31, 0.02]}` or `{"XZI": {"value": 0.31, "error": 0.02}}` */
export function keyedTable(
  entries: readonly Entry[],
  keyHeader: string,
  valueHeader: string,
): Table {
  return recordsTable(
    entries.map(([key, value]) => {
      const record = new Dict(key.line);
      const field = (name: string, item: Tree): Entry => [new Text(name, key.line), item];
      record.entries.push(field(keyHeader, key));
      if (value instanceof Dict) {
        for (const entry of value.entries) record.entries.push(entry);
      } else if (Array.isArray(value) && value.length === 2 && valueHeader === 'value') {
        record.entries.push(field('value', value[0]), field('error', value[1]));
      } else {
        record.entries.push(field(valueHeader, value));
      }
      return record;
    }),
  );
}
