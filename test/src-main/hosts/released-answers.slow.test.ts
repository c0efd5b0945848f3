import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { ROOT, Scratch } from '../../support/command-line.ts';
import { answersOf } from '../../support/released-commands.ts';

/** Lists each place where `found` lacks a field of `recorded`, or holds another value. It may hold more fields. */
function differences(recorded, found, path) {
  // The release's error of this entropy was too wide. Free fermions give the true error as 5e-12.
  if (/--qubits 20 .*\.entropyError$/.test(path))
    return found > 5e-12 && found <= recorded ? [] : [path];
  if (typeof recorded === 'number')
    return Math.abs(found - recorded) <= 1e-7 * Math.max(1, Math.abs(recorded)) && found !== null
      ? []
      : [`${path}: ${recorded} became ${found}`];
  if (typeof recorded !== 'object' || recorded === null)
    return found === recorded ? [] : [`${path}: ${recorded} became ${found}`];
  // Rounding decides the order of strings whose pulls are equal.
  if (path.endsWith('.outside') && found) {
    const byPull = (a, b) =>
      Math.abs(b.score).toFixed(6) - Math.abs(a.score).toFixed(6) || a.term.localeCompare(b.term);
    return differences(recorded.toSorted(byPull), found.toSorted(byPull), `${path}[]`);
  }
  // A later version may warn of more.
  const mayGrow = /warning(s|Codes)$/.test(path);
  if (Array.isArray(recorded) && !mayGrow && recorded.length !== found?.length)
    return [`${path}: ${recorded.length} items became ${found?.length}`];
  return Object.keys(recorded).flatMap((key) =>
    differences(recorded[key], found?.[key], `${path}.${key}`),
  );
}

it('answers the commands of the last release as that release did', async () => {
  const recorded = JSON.parse(readFileSync(join(ROOT, 'test/fixtures/released/055bc3f.json')));
  const lab = new Scratch();
  try {
    expect(differences(recorded, await answersOf(lab), '')).toEqual([]);
  } finally {
    await lab.remove();
  }
});
