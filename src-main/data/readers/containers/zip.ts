import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_ARCHIVE_ENTRIES } from '../../../../src-shared/data/limits.ts';
import type { ReadContext } from '../read-context.ts';
import { checkCrc, damaged, inflate, inflateHead, viewOf } from './inflate.ts';

export const ZIP_MAGIC = [0x50, 0x4b, 3, 4];
const SIGNATURES = { entry: 0x02014b50, end: 0x06054b50, end64: 0x06064b50 };
const [STORED, DEFLATED] = [0, 8];
/** A field holds this when its value stands in the Zip64 extension. */
const ELSEWHERE = 0xffffffff;
const WHAT = 'the archive';

export interface ZipEntry {
  name: string;
  size: number;
  head(size: number): Uint8Array;
  bytes(): Uint8Array;
}

/**
 * The files of an archive, each unpacked and checked when it is asked for. The directory is read
 * here because fflate gives neither an entry's checksum nor its place.
 */
export function zipEntries(bytes: Uint8Array, context: ReadContext): ZipEntry[] {
  const view = viewOf(bytes);
  try {
    const { count, start } = findDirectory(view);
    if (count > MAX_ARCHIVE_ENTRIES)
      throw new InputError(`the archive has more entries than the limit of ${MAX_ARCHIVE_ENTRIES}`);
    const entries = new Map<string, ZipEntry>();
    for (let [k, at] = [0, start]; k < count; k++) {
      const { entry, next } = readEntry(bytes, at, context);
      if (entries.has(entry.name)) throw damaged(WHAT, 'a file is in it twice');
      if (!entry.name.endsWith('/')) entries.set(entry.name, entry);
      at = next;
    }
    return [...entries.values()];
  } catch (error) {
    throw error instanceof RangeError ? damaged(WHAT, 'its directory points past its end') : error;
  }
}

function findDirectory(view: DataView): { count: number; start: number } {
  // A comment of up to 64 KiB may follow the last record.
  let end = view.byteLength - 22;
  const earliest = Math.max(end - 65_536, 0);
  while (end >= earliest && view.getUint32(end, true) !== SIGNATURES.end) end--;
  if (end < earliest) throw damaged(WHAT, 'it has no directory');
  const [count, start] = [view.getUint16(end + 10, true), view.getUint32(end + 16, true)];
  if (start !== ELSEWHERE && count !== 0xffff) return { count, start };
  const long = uint64(view, end - 12);
  if (view.getUint32(long, true) !== SIGNATURES.end64) throw damaged(WHAT, 'it has no directory');
  return { count: uint64(view, long + 32), start: uint64(view, long + 48) };
}

function readEntry(
  bytes: Uint8Array,
  at: number,
  context: ReadContext,
): { entry: ZipEntry; next: number } {
  const view = viewOf(bytes);
  if (view.getUint32(at, true) !== SIGNATURES.entry) throw damaged(WHAT, 'its directory is broken');
  const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((field) =>
    view.getUint16(at + field, true),
  );
  const name = new TextDecoder().decode(bytes.subarray(at + 46, at + 46 + nameBytes));
  let extra = at + 46 + nameBytes;
  const extraEnd = extra + extraBytes;
  while (extra < extraEnd && view.getUint16(extra, true) !== 1)
    extra += 4 + view.getUint16(extra + 2, true);
  extra -= 4;
  const [size, packedSize, header] = [24, 20, 42].map((field) => {
    const value = view.getUint32(at + field, true);
    return value === ELSEWHERE ? uint64(view, (extra += 8)) : value;
  });
  const start = header + 30 + view.getUint16(header + 26, true) + view.getUint16(header + 28, true);
  const checksum = view.getUint32(at + 16, true);

  function packed(): Uint8Array {
    if (flags & 1) throw new InputError(`${name} is encrypted; unpack the archive first`);
    if (method !== STORED && method !== DEFLATED)
      throw new InputError(`${name} is not compressed by Deflate; unpack the archive first`);
    if (method === STORED && packedSize !== size)
      throw damaged(WHAT, `it is ${packedSize > size ? 'larger' : 'smaller'} than it declares`);
    return bytes.subarray(start, start + packedSize);
  }
  const entry: ZipEntry = {
    name: name.replaceAll('\\', '/'),
    size,
    head: (length) =>
      method === STORED ? packed().subarray(0, length) : inflateHead(packed(), length, WHAT),
    bytes() {
      if (method === STORED) context.allocate(size);
      const data = method === STORED ? packed() : inflate(packed(), size, WHAT, context);
      checkCrc(data, checksum, WHAT);
      return data;
    },
  };
  return { entry, next: extraEnd + commentBytes };
}

function uint64(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}
