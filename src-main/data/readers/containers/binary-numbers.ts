import { attempt, InputError } from '../../../../src-shared/input-error.ts';
import type { ReadContext } from '../read-context.ts';
import type { Numbers, Storage } from '../tree/nd-array.ts';
import { Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

const ARRAYS = {
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float32: Float32Array,
  float64: Float64Array,
};
export type NumberType = keyof typeof ARRAYS;

export function isNumberType(type: string): type is NumberType {
  return Object.hasOwn(ARRAYS, type);
}

export function bytesEach(type: NumberType): number {
  return ARRAYS[type].BYTES_PER_ELEMENT;
}

/** A view where the bytes allow it, and else a copy. Every machine that we run on is little-endian. */
export function binaryNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): Numbers {
  const size = bytesEach(type);
  const swapped = !littleEndian && size > 1;
  const own = swapped || bytes.byteOffset % size !== 0 ? new Uint8Array(bytes) : bytes;
  if (swapped) for (let at = 0; at < own.length; at += size) own.subarray(at, at + size).reverse();
  return withoutBigInts(
    new ARRAYS[type](own.buffer as ArrayBuffer, own.byteOffset, Math.floor(own.length / size)),
  );
}

export function withoutBigInts(numbers: Numbers | BigInt64Array | BigUint64Array): Numbers {
  if (!(numbers instanceof BigInt64Array || numbers instanceof BigUint64Array)) return numbers;
  const words = new Int32Array(numbers.buffer, numbers.byteOffset, 2 * numbers.length);
  const signed = numbers instanceof BigInt64Array;
  const doubles = new Float64Array(numbers.length);
  for (let k = 0; k < doubles.length; k++)
    doubles[k] =
      (signed ? words[2 * k + 1] : words[2 * k + 1] >>> 0) * 2 ** 32 + (words[2 * k] >>> 0);
  return doubles;
}

/** From real and imaginary parts in turn. */
export function complexNumbers(pairs: Numbers): Storage {
  const part = (first: number): Float64Array =>
    new Float64Array(pairs.length / 2).map((_, k) => pairs[2 * k + first]);
  return { re: part(0), im: part(1) };
}

/** Records and texts cost far more memory than the bytes that declare them. */
export function allocateItems(count: number, context: ReadContext): void {
  const BYTES_PER_ITEM = 128;
  if (count * BYTES_PER_ITEM > context.room)
    throw new InputError('the file holds too many separate items; save the shots as one array');
  context.allocate(count * BYTES_PER_ITEM);
}

/** A table with named columns, as a list of records. One that is too large spoils no other part. */
export function records(
  rows: number,
  fields: number,
  context: ReadContext,
  read: () => Tree[],
): Tree {
  const decoded = attempt(() => {
    allocateItems(rows * fields, context);
    return read();
  });
  return (
    decoded ??
    new Unread('is a table that is too large or cannot be decoded; save each column as an array')
  );
}
