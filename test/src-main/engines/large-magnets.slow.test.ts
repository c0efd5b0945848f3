import { expect, it } from 'vitest';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { RING } from '../../support/magnets.ts';
import { csvOf, curvesOf, fitModel, geometric } from '../../support/model-files.ts';

it('a fit by the Lanczos method finds the couplings, and counts its own error', async () => {
  const [T, random] = [geometric(2, 300, 30), new RandomState(4)];
  const [{ chi }] = await curvesOf(RING, { T, values: { J: 15, g: 2.1 } });
  const chiT = chi.map((value, k) => value * T[k] + 0.03 * random.normal());
  const files = { 'chi.csv': csvOf({ T, chiT }) };
  const exact = await fitModel(RING, files, { starts: 1 });
  const sampled = await fitModel(RING, files, { starts: 1, engine: { name: 'lanczos' } });
  sampled.terms.forEach(({ mu, engineError }, j) => {
    expect(Math.abs(mu - exact.mu[j])).toBeLessThan(2 * engineError);
    expect(engineError).toBeLessThan(exact.terms[j].error);
  });
});
