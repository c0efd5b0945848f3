import { expect, it } from 'vitest';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { familyModel, modelOfFamily } from '../../../src-shared/physics/families.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { fit, pauliModel, predict, pullsAgainst, valuesData } from '../../support/jobs.ts';
import { expectLearnedOnMpo } from '../../support/mpo.ts';
import { distance, referenceCases } from '../../support/reference.ts';

it.each([
  ['a complex ladder', familyModel('2-local', 6, 1, { shape: 'ladder' }), 2],
  [
    'a cold Heisenberg chain',
    modelOfFamily({
      family: 'heisenberg',
      qubits: 10,
      parameters: { J: { disorder: 0.3 } },
      seed: 1,
    }),
    1.5,
  ],
])('learns %s within its stated errors', (_, model, beta) => expectLearnedOnMpo(model, beta));

it('takes over a chain that is too cold for clusters', async () => {
  const { qubits, beta, terms, values, mu } = referenceCases('cold-chains')[3];
  const run = await fit({
    beta,
    model: pauliModel(qubits, terms),
    data: valuesData(terms, values),
  });
  expect([run.status, run.engine.name]).toEqual(['converged', 'mpo']);
  expect(distance(run.mu, mu)).toBeLessThan(1e-3);
  expect(maxAbs(pullsAgainst(run, mu))).toBeLessThan(1);
});

it('gives the far correlation that clusters refuse', async () => {
  const terms = firstSites(29).map((site) => `Z${site} Z${site + 1}`);
  const [{ value, error }] = await predict(
    await fit({
      model: pauliModel(30, terms),
      data: valuesData(
        terms,
        terms.map(() => 0.964),
        1e-3,
      ),
    }),
    ['Z0 Z29'],
  );
  expect([value, error / ((Math.sqrt(29) * 1e-3 * 0.964 ** 29) / 0.964)]).toEqual([
    expect.closeTo(0.964 ** 29, 4),
    expect.closeTo(1, 1),
  ]);
});

it('gives the error bars and the verdict that the exact engine does', async () => {
  const own = {
    model: modelOfFamily({ family: 'tfim', qubits: 8, parameters: {} }),
    beta: 1.5,
    data: { kind: 'simulated', shots: 1e6, seed: 1 },
  };
  const [found, exact] = [await fit({ ...own, engine: { name: 'mpo' } }), await fit(own)];
  expect(maxAbs(found.terms.map(({ error }, j) => error / exact.terms[j].error - 1))).toBeLessThan(
    0.02,
  );
  expect(found.goodness.chi2 / exact.goodness.chi2).toBeCloseTo(1, 1);
});
