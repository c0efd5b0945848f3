import { basename, dirname, relative, sep } from 'node:path';
import type { OpenedFile, OpenedFiles } from '../../../src-shared/contract/host.ts';
import { inNaturalOrder } from '../../../src-shared/data/file-names.ts';
import { FILE_HEAD_BYTES, MAX_SENT_BYTES } from '../../../src-shared/data/limits.ts';
import type { Lab } from '../../lab/lab.ts';
import { readUserPaths } from '../files.ts';

/** Reads chosen or dropped files and folders for the page. Large ones stay in the lab as uploads. */
export async function openPaths(lab: Lab, paths: readonly string[]): Promise<OpenedFiles> {
  const files = await readUserPaths(paths.toSorted(inNaturalOrder));
  const isSmall = files.reduce((size, { bytes }) => size + bytes.length, 0) <= MAX_SENT_BYTES;
  const [first, ...others] = await lab.use(({ uploads }) =>
    files.map(({ name, bytes, incidental }): OpenedFile => {
      const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      return {
        ...(incidental
          ? { name: nameInFolder(name, paths), incidental }
          : { name: basename(name) }),
        ...(isSmall
          ? { base64: content.toString('base64') }
          : { upload: uploads.add(content), head: content.toString('base64', 0, FILE_HEAD_BYTES) }),
      };
    }),
  );
  return { ...first, ...(others.length > 0 && { others }) };
}

/** A file that came in a folder is named from that folder on, as in `shots/XZ.csv`. */
function nameInFolder(file: string, paths: readonly string[]): string {
  const folder = paths.find((path) => file.startsWith(`${path}/`)) ?? file;
  return relative(dirname(folder), file).replaceAll(sep, '/');
}
