import { expect, it } from 'vitest';
import { familyTerms } from '../../../src-shared/physics/families.ts';
import {
  coverageInRandomBases,
  covers,
  drawnModel,
  expectErrorsWithinATenth,
  EXPERIMENTS,
  OBSERVABLES,
  share,
  trueValues,
} from '../../support/coverage.ts';
import { fit, predict } from '../../support/jobs.ts';

it('coefficients from random bases of one shot each cover 93 to 97%', async () => {
  const covered = await coverageInRandomBases(1500, 1);
  expect(covered).toBeGreaterThan(0.93);
  expect(covered).toBeLessThan(0.97);
});

it.each([
  ['a general chain', familyTerms('2-local', 3), 1, 10_000],
  ['an Ising chain far colder than its shots can tell', familyTerms('tfim', 3), 2, 1000],
])('coverage of regularized fits to %s is at least 0.9', async (_, terms, size, shots) => {
  const [coefficients, predictions, widths] = [[], [], []];
  for (let seed = 0, found = 0; found < EXPERIMENTS; seed++) {
    const model = drawnModel(3, terms, size, seed);
    const run = await fit({ model, data: { kind: 'simulated', shots, seed } });
    if (run.status !== 'regularized') continue;
    found++;
    coefficients.push(
      ...run.terms.map(({ mu, trueMu, error }) => Math.abs(mu - trueMu) < 1.96 * error),
    );
    widths.push(...run.terms.map(({ mu, trueMu, error }) => error / Math.abs(mu - trueMu)));
    predictions.push(
      ...covers(await predict(run, OBSERVABLES), await trueValues(model, OBSERVABLES)),
    );
  }
  expect(share(coefficients)).toBeGreaterThan(0.9);
  expect(share(predictions)).toBeGreaterThan(0.9);
  // Not by being vast: for a normal error this median is 1.5.
  expect(widths.sort((a, b) => a - b)[widths.length >> 1]).toBeLessThan(4);
});

it('approximate error bars on cold all pairs, regularized, are within a tenth', () =>
  expectErrorsWithinATenth(familyTerms('2-local', 8, { shape: 'all-pairs' }), 0.3, 3e-2));
