import { app, dialog } from 'electron';
import { messageOf } from '../../../src-shared/input-error.ts';
import { Lab } from '../../lab/lab.ts';
import { defaultDatabasePath } from '../paths.ts';
import { connectPage } from './ipc.ts';
import { installMenu } from './menu.ts';
import { registerPageScheme, servePage } from './page-scheme.ts';
import { guardQuit } from './quit.ts';
import { restrictPages } from './security.ts';
import { showProgressInTaskbar } from './taskbar.ts';
import { utilityProcesses } from './utility-process.ts';
import { showWindow } from './window.ts';

function start(): void {
  const lab = new Lab(defaultDatabasePath(), utilityProcesses());
  servePage();
  restrictPages();
  connectPage(lab);
  installMenu(lab);
  guardQuit(lab);
  showProgressInTaskbar(lab);
  showWindow();
  app.on('activate', showWindow);
  app.on('second-instance', showWindow);
}

function refuseToStart(error: unknown): void {
  dialog.showErrorBox('Gibbs Lab cannot start', messageOf(error));
  app.exit(1);
}

if (app.requestSingleInstanceLock()) {
  registerPageScheme();
  // Not awaited: a top-level await of this deadlocks.
  app.whenReady().then(start).catch(refuseToStart);
} else {
  app.quit();
}
