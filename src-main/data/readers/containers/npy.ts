import { sum } from '../../../../src-shared/algebra/vector.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { formatMebibytes, MAX_FILE_BYTES } from '../../../../src-shared/data/limits.ts';
import type { ReadContext } from '../read-context.ts';
import { startsWithBytes } from '../text/decode.ts';
import { columnMajor, formatShape, NdArray, sizeOf } from '../tree/nd-array.ts';
import { Complex, dictOf, nested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import {
  allocateItems,
  binaryNumbers,
  complexNumbers,
  isNumberType,
  records,
} from './binary-numbers.ts';
import { viewOf } from './inflate.ts';
import { zipEntries } from './zip.ts';
import type { ZipEntry } from './zip.ts';

export const NPY_MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const MAX_HEADER_BYTES = 65_536;
const KINDS: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float', c: 'float' };

interface ItemType {
  /** NumPy's letter for the type, and the bytes of one item. */
  kind: string;
  itemBytes: number;
  littleEndian: boolean;
}

/** A column of a structured array. Each of its cells may be a small array itself. */
interface Field extends ItemType {
  name: string;
  shape: number[];
}

interface Header extends ItemType {
  fields: Field[];
  fortranOrder: boolean;
  shape: number[];
  dataStart: number;
}

export function openNpy(bytes: Uint8Array, context: ReadContext, name = 'the array'): Tree {
  const head = (size: number): Uint8Array => bytes.subarray(0, size);
  return openEntry({ name, size: bytes.length, head, bytes: () => bytes }, context);
}

/** An array is unpacked only if it is used. */
export function openNpz(bytes: Uint8Array, context: ReadContext): Tree {
  const arrays = zipEntries(bytes, context).filter(({ name }) => isArrayEntry(name));
  return dictOf(
    arrays.map((entry) => {
      const name = entry.name.replace(/^.*\/|\.npy$/g, '');
      return [name, openEntry({ ...entry, name }, context)];
    }),
  );
}

export function isArrayEntry(name: string): boolean {
  return name.endsWith('.npy') && !name.startsWith('__MACOSX/');
}

/** The size of a whole `.npy` file, from its first bytes. */
export function npySize(head: ZipEntry['head'], name: string): number {
  const { dataStart, shape, itemBytes } = readHeader(head, name);
  return dataStart + sizeOf(shape) * itemBytes;
}

function openEntry({ name, size, head, bytes }: ZipEntry, context: ReadContext): Tree {
  if (size > MAX_FILE_BYTES)
    return new Unread(`unpacks past the limit of ${formatMebibytes(MAX_FILE_BYTES)}`);
  const header = readHeader(head, name);
  const { kind, itemBytes, littleEndian, fortranOrder, shape, dataStart, fields } = header;
  if ([header, ...fields].some((item) => item.kind === 'O'))
    return new Unread(
      'holds pickled Python objects, which are never opened; save an array of numbers',
    );
  const type = typeName(header);
  if (fields.length === 0 && !isText(header) && !isNumberType(type))
    return new Unread(
      `has the type ${quote(kind + itemBytes)}; save integers, float64 or complex128`,
    );
  const [needed, present] = [sizeOf(shape) * itemBytes, size - dataStart];
  if (needed !== present) {
    const cause =
      needed > present
        ? 'is cut short'
        : 'has more after it, as when several are saved to one file';
    throw new InputError(
      `${name} ${cause}: the shape ${formatShape(shape)} takes ${needed} bytes, and there are ${present}`,
    );
  }
  if (needed === 0) return [];
  if (fields.length > 0)
    return records(sizeOf(shape), fields.length, context, () => {
      const data = bytes().subarray(dataStart);
      return Array.from({ length: sizeOf(shape) }, (_, row) =>
        recordAt(data, row * itemBytes, fields),
      );
    });
  const strides = fortranOrder ? columnMajor(shape) : undefined;
  if (!isNumberType(type)) {
    allocateItems(sizeOf(shape), context);
    const places = new NdArray(
      { name, shape, strides },
      { re: new Int32Array(sizeOf(shape)).map((_, k) => k) },
    );
    const data = bytes().subarray(dataStart);
    return nested(
      places.head(Infinity).map((place) => textAt(data, place, header)),
      shape,
    );
  }
  const shown = kind === 'c' ? `complex${8 * itemBytes}` : kind === 'b' ? 'bool' : type;
  const array = new NdArray({ name, shape, strides, type: shown }, () => {
    const numbers = binaryNumbers(bytes().subarray(dataStart), type, littleEndian);
    return kind === 'c' ? complexNumbers(numbers) : { re: numbers };
  });
  return shape.length === 0 && kind !== 'c' ? array.re(0) : array;
}

function typeName({ kind, itemBytes }: ItemType): string {
  return `${KINDS[kind]}${(kind === 'c' ? 4 : 8) * itemBytes}`;
}

function isText({ kind, itemBytes }: ItemType): boolean {
  return (kind === 'U' || kind === 'S') && itemBytes > 0;
}

function recordAt(data: Uint8Array, start: number, fields: readonly Field[]): Tree {
  let end = start;
  const entries = fields.map((field): [string, Tree] => {
    const [type, count] = [typeName(field), sizeOf(field.shape)];
    const bytes = data.subarray(end, (end += count * field.itemBytes));
    const numbers = isNumberType(type) ? binaryNumbers(bytes, type, field.littleEndian) : undefined;
    const items = Array.from({ length: count }, (_, k): Tree => {
      if (!numbers) return isText(field) ? textAt(bytes, k, field) : null;
      return field.kind === 'c' ? new Complex(numbers[2 * k], numbers[2 * k + 1]) : numbers[k];
    });
    return [field.name, nested(items, field.shape)];
  });
  // A field without a name is padding.
  return dictOf(entries.filter(([name]) => name !== ''));
}

/** Bytes or UTF-32, padded with zeros. */
function textAt(
  data: Uint8Array,
  place: number,
  { kind, itemBytes, littleEndian }: ItemType,
): Text {
  const item = data.subarray(place * itemBytes, (place + 1) * itemBytes);
  let text = '';
  for (const code of binaryNumbers(item, kind === 'U' ? 'uint32' : 'uint8', littleEndian))
    if (code > 0) text += String.fromCodePoint(code <= 0x10ffff ? code : 0xfffd);
  return new Text(text, 0);
}

function readHeader(head: ZipEntry['head'], name: string): Header {
  const broken = new InputError(`the header of ${name} is damaged`);
  const first = head(12);
  if (first.length < 12 || !startsWithBytes(first, NPY_MAGIC)) throw broken;
  // Version 1 gives the header's length in two bytes, later versions in four.
  const view = viewOf(first);
  const [start, length] =
    first[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES) throw broken;
  const text = new TextDecoder().decode(head(start + length).subarray(start));
  const descr = /'descr':\s*(\[.*\]|'[^']*')/.exec(text)?.[1] ?? '';
  const matches = [...descr.matchAll(/\('([^']*)', *'([^']*)'(?:, *\(([\d, ]*)\))?\)/g)];
  // Records inside records are not read.
  const fields = (descr.includes('[', 1) ? [] : matches).map(
    ([, field, type, dimensions = '']) => ({
      name: field,
      shape: shapeIn(dimensions),
      ...itemType(type),
    }),
  );
  const rowBytes = sum(fields.map(({ shape, itemBytes }) => sizeOf(shape) * itemBytes));
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(text)?.[1];
  if (order === undefined || dimensions === undefined) throw broken;
  return {
    ...itemType(descr.slice(1)),
    ...(fields.length > 0 && { itemBytes: rowBytes }),
    fields,
    fortranOrder: order === 'True',
    shape: shapeIn(dimensions),
    dataStart: start + length,
  };
}

function itemType(descr: string): ItemType {
  const [, byteOrder = '', kind = 'record', digits = ''] =
    /^([<>|=]?)([a-z])(\d*)/i.exec(descr) ?? [];
  const itemBytes = Number(digits) * (kind === 'U' ? 4 : 1);
  return { kind, itemBytes, littleEndian: byteOrder !== '>' };
}

function shapeIn(dimensions: string): number[] {
  return (dimensions.match(/\d+/g) ?? []).map(Number);
}
