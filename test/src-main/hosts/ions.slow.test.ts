import { expect, it, onTestFinished } from 'vitest';
import { Scratch } from '../../support/command-line.ts';
import { ionEntropies } from '../../support/ions.ts';
import { hasShared } from '../../support/reference.ts';

it.skipIf(!hasShared)('the direct entropies of all ten ions are the published ones', async () => {
  const lab = new Scratch();
  onTestFinished(() => lab.remove());
  const { rows, missed } = await ionEntropies(lab, '1-local', 10);
  expect([rows.length, missed < 5e-4]).toEqual([10, true]);
});
