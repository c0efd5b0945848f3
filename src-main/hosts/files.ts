// Every host reads and writes the user's files through this module, which keeps them off the database.
import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import type { Readable } from 'node:stream';
import writeFileAtomic from 'write-file-atomic';
import type { ExportedFile } from '../../src-shared/contract/methods.ts';
import type { InputFile } from '../../src-shared/contract/reading.ts';
import { inNaturalOrder, mayBeData } from '../../src-shared/data/file-names.ts';
import {
  formatMebibytes,
  MAX_ARCHIVE_ENTRIES,
  MAX_FILE_BYTES,
} from '../../src-shared/data/limits.ts';
import { InputError } from '../../src-shared/input-error.ts';
import {
  belongsToDatabase,
  refuseLiveFile,
  refuseToOverwriteDatabase,
} from '../lab/file-guards.ts';

const CAUSES: Record<string, string> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file would pass the size limit',
};

/** Runs `work`, and puts a fault of the file system into plain words. */
export async function onFile<T>(
  verb: 'read' | 'write',
  path: string,
  work: () => Promise<T>,
): Promise<T> {
  try {
    return await work();
  } catch (error) {
    const cause = CAUSES[(error as NodeJS.ErrnoException).code ?? ''];
    throw cause ? new InputError(`cannot ${verb} ${path}: ${cause}`) : error;
  }
}

export function readUserFile(path: string): Promise<Buffer> {
  return onFile('read', path, async () => {
    refuseLiveFile(path);
    if ((await stat(path)).size > MAX_FILE_BYTES) throw tooLarge(path, MAX_FILE_BYTES);
    return readStream(createReadStream(path, { highWaterMark: 2 ** 20 }), path);
  });
}

/** Reads the named files, and the files inside the named folders. Databases in a folder are skipped. */
export async function readUserPaths(paths: readonly string[]): Promise<InputFile[]> {
  const files: InputFile[] = [];
  let size = 0;
  async function add(path: string, inFolder: boolean): Promise<void> {
    const found = await onFile('read', path, () => stat(path));
    if (found.isDirectory()) {
      const entries = await onFile('read', path, () => readdir(path, { withFileTypes: true }));
      const before = files.length;
      for (const entry of entries
        .filter(({ name }) => mayBeData(name))
        .sort((a, b) => inNaturalOrder(a.name, b.name))) {
        const inner = `${path.replace(/[/\\]+$/, '')}/${entry.name}`;
        if (belongsToDatabase(inner)) continue;
        // Links to folders are not followed, because one could lead back to this folder.
        if (entry.isDirectory() || (await onFile('read', inner, () => stat(inner))).isFile())
          await add(inner, true);
      }
      if (!inFolder && files.length === before)
        throw new InputError(`the folder ${path} holds no data`);
      return;
    }
    if (files.length === MAX_ARCHIVE_ENTRIES)
      throw new InputError(`there are more files than the limit of ${MAX_ARCHIVE_ENTRIES}`);
    if (files.length > 0 && size + found.size > MAX_FILE_BYTES)
      throw tooLarge('the set of files', MAX_FILE_BYTES);
    size += found.size;
    files.push({ name: path, bytes: await readUserFile(path), incidental: inFolder });
  }
  for (const path of paths) await add(path, false);
  return files;
}

export async function readStream(
  stream: Readable,
  name: string,
  maxBytes = MAX_FILE_BYTES,
): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    if ((size += chunks[chunks.push(chunk) - 1].length) > maxBytes) throw tooLarge(name, maxBytes);
  }
  return Buffer.concat(chunks);
}

/** Writes the whole file or nothing. An older file of that name stays until the new one is complete. */
export function writeUserFile(
  path: string,
  { content, encoding }: Pick<ExportedFile, 'content' | 'encoding'>,
): Promise<void> {
  return onFile('write', path, () => {
    refuseToOverwriteDatabase(path);
    return writeFileAtomic(path, Buffer.from(content, encoding));
  });
}

function tooLarge(name: string, maxBytes: number): InputError {
  return new InputError(`${name} is larger than the limit of ${formatMebibytes(maxBytes)}`);
}
