import { basename, dirname, join } from 'node:path';
import { app, dialog } from 'electron';
import type { OpenedFiles } from '../../../src-shared/contract/host.ts';
import type { ExportedFile } from '../../../src-shared/contract/methods.ts';
import type { Lab } from '../../lab/lab.ts';
import { writeUserFile } from '../files.ts';
import { recall, remember } from './memory.ts';
import { openPaths } from './open-paths.ts';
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
  const opened = await openPaths(lab, filePaths);
  remember({ folder: dirname(filePaths[0]) });
  return opened;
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
