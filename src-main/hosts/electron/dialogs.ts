import { basename, dirname, join } from 'node:path';
import { app, dialog } from 'electron';
import { inNaturalOrder } from '../../../src-shared/formats/file-names.ts';
import { FILE_HEAD_BYTES, MAX_SENT_BYTES } from '../../../src-shared/formats/limits.ts';
import type { OpenedFile, OpenedFiles } from '../../../src-shared/contract/host.ts';
import type { ExportedFile } from '../../../src-shared/contract/methods.ts';
import type { Lab } from '../../lab/lab.ts';
import { readUserPaths, writeUserFile } from '../files.ts';
import { recall, remember } from './memory.ts';
import { showWindow } from './window.ts';

/** Left to themselves, dialogs open in Downloads every time. */
function lastFolder(): string {
  return recall().folder ?? app.getPath('documents');
}

export async function openFile(lab: Lab): Promise<OpenedFiles | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(showWindow(), {
    defaultPath: lastFolder(),
    properties: ['openFile', 'multiSelections'],
  });
  if (canceled) return null;
  const [first, ...others] = await lab.use(async ({ uploads }) => {
    const files = await readUserPaths(filePaths.toSorted(inNaturalOrder));
    const isSmall = files.reduce((size, { bytes }) => size + bytes.length, 0) <= MAX_SENT_BYTES;
    return files.map(({ name, bytes }): OpenedFile => {
      const content = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
      return isSmall
        ? { name: basename(name), base64: content.toString('base64') }
        : {
            name: basename(name),
            upload: uploads.add(content),
            head: content.toString('base64', 0, FILE_HEAD_BYTES),
          };
    });
  });
  remember({ folder: dirname(filePaths[0]) });
  return { ...first, ...(others.length > 0 && { others }) };
}

export async function chooseSavePath(name: string): Promise<string | null> {
  const { canceled, filePath } = await dialog.showSaveDialog(showWindow(), {
    defaultPath: join(lastFolder(), basename(name)),
    properties: ['createDirectory', 'showOverwriteConfirmation'],
  });
  if (canceled) return null;
  remember({ folder: dirname(filePath) });
  return filePath;
}

export async function saveFile(file: ExportedFile): Promise<boolean> {
  const path = await chooseSavePath(file.name);
  if (path === null) return false;
  await writeUserFile(path, file);
  return true;
}
