import type { InputFile } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { inNaturalOrder, mayBeData } from '../../../../src-shared/data/file-names.ts';
import {
  formatMebibytes,
  MAX_ARCHIVE_ENTRIES,
  MAX_FILE_BYTES,
} from '../../../../src-shared/data/limits.ts';
import { inFile } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { startsWithBytes } from '../text/decode.ts';
import { containerOf, TEXT } from './index.ts';
import type { Container } from './index.ts';
import { gunzip } from './inflate.ts';
import { ZIP_MAGIC, zipEntries } from './zip.ts';

const GZIP_MAGIC = [0x1f, 0x8b];
const MAX_ARCHIVE_DEPTH = 3;

export interface PlainFile extends InputFile {
  container: Container;
}

/** The files themselves, out of any gzip and zip files around them. */
export function unpack(files: readonly InputFile[], context: ReadContext): PlainFile[] {
  const total = files.reduce((sum, { bytes }) => sum + bytes.length, 0);
  if (total > MAX_FILE_BYTES) {
    throw new InputError(
      `the ${files.length > 1 ? 'files have' : 'file has'} ${formatMebibytes(total)}, past the limit of ${formatMebibytes(MAX_FILE_BYTES)}`,
    );
  }
  const plain: PlainFile[] = [];
  function open(file: InputFile, depth: number): void {
    const { name, bytes } = file;
    const container = inFile(name, () => containerOf(bytes, context));
    const [zipped, gzipped] = [ZIP_MAGIC, GZIP_MAGIC].map((magic) => startsWithBytes(bytes, magic));
    if (container !== TEXT || !(zipped || gzipped)) {
      if (plain.push({ ...file, container }) <= MAX_ARCHIVE_ENTRIES) return;
      throw new InputError(`there are more files than the limit of ${MAX_ARCHIVE_ENTRIES}`);
    }
    const inner = inFile(name, (): InputFile[] => {
      if (depth === MAX_ARCHIVE_DEPTH) throw new InputError('archives are nested too deeply');
      return zipped ? members(file, context) : [{ ...file, bytes: gunzip(bytes, context) }];
    });
    for (const member of inner) open(member, depth + 1);
  }
  for (const file of files) open(file, 0);
  return plain;
}

function members({ name, bytes }: InputFile, context: ReadContext): InputFile[] {
  const entries = zipEntries(bytes, context).filter((entry) => mayBeData(entry.name));
  if (entries.length === 0) throw new InputError('the archive holds no data');
  context.checkRoom(entries.reduce((sum, { size }) => sum + size, 0));
  return entries
    .sort((a, b) => inNaturalOrder(a.name, b.name))
    .map((entry) => ({ name: `${name}: ${entry.name}`, bytes: entry.bytes(), incidental: true }));
}
