import { basename, dirname, join } from 'node:path';
import { app, dialog } from 'electron';
import type { OpenedFile } from '../../../src-shared/contract/host.ts';
import type { ExportedFile } from '../../../src-shared/contract/methods.ts';
import type { Lab } from '../../lab/lab.ts';
import { readUserFile, writeUserFile } from '../files.ts';
import { recall, remember } from './memory.ts';
import { showWindow } from './window.ts';

/** Left to themselves, dialogs open in Downloads every time. */
function lastFolder(): string {
  return recall().folder ?? app.getPath('documents');
}

export async function openFile(lab: Lab): Promise<OpenedFile | null> {
  const { canceled, filePaths } = await dialog.showOpenDialog(showWindow(), {
    defaultPath: lastFolder(),
    properties: ['openFile'],
  });
  if (canceled) return null;
  const [path] = filePaths;
  await lab.use(({ store }) => store.refuseOwnFile(path));
  remember({ folder: dirname(path) });
  return { name: basename(path), base64: (await readUserFile(path)).toString('base64') };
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

export async function saveFile(lab: Lab, file: ExportedFile): Promise<boolean> {
  const path = await chooseSavePath(file.name);
  if (path === null) return false;
  await lab.use(({ store }) => store.refuseOwnFile(path));
  await writeUserFile(path, file);
  return true;
}
