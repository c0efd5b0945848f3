import { BrowserWindow, nativeTheme, screen } from 'electron';
import type { Rectangle } from 'electron';
import { builtPath } from '../paths.ts';
import { recall, remember } from './memory.ts';
import { PAGE_URL } from './page-scheme.ts';
import { mainWindow } from './to-page.ts';

/** Brings the window forward, or opens it where it last was. */
export function showWindow(): BrowserWindow {
  const open = mainWindow();
  if (open?.isMinimized()) open.restore();
  open?.focus();
  return open ?? createWindow();
}

function createWindow(): BrowserWindow {
  const { bounds, maximized } = recall();
  const window = new BrowserWindow({
    ...(bounds && isOnScreen(bounds) ? bounds : { width: 1360, height: 860 }),
    minWidth: 960,
    minHeight: 600,
    title: 'Gibbs Lab',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#f5f6f8',
    webPreferences: {
      preload: builtPath('preload/preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
    },
  });
  if (maximized) window.maximize();
  window.on('close', () =>
    remember({ bounds: window.getNormalBounds(), maximized: window.isMaximized() }),
  );
  void window.loadURL(PAGE_URL);
  return window;
}

/** The screen that it was on may have been unplugged. */
function isOnScreen(bounds: Rectangle): boolean {
  const [x, y] = [bounds.x + bounds.width / 2, bounds.y + 20];
  return screen
    .getAllDisplays()
    .some(
      ({ workArea: area }) =>
        x >= area.x && x < area.x + area.width && y >= area.y && y < area.y + area.height,
    );
}
