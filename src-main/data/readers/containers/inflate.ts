// Node's own zlib is three times as fast as any in JavaScript, and checks what it unpacks.
// Files are only ever read in Node, so the page never imports this.
import { constants, crc32, gunzipSync, inflateRawSync, inflateSync } from 'node:zlib';
import { InputError, messageOf } from '../../../../src-shared/input-error.ts';
import type { ReadContext } from '../read-context.ts';

const ZLIB_HEADER_BYTES = 2;
const MIN_CHUNK_BYTES = 2 ** 16;
const MAX_HEAD_BYTES = 2 ** 25;

export function damaged(what: string, cause: string): InputError {
  return new InputError(`${what} is damaged or cut short (${cause})`);
}

/** A stream that must have exactly this size. */
export function inflate(
  bytes: Uint8Array,
  size: number,
  what: string,
  context: ReadContext,
  decode = inflateRawSync,
): Uint8Array {
  context.allocate(size);
  // One chunk that holds it all is returned without a copy.
  const data = unpacked(what, () =>
    decode(bytes, { chunkSize: Math.max(size + 1, 64), maxOutputLength: size + 1 }),
  );
  if (data?.length === size) return data;
  throw damaged(
    what,
    `it is ${data && data.length < size ? 'smaller' : 'larger'} than it declares`,
  );
}

/** The first bytes of a raw stream, or as many as it has. */
export function inflateHead(bytes: Uint8Array, size: number, what: string): Uint8Array {
  const options = { finishFlush: constants.Z_SYNC_FLUSH, maxOutputLength: MAX_HEAD_BYTES };
  for (let packed = 256; ; packed *= 2) {
    const head = unpacked(what, () => inflateRawSync(bytes.subarray(0, packed), options));
    if (!head) throw damaged(what, 'it has no header');
    if (head.length >= size || packed >= bytes.length) return head.subarray(0, size);
  }
}

/** `sizeFrom` reads the size from the first bytes. */
export function inflateZlib(
  bytes: Uint8Array,
  sizeFrom: (head: (size: number) => Uint8Array) => number,
  what: string,
  context: ReadContext,
): Uint8Array {
  const size = sizeFrom((length) => inflateHead(bytes.subarray(ZLIB_HEADER_BYTES), length, what));
  return inflate(bytes, size, what, context, inflateSync);
}

/** The size at the end is only that of the last member, modulo 2³², so it is a first guess. */
export function gunzip(bytes: Uint8Array, context: ReadContext): Uint8Array {
  const lastSize = bytes.length > 4 ? viewOf(bytes).getUint32(bytes.length - 4, true) : 0;
  const chunkSize = Math.max(lastSize < context.room ? lastSize + 1 : 0, MIN_CHUNK_BYTES);
  const data = unpacked('the gzip file', () =>
    gunzipSync(bytes, { chunkSize, maxOutputLength: context.room + 1 }),
  );
  context.allocate(data?.length ?? Infinity);
  return data as Uint8Array;
}

export function checkCrc(data: Uint8Array, expected: number, what: string): void {
  if (crc32(data) !== expected) throw damaged(what, 'its checksum is wrong');
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Undefined where the output would pass its limit. */
function unpacked(what: string, decode: () => Uint8Array): Uint8Array | undefined {
  try {
    const { buffer, byteOffset, length } = decode();
    return new Uint8Array(buffer, byteOffset, length);
  } catch (error) {
    if ((error as { code?: string }).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw damaged(what, messageOf(error));
  }
}
