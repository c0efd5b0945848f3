import { InputError, quote } from '../../input-error.ts';
import { startsWithBytes } from '../text/decode.ts';
import { formatShape, sizeOf } from './number-array.ts';
import type { NumberArray } from './number-array.ts';

export const NPY_MAGIC = [0x93, ...new TextEncoder().encode('NUMPY')];
const MAX_HEADER_BYTES = 65_536;

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;

/** By NumPy's type code. A complex number is two floats of half its size. */
const GETTERS: Record<string, Getter | undefined> = {
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) =>
    view.getUint32(at + (little ? 4 : 0), little) * 2 ** 32 +
    view.getUint32(at + (little ? 0 : 4), little),
  i8: (view, at, little) =>
    view.getInt32(at + (little ? 4 : 0), little) * 2 ** 32 +
    view.getUint32(at + (little ? 0 : 4), little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
};

/** A view of the numbers in a `.npy` file; nothing is copied. */
export function readNpy(bytes: Uint8Array, name: string): NumberArray {
  const { header, dataStart } = splitHeader(bytes, name);
  const type = /'descr':\s*'([<>|=]?)([a-z])(\d*)/i.exec(header);
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const dimensions = /'shape':\s*\(([\d\sL,]*)\)/.exec(header)?.[1];
  if (order === undefined || dimensions === undefined)
    throw new InputError(`the header of ${name} is damaged`);
  const [, byteOrder, kind, digits] = type ?? ['', '', 'record', ''];
  if (kind === 'O') {
    throw new InputError(
      `${name} holds pickled Python objects, which are never opened; save an array of numbers`,
    );
  }
  const itemBytes = Number(digits);
  const get = GETTERS[kind === 'c' ? `f${itemBytes / 2}` : kind + digits];
  if (!get) {
    throw new InputError(
      `${name} has the type ${quote(kind + digits)}; save integers, float64 or complex128`,
    );
  }
  const shape = (dimensions.match(/\d+/g) ?? []).map(Number);
  const [needed, present] = [sizeOf(shape) * itemBytes, bytes.length - dataStart];
  if (needed !== present) {
    const cause =
      needed > present
        ? 'is cut short'
        : 'has more after it, as when several are saved to one file';
    throw new InputError(
      `${name} ${cause}: the shape ${formatShape(shape)} takes ${needed} bytes, and there are ${present}`,
    );
  }
  const view = new DataView(bytes.buffer, bytes.byteOffset + dataStart, present);
  const littleEndian = byteOrder !== '>';
  const offset = (index: number): number =>
    itemBytes * (order === 'True' ? columnMajor(index, shape) : index);
  return {
    name,
    shape,
    re: (index) => get(view, offset(index), littleEndian),
    im: (index) => (kind === 'c' ? get(view, offset(index) + itemBytes / 2, littleEndian) : 0),
  };
}

function splitHeader(bytes: Uint8Array, name: string): { header: string; dataStart: number } {
  if (!startsWithBytes(bytes, NPY_MAGIC) || bytes.length < 12)
    throw new InputError(`the header of ${name} is damaged`);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  // Version 1 gives the header's length in two bytes, later versions in four.
  const [start, length] =
    bytes[6] === 1 ? [10, view.getUint16(8, true)] : [12, view.getUint32(8, true)];
  if (length > MAX_HEADER_BYTES || start + length > bytes.length)
    throw new InputError(`the header of ${name} is damaged`);
  return {
    header: new TextDecoder().decode(bytes.subarray(start, start + length)),
    dataStart: start + length,
  };
}

function columnMajor(index: number, shape: readonly number[]): number {
  let [rest, position] = [index, 0];
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    position = position * shape[axis] + (rest % shape[axis]);
    rest = Math.floor(rest / shape[axis]);
  }
  return position;
}
