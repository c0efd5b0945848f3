import { expect, it } from 'vitest';
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { familyModel, modelOfFamily } from '../../../src-shared/physics/families.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { IsingGrid } from '../../support/ising-grid.ts';
import {
  fit,
  pauliModel,
  pullsAgainst,
  samplesData,
  simulate,
  valuesData,
} from '../../support/jobs.ts';
import { expectLearnedOnMpo } from '../../support/mpo.ts';
import { distance, referenceCases } from '../../support/reference.ts';

const GOALS = { ising: 1e-3, xxz: 1e-3, honeycomb: 3e-3 };

it.each([...referenceCases('large'), ...referenceCases('honeycombs')])(
  'learns the $name at β = $beta within its stated errors',
  async ({ name, qubits, beta, terms, values, errors, mu }) => {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values, errors),
    });
    expect(run.status).toBe('converged');
    expect(run.engine.name).toBe(name.includes('chain') ? 'mpo' : 'windows');
    expect(maxAbs(pullsAgainst(run, mu))).toBeLessThan(1);
    if (!errors) expect(distance(run.mu, mu)).toBeLessThan(GOALS[name.split(' ')[0]]);
  },
);

it.each(referenceCases('noisy-chains'))(
  'finds a state within the errors of the $name, which nothing fits exactly',
  async ({ qubits, beta, terms, values, noise, mu }) => {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values, noise),
    });
    expect([run.status, run.witness]).toEqual(['regularized', null]);
    expect(run.message).toContain('No state was found');
    expect(run.regularization.chiSquared).toBeLessThan(terms.length);
    expect(run.warningCodes.map(({ code }) => code)).toContain('skewed-errors');
    expect(run.terms.filter((own, j) => own.mu - 1.96 * own.error > mu[j])).toEqual([]);
  },
);

it('a matrix-product operator states its error on every cold chain', async () => {
  const ratios = [];
  for (const { qubits, beta, terms, values, mu } of referenceCases('cold-chains').filter(
    (_, k) => k % 2 === 1,
  )) {
    const run = await fit({
      beta,
      model: pauliModel(qubits, terms),
      data: valuesData(terms, values),
      engine: { name: 'mpo', accuracy: 1e-2 },
    });
    // The reference has Trotter errors of its own.
    const ratio = maxAbs(
      run.terms.map(
        (own, j) => Math.max(Math.abs(own.mu - mu[j]) - 3e-5 / beta, 0) / own.engineError,
      ),
    );
    if (run.status === 'converged') ratios.push(ratio);
  }
  expect([ratios.length > 22, maxAbs(ratios) < 1]).toEqual([true, true]);
});

it('pseudolikelihood covers the truth, and rejects the right model as often as it should', async () => {
  const grid = new IsingGrid(6, 5, 1);
  const truth = grid.model.terms.map(({ mu }) => mu);
  const [pulls, chances] = [[], []];
  for (let seed = 1; seed <= 20; seed++) {
    const run = await fit({
      model: grid.model,
      data: samplesData(grid.sample(4000, seed)),
      // This accuracy is of the entropy alone.
      engine: { threads: 1, accuracy: 30 },
    });
    expect([run.estimator, run.status]).toEqual(['pseudolikelihood', 'converged']);
    pulls.push(...pullsAgainst(run, truth));
    chances.push(run.goodness.p);
  }
  const covered = pulls.filter((pull) => Math.abs(pull) < 1.96).length / pulls.length;
  expect([covered > 0.93, covered < 0.97]).toEqual([true, true]);
  expect(sum(chances) / 20).toBeCloseTo(0.5, 0.4);
});

it('pseudolikelihood does not reject a right model for want of shots', async () => {
  const grid = new IsingGrid(6, 5, 1);
  const verdicts = [];
  for (const shots of [120, 250, 400])
    verdicts.push(
      (
        await fit({
          model: pauliModel(30, termSet('2-local', 30, ['Z'])),
          data: samplesData(grid.sample(shots, 1)),
          engine: { accuracy: 30 },
        })
      ).goodness,
    );
  expect(verdicts.map((own) => own && own.p > 0.01)).toEqual([null, true, true]);
});

it('Markov chains say so where they do not mix', async () => {
  const glass = modelOfFamily({
    family: '2-local',
    qubits: 40,
    lattice: { shape: 'all-pairs' },
    parameters: { Jzz: { disorder: 3 } },
    seed: 1,
  });
  const model = { ...glass, terms: glass.terms.filter(({ name }) => name === 'Jzz') };
  const { warningCodes } = await simulate({ model, engine: { accuracy: 10 } });
  expect(warningCodes.map(({ code }) => code)).toContain('slow-mixing');
});

it('a matrix-product operator learns a complex ladder of 8 within its stated errors', () =>
  expectLearnedOnMpo(familyModel('2-local', 8, 1, { shape: 'ladder' }), 2));
