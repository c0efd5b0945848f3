import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { LineError } from '../read-context.ts';

export interface DecodedText {
  text: string;
  encoding: string;
  /** The bytes were not Unicode, and nothing said which code page they are in. */
  guessed: boolean;
}

const BYTE_ORDER_MARKS: [encoding: string, mark: number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

export function startsWithBytes(bytes: Uint8Array, prefix: readonly number[]): boolean {
  return prefix.every((byte, index) => bytes[index] === byte);
}

/** Decodes a file as people save it. Every line of the result ends in a bare line feed. */
export function decodeText(bytes: Uint8Array, label?: string): DecodedText {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => startsWithBytes(bytes, mark))?.[0];
  const known = marked ?? (label === undefined ? unmarkedUtf16(bytes) : encodingNamed(label));
  const strict = decodeStrictly(bytes, known ?? 'utf-8');
  if (strict === undefined && known) {
    throw new InputError(`the text is not valid ${known}`);
  }
  const text = (strict ?? new TextDecoder('windows-1252').decode(bytes)).replace(
    /\r+\n?/g,
    (ends) => (ends.endsWith('\n') ? '\n' : '\n'.repeat(ends.length)),
  );
  const nul = text.indexOf('\0');
  if (nul >= 0) {
    throw new LineError(
      text.slice(0, nul).split('\n').length,
      'this is binary data of a kind that cannot be read; save it as CSV, JSON, .npz, HDF5 or .mat',
      ['utf-16le', 'utf-16be'].map((textEncoding) => ({ options: { textEncoding } })),
    );
  }
  const guessed = strict === undefined;
  return { text, encoding: known ?? (guessed ? 'windows-1252' : 'utf-8'), guessed };
}

function encodingNamed(label: string): string {
  try {
    return new TextDecoder(label).encoding;
  } catch {
    throw new InputError(`--text-encoding ${quote(label)} is not a known encoding`);
  }
}

/** Mostly-ASCII text in UTF-16 has a zero in every other byte. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, 1000);
  const zeros = [0, 0];
  head.forEach((byte, index) => (zeros[index % 2] += byte === 0 ? 1 : 0));
  const [even, odd] = zeros.map((count) => (2 * count) / head.length);
  if (odd > 0.5 && even < 0.1) return 'utf-16le';
  return even > 0.5 && odd < 0.1 ? 'utf-16be' : undefined;
}

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  try {
    if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding.endsWith('le'));
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** TextDecoder has no UTF-32, which PowerShell and Python can write. */
function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let start = 4; start < bytes.length; start += 16_384) {
    const points: number[] = [];
    const end = Math.min(start + 16_384, bytes.length);
    for (let at = start; at < end; at += 4) points.push(view.getUint32(at, littleEndian));
    text += String.fromCodePoint(...points);
  }
  return text;
}

const shiftedBy = (offset: number) => (char: string) =>
  String.fromCharCode(char.charCodeAt(0) - offset);

/** Replaces what word processors, web pages and input methods put in place of plain characters. */
export function plainCharacters(text: string): string {
  if (!/[^\t\n -~]/.test(text)) return text;
  return (
    text
      .replace(/[\u2010-\u2014\u2212\ufe63]/g, '-')
      .replace(/[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g, ' ')
      // eslint-disable-next-line no-control-regex -- DOS ends a file with Ctrl-Z
      .replace(/[\u200b\u200e\u200f\u2060\ufeff\u001a]/g, '')
      .replace(/[\u0085\u2028\u2029]/g, '\n')
      .replace(/[‘’]/g, "'")
      .replace(/…/g, '...')
      .replace(/[₀-₉]/g, shiftedBy(0x2050))
      .replace(/[\uff01-\uff5e]/g, shiftedBy(0xfee0))
  );
}
