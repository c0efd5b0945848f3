import { app, dialog } from 'electron';
import type { Lab } from '../../lab/lab.ts';

/** Asks before runs are cut short, and closes the lab before the process ends. */
export function guardQuit(lab: Lab): void {
  const mac = process.platform === 'darwin';
  let agreed = false;
  let closed = false;
  const mayQuit = (): boolean => (agreed ||= lab.activeRuns === 0 || userAgrees(lab.activeRuns));

  // Except on macOS, closing the window quits the app, so the question must come before it closes.
  app.on('browser-window-created', (_, window) => {
    window.on('close', (event) => {
      if (!mac && !mayQuit()) event.preventDefault();
    });
  });
  app.on('window-all-closed', () => {
    if (!mac) app.quit();
  });
  app.on('before-quit', (event) => {
    if (!mayQuit()) event.preventDefault();
  });
  // The page saves its last changes as its window closes, which is after before-quit and before this.
  app.on('will-quit', (event) => {
    if (closed) return;
    event.preventDefault();
    void lab.close().finally(() => {
      closed = true;
      // A promise could settle while this event is still being emitted, and Electron would ignore that quit.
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
