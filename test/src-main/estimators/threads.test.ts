import { expect, it } from 'vitest';
import { modelOfFamily } from '../../../src-shared/physics/families.ts';
import { IsingGrid } from '../../support/ising-grid.ts';
import { fit, samplesData } from '../../support/jobs.ts';

const grid = new IsingGrid(6, 5, 1);
const spins = {
  model: grid.model,
  data: samplesData(grid.sample(5000, 1)),
  engine: { name: 'monte-carlo' },
};
const family = (shape, qubits) =>
  modelOfFamily({
    family: 'tfim',
    qubits,
    lattice: { shape },
    parameters: { h: { disorder: 0.3 } },
  });

it.each([
  ['pseudolikelihood', 'monte-carlo', { ...spins, estimator: 'pseudolikelihood' }],
  ['maximum entropy', 'monte-carlo', spins],
  ['a lattice', 'windows', { model: family('honeycomb', 36), beta: 0.05 }],
  ['a chain', 'mpo', { model: family('chain', 10), engine: { name: 'mpo' } }],
])('%s gives the same bits on any number of threads', async (_, name, setup) => {
  const [one, three] = [
    await fit({ ...setup, engine: { ...setup.engine, threads: 1 } }),
    await fit({ ...setup, engine: { ...setup.engine, threads: 3 } }),
  ];
  expect([one.status, one.engine.name]).toEqual(['converged', name]);
  expect([three.terms, three.entropy, three.goodness]).toEqual([
    one.terms,
    one.entropy,
    one.goodness,
  ]);
});
