import { InputError, quote } from '../../input-error.ts';
import { MAX_FILE_BYTES } from '../limits.ts';
import { atLine, LineError } from '../read-context.ts';
import { roleNamed } from '../table/header-names.ts';
import { commentAbove, contentLines, HEAD_LINES, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { firstContent } from '../text/opening.ts';
import { NdArray } from '../tree/nd-array.ts';
import type { Numbers } from '../tree/nd-array.ts';
import type { TextFile } from '../tree/tree.ts';

const SEPARATORS = /[\s,;|"'=]+/;
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
/** A real number, or a complex one as NumPy and MATLAB save it. */
const NUMBER = new RegExp(String.raw`^\(?([-+]?${UNSIGNED})(?:\+?([-+]${UNSIGNED})[ij])?\)?$`, 'i');
const BITS = /^[01]+$/;
const INDEX_HEADER = /^\s*(?:""|"?(?:shot|sample|index|id)"?)?[,;\t]/i;
/** Commas that cannot be what parts the columns. */
const DECIMAL_COMMAS = /^(?:\s*[-+]?\d(?:,\d+(?:e[-+]?\d+)?)?(?=\s|$))+\s*$/i;
const [TAB, SPACE, COMMA, MINUS, ZERO] = [...'\t ,-0'].map((char) => char.charCodeAt(0));

/** A text of numbers alone, in rows of one length. A string of bits gives a column for each. */
export interface Grid {
  array: NdArray;
  headers: string[] | undefined;
  titles: Line[];
  /** Some 1 was written as +1. */
  signed: boolean;
  holdsBitStrings: boolean;
}

interface Layout {
  hasIndex: boolean;
  decimalComma: boolean;
}

const grids = new WeakMap<TextFile, Grid | undefined>();

export function numberGrid(file: TextFile): Grid | undefined {
  if (!grids.has(file)) grids.set(file, file.experiment ? undefined : findGrid(file.text));
  return grids.get(file);
}

function findGrid(text: string): Grid | undefined {
  const head = take(contentLines(text, firstContent(text)), HEAD_LINES);
  const start = head.findIndex(
    ({ text: line }, at) => !isHeading(line) || isSpoiltRow(line, head[at + 1]?.text),
  );
  // A line that ends in a sign is no title: a sum goes on below it.
  if (start < 0 || /[XYZ]\S*\s*[-+]\s*$/.test(head[start - 1]?.text ?? '')) return undefined;
  const header = head[start - 1]?.text ?? '';
  const body = head.slice(start).map((line) => line.text.slice(0, 2000));
  const layout: Layout = {
    hasIndex: INDEX_HEADER.test(header) && body[0].split(/[,;\t]/)[0].trim() !== '',
    decimalComma:
      body.length > 2 &&
      body.every((row) => DECIMAL_COMMAS.test(row)) &&
      body.some((row) => /,\d{2}|,\d+\s+\S/.test(row)),
  };
  // Polarisations or bases at the head of each row are no index.
  if (layout.hasIndex && body.every((row) => /^\W*[HVDARLXYZI]+\W/.test(row))) return undefined;
  const rows = body.map((row) => cellsOf(row, layout));
  const numeric = rows.filter(
    (cells) => cells.length > 0 && cells.slice(0, 50).every((cell) => NUMBER.test(cell)),
  );
  const names = headerCells(header || commentAbove(text, head[0]), layout.hasIndex);
  if (2 * numeric.length <= rows.length || start > Math.max(rows.length, 5)) return undefined;
  if (isTableOfOutcomes(header ? names : [], numeric)) return undefined;
  const holdsBitStrings = numeric.every((cells) => cells.length === 1 && BITS.test(cells[0]));
  const reader = new GridReader(text, layout, holdsBitStrings || numeric[0].length > 1);
  for (const row of contentLines(text, head[start])) reader.read(row);
  const array = reader.finish();
  const headers = names.length === array.shape[1] && !holdsBitStrings ? names : undefined;
  if (!headers && !holdsBitStrings && header && names.some((name) => roleNamed(name) === 'count'))
    throw new LineError(
      head[start].line,
      `the row has ${array.shape[1]} numbers for ${names.length} columns`,
    );
  const titles = head.slice(0, headers && header ? start - 1 : start);
  return { array, headers, titles, signed: reader.signed, holdsBitStrings };
}

function cellsOf(text: string, { hasIndex, decimalComma }: Layout): string[] {
  const row = text.includes('#') ? text.replace(/#[^"]*$/, '') : text;
  // Between semicolons, a comma is a decimal mark.
  const cells = (decimalComma || row.includes(';') ? row.replaceAll(',', '.') : row).split(
    SEPARATORS,
  );
  return cells.filter((cell) => cell !== '').slice(hasIndex ? 1 : 0);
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
  const hasWord = cells.some((cell) => /\p{L}/u.test(cell) && !NUMBER.test(cell));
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
  const areLabels = (cells: string[], mayBeShort: boolean): boolean =>
    cells.every((cell) => BITS.test(cell)) &&
    cells.some(({ length }) => length > 1) &&
    (mayBeShort || cells.some((cell) => /^0./.test(cell)));
  const column = (at: number): string[] => rows.map((cells) => cells[at] ?? '');
  return (
    areLabels(first, false) ||
    first.slice(0, 4).some((_, at) => areLabels(column(at), at === 0 && first.length === 2))
  );
}

/** Collects rows in the narrowest type that holds them. */
class GridReader {
  signed = false;
  private readonly text: string;
  private readonly layout: Layout;
  private readonly expandsBits: boolean;
  private re: Numbers = new Int8Array(0);
  private im: Float64Array | undefined;
  private row = new Float64Array(64);
  private size = 0;
  private first: (Line & { width: number }) | undefined;
  private readonly lines: number[] = [];

  constructor(text: string, layout: Layout, expandsBits: boolean) {
    this.text = text;
    this.layout = layout;
    this.expandsBits = expandsBits;
  }

  read(line: Line): void {
    atLine(line.line, () => {
      if (this.row.length < line.text.length) this.row = new Float64Array(2 * line.text.length);
      const width = this.smallIntegers(line) ?? this.anyNumbers(line.text);
      this.first ??= { ...line, width };
      if (width !== this.first.width) throw this.widthFault(line.text, width, this.first);
      this.store(width, line);
      this.lines.push(line.line);
    });
  }

  finish(): NdArray {
    const shape = [this.lines.length, this.first?.width ?? 0];
    const rowLines = Int32Array.from(this.lines);
    return new NdArray(
      { name: 'the table', shape, rowLines, line: rowLines[0] },
      { re: this.re, im: this.im },
    );
  }

  /** Nearly every large file is such rows, so they are read without making strings. */
  private smallIntegers({ offset, text: { length } }: Line): number | undefined {
    const { text, row } = this;
    if (this.layout.hasIndex || this.layout.decimalComma) return undefined;
    let width = 0;
    for (let at = offset, end = offset + length; at < end; at++) {
      let code = text.charCodeAt(at);
      if (code === COMMA || code === SPACE || code === TAB) continue;
      const sign = code === MINUS ? -1 : 1;
      const start = sign < 0 ? ++at : at;
      let value = 0;
      for (; at < end && (code = text.charCodeAt(at)) >= ZERO && code <= ZERO + 9; at++)
        value = 10 * value + code - ZERO;
      const ended = at === end || code === COMMA || code === SPACE || code === TAB;
      if (!ended || at === start || at - start > 9 || (width === 0 && at === end && at > start + 1))
        return undefined;
      row[width++] = sign * value;
    }
    return width > 1 ? width : undefined;
  }

  private anyNumbers(text: string): number {
    const { row } = this;
    const cells = BITS.test(text) ? [text] : cellsOf(text, this.layout);
    if (cells.length === 0) throw new InputError(`${quote(text)} holds no number`);
    if (this.expandsBits && cells.length === 1 && BITS.test(cells[0])) {
      for (let at = 0; at < cells[0].length; at++) row[at] = cells[0].charCodeAt(at) - ZERO;
      return cells[0].length;
    }
    cells.forEach((cell, at) => {
      const [, re, im] = NUMBER.exec(cell) ?? [];
      if (re === undefined) throw new InputError(`${quote(cell)} is not a number`);
      this.signed ||= cell === '+1';
      row[at] = Number(re);
      if (im === undefined) return;
      if (!this.im || this.im.length <= this.size + at)
        this.im = grown(this.im, Float64Array, 2 * (this.size + at + 1));
      this.im[this.size + at] = Number(im);
    });
    return cells.length;
  }

  private store(width: number, { offset, text }: Line): void {
    const { row, size } = this;
    if (size + width > this.re.length) {
      const expected = ((size + width) * this.text.length) / (offset + text.length);
      this.re = grown(
        this.re,
        this.re.constructor as NumbersOf,
        Math.max(1.05 * expected, 1.3 * size) + width,
      );
    }
    for (let at = 0; at < width; at++) {
      const value = row[at];
      this.re[size + at] = value;
      if (this.re[size + at] === value) continue;
      const type: NumbersOf =
        (value << 16) >> 16 === value
          ? Int16Array
          : (value | 0) === value
            ? Int32Array
            : Float64Array;
      (this.re = grown(this.re, type, this.re.length))[size + at] = value;
    }
    this.size += width;
  }

  private widthFault(text: string, width: number, first: Line & { width: number }): InputError {
    const [what, remedy] = /^\W*[01]+\W*$/.test(text)
      ? ['bits', '; if a spreadsheet dropped leading zeros, save the column as text']
      : ['numbers', ''];
    return new InputError(
      `the row has ${width} ${what}, but line ${first.line} has ${first.width}${remedy}`,
    );
  }
}

type NumbersOf<T extends Numbers = Numbers> = {
  new (length: number): T;
  BYTES_PER_ELEMENT: number;
};

function grown<T extends Numbers>(
  numbers: Numbers | undefined,
  type: NumbersOf<T>,
  length: number,
): T {
  if (length * type.BYTES_PER_ELEMENT > 2 * MAX_FILE_BYTES)
    throw new InputError('the table holds too many numbers; save it as .npy');
  const larger = new type(Math.ceil(length));
  if (numbers) larger.set(numbers);
  return larger;
}
