import type { FileContent, Reading, ReadOptions } from '../contract/reading.ts';
import { InputError } from '../input-error.ts';
import { NPY_MAGIC, readNpy } from './arrays/npy.ts';
import { readNpz } from './arrays/npz.ts';
import { readArrays } from './arrays/read-arrays.ts';
import { formatMebibytes, MAX_FILE_BYTES } from './limits.ts';
import { LineError, ReadContext } from './read-context.ts';
import { readText } from './read-text.ts';
import { decodeText, startsWithBytes } from './text/decode.ts';

const ZIP_MAGIC = [0x50, 0x4b, 3, 4];
const FOREIGN_FORMATS: [magic: number[], remedy: string][] = [
  [[0x1f, 0x8b], 'this is a gzip file; unpack it first'],
  [
    [0x89, 0x48, 0x44, 0x46],
    'this is an HDF5 file; save the data set that you need as text or .npz',
  ],
  [[0xd0, 0xcf, 0x11, 0xe0], 'this is an Excel workbook; save it as CSV, or paste its cells'],
  [
    [0x80, 4, 0x95],
    'this is a Python pickle, which is never opened; save the data as JSON or .npz',
  ],
];

/**
 * Reads measurements, a Hamiltonian or an experiment. The format is told from the content alone:
 * `name` serves only in messages. Bad input gives a refusal, never an exception.
 */
export function readFile(
  name: string,
  bytes: Uint8Array,
  options: ReadOptions = {},
  onProgress?: (fraction: number) => void,
): Reading {
  const context = new ReadContext(options, onProgress);
  const { preview } = context;
  try {
    const content = readBytes(bytes, context);
    noticeIdleOptions(context);
    onProgress?.(1);
    return { ok: true, content, preview };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const problem = `${name}${error instanceof LineError ? ',' : ':'} ${error.message}`;
    const understood = preview.format !== '' || preview.options.length > 0;
    preview.format ||= 'Not recognised';
    return { ok: false, problem, preview: understood ? preview : null };
  }
}

function readBytes(bytes: Uint8Array, context: ReadContext): FileContent {
  if (bytes.length > MAX_FILE_BYTES) {
    throw new InputError(
      `the file has ${formatMebibytes(bytes.length)}, past the limit of ${formatMebibytes(MAX_FILE_BYTES)}`,
    );
  }
  if (startsWithBytes(bytes, NPY_MAGIC))
    return readArrays([readNpy(bytes, 'the array')], '.npy', context);
  if (startsWithBytes(bytes, ZIP_MAGIC))
    return readArrays(readNpz(bytes, context), '.npz', context);
  const foreign = FOREIGN_FORMATS.find(([magic]) => startsWithBytes(bytes, magic));
  if (foreign) throw new InputError(foreign[1]);
  return readEncodedText(bytes, context);
}

function readEncodedText(bytes: Uint8Array, context: ReadContext): FileContent {
  const { textEncoding } = context.options;
  if (textEncoding !== undefined) context.offer('textEncoding');
  const { text, encoding, guessed } = decodeText(bytes, textEncoding);
  context.preview.textEncoding = encoding;
  if (!guessed) return readText(text, context);
  context.offer('textEncoding');
  context.notice(
    `The text is not Unicode, and is read as ${encoding}; --text-encoding names another.`,
  );
  try {
    return readText(text, context);
  } catch (error) {
    if (error instanceof InputError && /"[^"]*[^ -~][^"]*"/.test(error.message)) {
      error.message += `; the text was read as ${encoding}, and --text-encoding names another encoding`;
    }
    throw error;
  }
}

const FLAGS: Partial<Record<keyof ReadOptions, string>> = {
  qubitOrder: '--qubit-order',
  columns: '--column',
  where: '--where',
  bits: '--bits',
  flipOutcomes: '--flip-outcomes',
  flipCircular: '--flip-circular',
};

/** An option that changes nothing must not pass for one that was applied. */
function noticeIdleOptions(context: ReadContext): void {
  for (const [name, flag] of Object.entries(FLAGS) as [keyof ReadOptions, string][]) {
    const value = context.options[name];
    const given =
      typeof value === 'object' ? Object.keys(value).length > 0 : value && value !== 'left';
    if (given && !context.preview.options.includes(name)) {
      context.notice(`${flag} makes no difference for this file.`);
    }
  }
}
