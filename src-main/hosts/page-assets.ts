import { watchFile } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
  '.woff': 'font/woff',
  '.ttf': 'font/ttf',
};

export const SECURITY_HEADERS = {
  'Content-Security-Policy':
    "default-src 'none'; script-src 'self'; style-src 'self'; font-src 'self'; img-src 'self' data: blob:; " +
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  'X-Content-Type-Options': 'nosniff',
  'Referrer-Policy': 'no-referrer',
  'Cache-Control': 'no-store',
};

export interface Asset {
  body: Uint8Array<ArrayBuffer>;
  headers: Record<string, string>;
}

/** The built page's file for a URL's path; null if it is not inside `folder`. */
export async function pageAsset(folder: string, urlPath: string): Promise<Asset | null> {
  try {
    const path = join(folder, decodeURIComponent(urlPath === '/' ? '/index.html' : urlPath));
    const type = MEDIA_TYPES[extname(path)];
    if (!type || !path.startsWith(join(folder, sep))) return null;
    return { body: await readFile(path), headers: { ...SECURITY_HEADERS, 'Content-Type': type } };
  } catch {
    return null;
  }
}

/** Under `npm run dev`, calls back whenever the page has been built again. */
export function onPageRebuilt(folder: string, listener: () => void): void {
  if (!process.env.GIBBS_LAB_DEV) return;
  watchFile(
    join(folder, 'index.html'),
    { interval: 200, persistent: false },
    ({ size }) => size > 0 && listener(),
  );
}
