import { Unzip, UnzipInflate, unzipSync } from 'fflate';
import { InputError, messageOf, quote } from '../../input-error.ts';
import { formatMebibytes, MAX_ARCHIVE_ENTRIES, MAX_FILE_BYTES } from '../limits.ts';
import { listSome } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { readNpy } from './npy.ts';
import type { NumberArray } from './number-array.ts';
import { isArrayName } from './read-arrays.ts';

/** Deflate packs at most 1032 to 1, so one step unpacks no more than 34 MB. */
const STEP_BYTES = 32_768;

/** The arrays of an `.npz` archive that we have a use for. */
export function readNpz(bytes: Uint8Array, context: ReadContext): NumberArray[] {
  try {
    const sizes = chooseEntries(listEntries(bytes), context);
    return [...unpack(bytes, sizes, context)].map(([entry, data]) =>
      readNpy(data, arrayName(entry)),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw new InputError(`the archive is damaged or cut short (${messageOf(error)})`);
  }
}

function arrayName(entry: string): string {
  return entry.replace(/\.npy$/, '');
}

function listEntries(bytes: Uint8Array): Map<string, number> {
  const sizes = new Map<string, number>();
  let entries = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if (++entries > MAX_ARCHIVE_ENTRIES) {
        throw new InputError(
          `the archive has more entries than the limit of ${MAX_ARCHIVE_ENTRIES}`,
        );
      }
      sizes.set(name, originalSize);
      return false;
    },
  });
  return sizes;
}

function chooseEntries(sizes: Map<string, number>, context: ReadContext): Map<string, number> {
  if (sizes.has('[Content_Types].xml') || sizes.has('mimetype')) {
    throw new InputError(
      'this is a spreadsheet or an office document; save it as CSV, or paste its cells',
    );
  }
  const arrays = [...sizes].filter(([entry]) => entry.endsWith('.npy'));
  if (arrays.length === 0)
    throw new InputError('the archive holds no NumPy arrays; unpack it first');
  const known = arrays.filter(([entry]) => isArrayName(arrayName(entry)));
  const chosen = arrays.length === 1 ? arrays : known;
  const ignored = listSome(
    arrays.filter((array) => !chosen.includes(array)).map(([entry]) => quote(arrayName(entry))),
  );
  if (chosen.length === 0) {
    throw new InputError(
      `cannot tell what the arrays ${ignored} are; name them bits and recipes, F and values, rho, or samples`,
    );
  }
  if (ignored) context.notice(`Arrays not used: ${ignored}.`);
  const total = chosen.reduce((sum, [, size]) => sum + size, 0);
  if (total > MAX_FILE_BYTES) {
    throw new InputError(
      `the archive unpacks to ${formatMebibytes(total)}, past the limit of ${formatMebibytes(MAX_FILE_BYTES)}`,
    );
  }
  return new Map(chosen);
}

/** Unpacks in small steps, so that an entry which lies about its size is stopped at once. */
function unpack(
  bytes: Uint8Array,
  sizes: Map<string, number>,
  context: ReadContext,
): Map<string, Uint8Array> {
  const unpacked = new Map<string, Uint8Array>();
  const started = new Set<string>();
  const unzip = new Unzip((file) => {
    const size = sizes.get(file.name);
    if (size === undefined) return;
    if (started.has(file.name)) throw new Error(`${file.name} is in it twice`);
    started.add(file.name);
    const data = new Uint8Array(size);
    let filled = 0;
    file.ondata = (error, chunk, final) => {
      if (error) throw error;
      if (filled + chunk.length > size) throw new Error(`${file.name} is larger than it declares`);
      data.set(chunk, filled);
      filled += chunk.length;
      if (final && filled === size) unpacked.set(file.name, data);
    };
    file.start();
  });
  unzip.register(UnzipInflate);
  context.stage(0.3);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    unzip.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    context.progress(start / bytes.length);
  }
  if (unpacked.size < sizes.size) throw new Error('an entry is incomplete');
  return unpacked;
}
