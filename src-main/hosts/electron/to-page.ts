import { BrowserWindow } from 'electron';
import type { HostEvent } from '../../../src-shared/contract/host.ts';
import { CHANNELS } from './channels.ts';

/** The app has one window; on macOS it may be closed. */
export function mainWindow(): BrowserWindow | undefined {
  return BrowserWindow.getAllWindows().find((window) => !window.isDestroyed());
}

export function sendToPage(event: HostEvent): void {
  mainWindow()?.webContents.send(CHANNELS.event, event);
}
