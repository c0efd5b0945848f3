import { expect, it, onTestFinished } from 'vitest';
import { inUnit } from '../../../src-shared/runs/quantity-text.ts';
import { Scratch } from '../../support/command-line.ts';
import { ionEntropies, IONS } from '../../support/ions.ts';
import { hasShared } from '../../support/reference.ts';

it.skipIf(!hasShared)('the direct entropies of all ten ions are the published ones', async () => {
  const lab = new Scratch();
  onTestFinished(() => lab.remove());
  const { rows, missed } = await ionEntropies(lab, '1-local', 10);
  expect([rows.length, missed < 5e-4]).toEqual([10, true]);
});

/** Brydges et al., Science 364, 260: Rényi-2 entropies in bits at 5 ms, of the first 1 to 5 ions. */
const PUBLISHED = [
  [0.94, 0.005],
  [1.68, 0.02],
  [2.28, 0.03],
  [2.4, 0.04],
  [2.76, 0.06],
];

it.skipIf(!hasShared)(
  'the fitted entropies of five ions agree with the published ones',
  async () => {
    const lab = new Scratch();
    onTestFinished(() => lab.remove());
    const { rows, missed } = await ionEntropies(lab, '3-local', 5);
    expect(missed).toBeLessThan(5e-4);
    const pulls = rows.map(({ estimates }, k) => {
      const { value, error } = inUnit(estimates.renyi2, 'bits');
      return Math.abs(value - PUBLISHED[k][0]) / Math.hypot(error, PUBLISHED[k][1]);
    });
    expect(pulls.map((own) => own < 2)).toEqual(PUBLISHED.map(() => true));
    expect((await lab.json('learn', ...IONS, '--sites', '0-4', '--terms', '2-local')).verdict).toBe(
      'rejected',
    );
  },
);
