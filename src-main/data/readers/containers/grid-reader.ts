import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_FILE_BYTES } from '../../../../src-shared/data/limits.ts';
import { atLine } from '../read-context.ts';
import { isMissing } from '../text/answers.ts';
import type { Line } from '../text/lines.ts';
import { NdArray } from '../tree/nd-array.ts';
import type { Numbers } from '../tree/nd-array.ts';

const [TAB, SPACE, COMMA, MINUS, ZERO] = [...'\t ,-0'].map((char) => char.charCodeAt(0));
const SEPARATORS = /[\s,;|"'=]+/;
const UNSIGNED = String.raw`(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?`;
/** A real number, or a complex one as NumPy and MATLAB save it. In accounts, (0.6) means −0.6. */
export const NUMBER = new RegExp(
  String.raw`^(?!\([^ij]*\)$)\(?([-+]?${UNSIGNED})(?:\+?([-+]${UNSIGNED})[ij])?\)?$`,
  'i',
);
export const BITS = /^[01]+$/;
/** A question mark stands for a bit that was not read. */
const BITS_WITH_GAPS = /^[01?]+$/;
export interface Layout {
  hasIndex: boolean;
  decimalComma: boolean;
  /** Where a delimiter parts the cells: the columns that are in use. An empty cell there is missing. */
  filled?: { delimiter: string; columns: number[] };
}

export function cellsOf(text: string, { hasIndex, decimalComma }: Layout): string[] {
  const bare = text.includes('#') ? text.replace(/#(?!N\/A)[^"]*$/, '') : text;
  // MATLAB prints spaces round the sign of an imaginary part.
  const row = bare.includes('i') ? bare.replace(/ ([-+]) (?=[\d.e+-]{1,40}i)/g, '$1') : bare;
  // Between semicolons, a comma is a decimal mark.
  const cells = (decimalComma || row.includes(';') ? row.replaceAll(',', '.') : row).split(
    SEPARATORS,
  );
  return cells.filter((cell) => cell !== '').slice(hasIndex ? 1 : 0);
}

/** Collects rows in the narrowest type that holds them. */
export class GridReader {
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
      if (this.row.length <= line.text.length) this.row = new Float64Array(2 * line.text.length);
      const { filled } = this.layout;
      let width = this.smallIntegers(line) ?? this.anyNumbers(line.text);
      if (filled && width < filled.columns.length) {
        const cells = line.text
          .split(filled.delimiter)
          .map((cell) => cell.replace(/^[\s"]*$/, 'NA'));
        const row = filled.columns.flatMap((column) => cells[column] ?? []);
        width = this.anyNumbers(row.join(filled.delimiter), { ...this.layout, hasIndex: false });
      }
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

  private anyNumbers(text: string, layout = this.layout): number {
    const { row } = this;
    const cells = BITS.test(text) ? [text] : cellsOf(text, layout);
    if (cells.length === 0) throw new InputError(`${quote(text)} holds no number`);
    if (this.expandsBits && cells.length === 1 && BITS_WITH_GAPS.test(cells[0])) {
      for (let at = 0; at < cells[0].length; at++) {
        const bit = cells[0].charCodeAt(at) - ZERO;
        row[at] = bit > 1 ? NaN : bit;
      }
      return cells[0].length;
    }
    cells.forEach((cell, at) => {
      const [, re, im] = NUMBER.exec(cell) ?? (isMissing(cell) ? [cell, 'NaN'] : []);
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
      if (this.re[size + at] === value || this.re instanceof Float64Array) continue;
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
