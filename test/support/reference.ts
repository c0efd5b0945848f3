import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

/** Answers from the NumPy oracle. */
export function referenceCases(name) {
  return JSON.parse(
    readFileSync(new URL(`../fixtures/reference/${name}.json`, import.meta.url), 'utf8'),
  );
}

/** Public measurements lie beside the checkout, not in it. Tests of them are skipped without them. */
export function sharedPath(relative) {
  return fileURLToPath(new URL(`../../../shared/${relative}`, import.meta.url));
}

export const hasShared = existsSync(sharedPath('data'));

/** The largest difference between two lists, which must be equally long. NaN if either holds one. */
export function distance(a, b) {
  if (a.length !== b.length) throw new Error(`Lengths differ: ${a.length} and ${b.length}.`);
  return Array.from(a).reduce((most, value, k) => Math.max(most, Math.abs(value - b[k])), 0);
}
