import { app, dialog } from 'electron';
import type { Lab } from '../../lab/lab.ts';

/** Asks before runs are cut short, and closes the lab before the process ends. */
export function guardQuit(lab: Lab): void {
  const mac = process.platform === 'darwin';
  let agreed = false;
  let closed = false;
  const mayQuit = (): boolean => (agreed ||= lab.activeRuns === 0 || userAgrees(lab.activeRuns));

  // Except on macOS, closing the window is quitting, and must be asked about while it is still there.
  app.on('browser-window-created', (_, window) => {
    window.on('close', (event) => {
      if (!mac && !mayQuit()) event.preventDefault();
    });
  });
  app.on('window-all-closed', () => {
    if (!mac) app.quit();
  });
  app.on('before-quit', (event) => {
    if (closed) return;
    event.preventDefault();
    if (!mayQuit()) return;
    void lab.close().finally(() => {
      closed = true;
      // Promises alone would get here within this emit, and Electron forgets a quit once that returns prevented.
      setImmediate(() => app.quit());
    });
  });
}

function userAgrees(runs: number): boolean {
  const choice = dialog.showMessageBoxSync({
    type: 'question',
    message: runs === 1 ? 'One run is still active. Quit?' : `${runs} runs are still active. Quit?`,
    detail: 'Each keeps its history and last coefficients, and can be continued later.',
    buttons: ['Keep Running', 'Quit'],
    defaultId: 0,
    cancelId: 0,
  });
  return choice === 1;
}
