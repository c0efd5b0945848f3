import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';

export const ELECTRON_FOLDER = dirname(
  createRequire(import.meta.url).resolve('electron/package.json'),
);

/** Electron's executable, if it has been downloaded. Importing `electron` would start the download. */
export function electronBinary(): string | null {
  const record = join(ELECTRON_FOLDER, 'path.txt');
  const binary = existsSync(record)
    ? join(ELECTRON_FOLDER, 'dist', readFileSync(record, 'utf8').trim())
    : null;
  return binary && existsSync(binary) ? binary : null;
}

export function hasDisplay(): boolean {
  return process.platform !== 'linux' || !!(process.env.DISPLAY || process.env.WAYLAND_DISPLAY);
}
