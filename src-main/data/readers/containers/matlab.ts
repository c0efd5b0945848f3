// MAT-files of Level 5, which MATLAB writes for -v6 and -v7. Those for -v7.3 are HDF5.
import type { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_NESTING } from '../../../../src-shared/data/limits.ts';
import type { ReadContext } from '../read-context.ts';
import { columnMajor, NdArray, sizeOf } from '../tree/nd-array.ts';
import type { Numbers } from '../tree/nd-array.ts';
import { dictOf, nested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { allocateItems, binaryNumbers } from './binary-numbers.ts';
import type { NumberType } from './binary-numbers.ts';
import { damaged, inflateZlib, viewOf } from './inflate.ts';

const HEADER_BYTES = 128;
const [MATRIX, COMPRESSED, UTF8] = [14, 15, 16];
const DATA_TYPES: Record<number, NumberType | undefined> = {
  ...{ 1: 'int8', 2: 'uint8', 3: 'int16', 4: 'uint16', 5: 'int32', 6: 'uint32', 7: 'float32' },
  ...{ 9: 'float64', 12: 'int64', 13: 'uint64', 16: 'uint8', 17: 'uint16', 18: 'uint32' },
};
const [CELL, STRUCT, CHAR, SPARSE, OPAQUE] = [1, 2, 4, 5, 17];
/** From class 6 on. */
const NUMBER_CLASSES = 'double single int8 uint8 int16 uint16 int32 uint32 int64 uint64'.split(' ');
const [COMPLEX_FLAG, LOGICAL_FLAG] = [0x800, 0x200];
const MAX_RANK = 32;
const WHAT = 'the MATLAB file';
export const MATLAB_OBJECT =
  'is a MATLAB object, such as a table or a string; save an array, a cell array or a struct';

const broken = (cause: string): InputError => damaged(WHAT, cause);

export function isMatlab5(bytes: Uint8Array): boolean {
  const mark = String.fromCharCode(...bytes.subarray(HEADER_BYTES - 4, HEADER_BYTES));
  return mark === '\0\x01IM' || mark === '\x01\0MI';
}

export function openMatlab5(bytes: Uint8Array, context: ReadContext): Tree {
  const littleEndian = bytes[HEADER_BYTES - 2] === 'I'.charCodeAt(0);
  const file = new Elements(bytes.subarray(HEADER_BYTES), littleEndian);
  const variables: [string, Tree][] = [];
  while (!file.ended) {
    const element = file.next();
    const { type, data } =
      element.type === COMPRESSED ? decompress(element.data, littleEndian, context) : element;
    if (type !== MATRIX) throw broken('a variable is not an array');
    const [name, value] = readMatrix(new Elements(data, littleEndian), 0, context);
    // MATLAB keeps the insides of its objects in a variable without a name.
    if (name !== '') variables.push([name, value]);
  }
  return dictOf(variables);
}

/** Cells or texts in MATLAB's order. A vector becomes one list, whether it was a row or a column. */
export function matlabItems(items: Tree[], shape: readonly number[]): Tree {
  if (items.length === 0 || shape.filter((length) => length > 1).length < 2) return items;
  const places = new NdArray(
    { name: '', shape, strides: columnMajor(shape) },
    { re: new Int32Array(items.length).map((_, k) => k) },
  );
  return nested(
    places.head(Infinity).map((place) => items[place]),
    shape,
  );
}

/** One text, or one for each row. */
export function matlabText(codes: ArrayLike<number>, rows: number): Tree {
  const texts = Array.from({ length: codes.length > 0 ? rows : 1 }, (_, row) => {
    let text = '';
    for (let at = row; at < codes.length; at += rows) text += String.fromCharCode(codes[at]);
    return new Text(text, 0);
  });
  return texts.length === 1 ? texts[0] : texts;
}

interface Element {
  type: number;
  data: Uint8Array;
}

/** A run of tagged elements. */
class Elements {
  readonly littleEndian: boolean;
  private readonly bytes: Uint8Array;
  private at = 0;

  constructor(bytes: Uint8Array, littleEndian: boolean) {
    this.bytes = bytes;
    this.littleEndian = littleEndian;
  }

  get ended(): boolean {
    return this.at >= this.bytes.length;
  }

  next(): Element {
    const { bytes, littleEndian, at } = this;
    if (at + 8 > bytes.length) throw broken('an element is missing');
    const tag = viewOf(bytes).getUint32(at, littleEndian);
    // Up to four bytes of data share eight with their tag.
    const isSmall = tag >>> 16 > 0;
    const size = isSmall ? tag >>> 16 : viewOf(bytes).getUint32(at + 4, littleEndian);
    const [type, start] = isSmall ? [tag & 0xffff, at + 4] : [tag, at + 8];
    if (start + size > (isSmall ? at + 8 : bytes.length)) throw broken('an element is too long');
    this.at = at + 8 + (isSmall ? 0 : type === COMPRESSED ? size : 8 * Math.ceil(size / 8));
    return { type, data: bytes.subarray(start, start + size) };
  }

  numbers(count?: number, { type, data }: Element = this.next()): Numbers {
    const numberType = DATA_TYPES[type];
    if (!numberType) throw broken('an element holds no numbers');
    const numbers = binaryNumbers(data, numberType, this.littleEndian);
    if (count !== undefined && numbers.length !== count)
      throw broken('an array has the wrong size');
    return numbers;
  }
}

function decompress(data: Uint8Array, littleEndian: boolean, context: ReadContext): Element {
  const sizeFrom = (head: (size: number) => Uint8Array): number => {
    const tag = head(8);
    if (tag.length < 8) throw broken('a variable is empty');
    return 8 + viewOf(tag).getUint32(4, littleEndian);
  };
  return new Elements(inflateZlib(data, sizeFrom, WHAT, context), littleEndian).next();
}

function readMatrix(parts: Elements, depth: number, context: ReadContext): [string, Tree] {
  if (parts.ended) return ['', []];
  if (depth > MAX_NESTING) throw broken('cells are nested too deeply');
  allocateItems(2, context);
  const [flags] = parts.numbers(2);
  const kind = flags & 0xff;
  const dimensions = kind === OPAQUE ? [1, 1] : parts.numbers();
  if (dimensions.length > MAX_RANK) throw broken('an array has too many dimensions');
  const shape = [...dimensions];
  if (shape.length < 2 || !shape.every((length) => Number.isInteger(length) && length >= 0))
    throw broken('an array has no shape');
  const name = new TextDecoder().decode(parts.next().data.subarray(0, 256));
  const size = sizeOf(shape);
  const child = (): Tree => {
    const { type, data } = parts.next();
    if (type !== MATRIX) throw broken('a cell is not an array');
    return readMatrix(new Elements(data, parts.littleEndian), depth + 1, context)[1];
  };
  if (size === 0) return [name, kind === CHAR ? new Text('', 0) : []];
  if (kind === CHAR) return [name, readText(parts, shape[0], context)];
  if (kind === CELL || kind === STRUCT) {
    allocateItems(size, context);
    const fields = kind === STRUCT ? fieldNames(parts, context) : undefined;
    const items = Array.from({ length: size }, () =>
      fields ? dictOf(fields.map((field) => [field, child()])) : child(),
    );
    return [name, fields && size === 1 ? items[0] : matlabItems(items, shape)];
  }
  const type =
    flags & LOGICAL_FLAG ? 'logical' : kind === SPARSE ? 'sparse' : NUMBER_CLASSES[kind - 6];
  if (!type) return [name, new Unread(MATLAB_OBJECT)];
  const read = kind === SPARSE ? sparseReader(parts, shape, context) : () => parts.numbers(size);
  const [re, im] = [read(), flags & COMPLEX_FLAG ? read() : undefined];
  const layout = { name, shape, strides: columnMajor(shape), type: im ? `complex ${type}` : type };
  return [name, size === 1 && !im ? re[0] : new NdArray(layout, { re, im })];
}

function readText(parts: Elements, rows: number, context: ReadContext): Tree {
  const element = parts.next();
  allocateItems(rows + element.data.length / 8, context);
  return element.type === UTF8 && rows === 1
    ? new Text(new TextDecoder().decode(element.data), 0)
    : matlabText(parts.numbers(undefined, element), rows);
}

function fieldNames(parts: Elements, context: ReadContext): string[] {
  const [length] = parts.numbers(1);
  const { data } = parts.next();
  if (!(length > 0 && Number.isInteger(data.length / length)))
    throw broken('a struct has no names');
  allocateItems(data.length / length, context);
  return Array.from({ length: data.length / length }, (_, k) =>
    new TextDecoder().decode(data.subarray(k * length, (k + 1) * length)).replace(/\0[^]*/, ''),
  );
}

/** Compressed columns, made dense. The result reads the real part, and then any imaginary one. */
function sparseReader(
  parts: Elements,
  [rows, columns]: number[],
  context: ReadContext,
): () => Numbers {
  const [rowOf, starts] = [parts.numbers(), parts.numbers(columns + 1)];
  return () => {
    const element = parts.next();
    // MATLAB tags the bytes of a logical matrix as doubles.
    const values =
      element.data.length === starts[columns] ? element.data : parts.numbers(undefined, element);
    const areBits = values.every((value) => value === 0 || value === 1);
    context.allocate(rows * columns * (areBits ? 1 : 8));
    const dense = new (areBits ? Uint8Array : Float64Array)(rows * columns);
    for (let [column, k] = [0, 0]; column < columns; column++) {
      for (; k < starts[column + 1]; k++) {
        if (!(k < values.length && rowOf[k] >= 0 && rowOf[k] < rows))
          throw broken('a sparse matrix points outside itself');
        dense[column * rows + rowOf[k]] = values[k];
      }
    }
    return dense;
  };
}
