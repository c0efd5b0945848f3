import { app, dialog, Menu } from 'electron';
import type { MenuItemConstructorOptions } from 'electron';
import type { MenuCommand } from '../../../src-shared/contract/host.ts';
import { messageOf } from '../../../src-shared/input-error.ts';
import type { Lab } from '../../lab/lab.ts';
import { chooseSavePath } from './dialogs.ts';
import { mainWindow, sendToPage } from './to-page.ts';
import { showWindow } from './window.ts';

const VIEWS = ['Start', 'Design', 'Data', 'History', 'Compare', 'Studies', 'Help'] as const;
const SEPARATOR = { type: 'separator' } as const;

function item(
  label: string,
  accelerator: string,
  command: MenuCommand,
): MenuItemConstructorOptions {
  const click = (): void => {
    const send = (): void => sendToPage({ type: 'menu', command });
    // On macOS the window may be closed, and its new page must first be there to hear.
    if (mainWindow()) send();
    else showWindow().webContents.once('did-finish-load', send);
  };
  return { label, accelerator, click };
}

export function installMenu(lab: Lab): void {
  const mac = process.platform === 'darwin';
  const file: MenuItemConstructorOptions[] = [
    item('New Design', 'CmdOrCtrl+N', 'new-design'),
    item('Open…', 'CmdOrCtrl+O', 'open-file'),
    item('Export…', 'CmdOrCtrl+E', 'export'),
    SEPARATOR,
    { label: 'Back Up Database…', click: () => void backUp(lab) },
    SEPARATOR,
    { role: mac ? 'close' : 'quit' },
  ];
  const view: MenuItemConstructorOptions[] = [
    ...VIEWS.map((name, k) =>
      item(name, `CmdOrCtrl+${k + 1}`, `show-${name.toLowerCase() as Lowercase<typeof name>}`),
    ),
    SEPARATOR,
    item('Switch Theme', 'CmdOrCtrl+Shift+L', 'toggle-theme'),
    ...(['resetZoom', 'zoomIn', 'zoomOut', 'togglefullscreen'] as const).map((role) => ({ role })),
    ...(app.isPackaged ? [] : [{ role: 'toggleDevTools' as const }]),
  ];
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(mac ? [{ role: 'appMenu' as const }] : []),
      { label: '&File', submenu: file },
      { role: 'editMenu' },
      { label: '&View', submenu: view },
      { role: 'windowMenu' },
    ]),
  );
}

async function backUp(lab: Lab): Promise<void> {
  const path = await chooseSavePath(`gibbs-lab-${new Date().toISOString().slice(0, 10)}.db`);
  try {
    if (path) await lab.use(({ store }) => store.backUp(path));
  } catch (error) {
    dialog.showErrorBox('The backup was not written', messageOf(error));
  }
}
