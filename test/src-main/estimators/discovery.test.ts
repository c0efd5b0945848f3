import { expect, it } from 'vitest';
import { fit, pauliModel } from '../../support/jobs.ts';
import { sparseModel } from '../../support/sparse-models.ts';

const shots = (seed) => ({ kind: 'simulated', shots: 200_000, seed, bases: 'random' });

it.each([1, 2, 3])('finds the terms of a sparse Hamiltonian, seed %i', async (seed) => {
  const model = sparseModel(seed, 5, 9);
  const { terms, discovery } = await fit({
    model,
    data: shots(seed),
    discover: { pool: '3-local' },
  });
  expect(terms.map(({ term }) => term).sort()).toEqual(model.terms.map(({ term }) => term).sort());
  expect(terms.filter(({ mu, trueMu, error }) => Math.abs(mu - trueMu) > 4 * error)).toEqual([]);
  expect([discovery.pool, discovery.path.at(-1).terms]).toEqual([375, 9]);
  expect(Math.abs(discovery.strongestLeftOut.pull)).toBeLessThan(discovery.threshold);
});

it('drops a correlation that only passes through a third spin', async () => {
  const model = pauliModel(3, ['Z0 Z1', 'Z1 Z2'], [-1.5, -1.5]);
  const { terms, discovery } = await fit({ model, data: shots(1), discover: { pool: '2-local' } });
  expect(terms.map(({ term }) => term)).toEqual(['Z0 Z1', 'Z1 Z2']);
  expect(discovery.path[0].dropped.map(({ term }) => term)).toEqual(['Z0 Z2']);
});

it('says so where nothing is significant', async () => {
  const { warningCodes } = await fit({
    model: pauliModel(2, ['Z0'], [0]),
    data: shots(1),
    discover: { pool: '2-local' },
  });
  expect(warningCodes).toContainEqual({ code: 'selected-terms', significant: false });
});
