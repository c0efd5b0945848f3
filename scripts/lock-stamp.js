// Records which package-lock.json the installed dependencies came from.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';

const STAMP = new URL('../node_modules/.installed-lock', import.meta.url);

/** @returns {string} */
function lockHash() {
  return createHash('sha256')
    .update(readFileSync(new URL('../package-lock.json', import.meta.url)))
    .digest('hex');
}

/** @returns {boolean} */
export function isInstalled() {
  return existsSync(STAMP) && readFileSync(STAMP, 'utf8') === lockHash();
}

/** @returns {void} */
export function markInstalled() {
  writeFileSync(STAMP, lockHash());
}
