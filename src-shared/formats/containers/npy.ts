import { InputError, quote } from '../../input-error.ts';
import { formatMebibytes, MAX_FILE_BYTES } from '../limits.ts';
import type { ReadContext } from '../read-context.ts';
import { startsWithBytes } from '../text/decode.ts';
import { columnMajor, formatShape, NdArray, sizeOf } from '../tree/nd-array.ts';
import { dictOf, nested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { allocateItems, binaryNumbers, complexNumbers, isNumberType } from './binary-numbers.ts';
import { viewOf } from './inflate.ts';
import { zipEntries } from './zip.ts';
import type { ZipEntry } from './zip.ts';

export const NPY_MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const MAX_HEADER_BYTES = 65_536;
const KINDS: Record<string, string> = { b: 'uint', u: 'uint', i: 'int', f: 'float', c: 'float' };

interface Header {
  /** NumPy's letter for the type, and the bytes of one item. */
  kind: string;
  itemBytes: number;
  littleEndian: boolean;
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
  const { kind, itemBytes, littleEndian, fortranOrder, shape, dataStart } = header;
  if (kind === 'O')
    return new Unread(
      'holds pickled Python objects, which are never opened; save an array of numbers',
    );
  const type = `${KINDS[kind]}${(kind === 'c' ? 4 : 8) * itemBytes}`;
  const isText = (kind === 'U' || kind === 'S') && itemBytes > 0;
  if (!isText && !isNumberType(type))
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

/** Bytes or UTF-32, padded with zeros. */
function textAt(data: Uint8Array, place: number, { kind, itemBytes, littleEndian }: Header): Text {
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
  const [, byteOrder = '', kind = 'record', digits = ''] =
    /'descr':\s*'([<>|=]?)([a-z])(\d*)/i.exec(text) ?? [];
  const order = /'fortran_order':\s*(True|False)/.exec(text)?.[1];
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(text)?.[1];
  if (order === undefined || dimensions === undefined) throw broken;
  return {
    kind,
    itemBytes: Number(digits) * (kind === 'U' ? 4 : 1),
    littleEndian: byteOrder !== '>',
    fortranOrder: order === 'True',
    shape: (dimensions.match(/\d+/g) ?? []).map(Number),
    dataStart: start + length,
  };
}
