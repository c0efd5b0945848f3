import { expect, it } from 'vitest';
import { modelOfFamily } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { Measurements } from '../../../src-main/data/statistics/measurements.ts';
import { chiSquaredTail } from '../../../src-main/data/statistics/significance.ts';
import { calibrate, expectCalibrated, EXPERIMENTS } from '../../support/calibration.ts';
import { fit, pauliModel, simulate } from '../../support/jobs.ts';

it.each([
  [3.84, 1, 0.05004352124870519],
  [100, 1, 1.5239706048320995e-23],
  [1, 7, 0.9948285365165155],
  [30, 12, 0.0027924293327009145],
  [3900, 4000, 0.8686473630432853],
  [4300, 4000, 0.0005169327538602619],
  [900, 100, 6.929916559119848e-129],
])('χ² = %d on %i has the tail that SciPy gives', (chi2, dof, tail) => {
  expect(chiSquaredTail(chi2, dof) / tail).toBeCloseTo(1, 7);
});

it.each(['thermometry', 'a table with errors'])(
  'over 200 experiments, the verdict and errors of %s hold',
  async (name) => {
    expectCalibrated(await calibrate(EXPERIMENTS[name], { withQuantities: false }));
  },
);

it('a state too cold for its shots gets a bound on β that holds, and is not rejected', async () => {
  const model = modelOfFamily({
    family: 'tfim',
    qubits: 4,
    parameters: { J: { value: -1 }, h: { value: 0.7 } },
  });
  const found = [];
  for (let seed = 1; seed <= 20; seed++) {
    const { thermometry, goodness } = await fit({
      model,
      beta: 30,
      thermometry: true,
      data: { kind: 'simulated', shots: 5000, seed },
    });
    found.push([
      thermometry.bound > 1.5 && thermometry.bound < 30,
      thermometry.betaError,
      goodness,
    ]);
  }
  expect(found).toEqual(Array(20).fill([true, null, null]));
  const warm = await fit({
    model,
    beta: 0.5,
    thermometry: true,
    data: { kind: 'simulated', shots: 300, seed: 1 },
  });
  expect([warm.thermometry.bound, warm.thermometry.betaError > 0.02]).toEqual([undefined, true]);
});

it('rejects a model that lacks a term, and leaves one with nothing held out untested', async () => {
  const truth = pauliModel(3, ['X0', 'X1', 'X2', 'Z0 Z1', 'Z1 Z2'], [0.4, 0.4, 0.4, 0.5, 0.15]);
  const { counts: data } = await simulate({
    model: truth,
    shots: 20_000,
    seed: 1,
    bases: 'random',
  });
  const lacking = await fit({ model: { ...truth, terms: truth.terms.slice(0, 4) }, data });
  expect([lacking.status, lacking.goodness.p < 1e-3, lacking.outside[0].term]).toEqual([
    'converged',
    true,
    'Z1 Z2',
  ]);
  expect((await fit({ model: pauliModel(3, termSet('all', 3)), data })).goodness).toBeNull();
});

it('draws the shots of 10 qubits from one state, so that parities agree shot by shot', async () => {
  const bonds = firstSites(9).map((site) => `Z${site} Z${site + 1}`);
  const { counts, warnings } = await simulate({
    model: pauliModel(10, [...bonds, 'X0'], [...bonds.map(() => -1), 1e-9]),
    shots: 40_000,
    seed: 1,
  });
  const { values, covariance } = new Measurements(counts).estimate([parseTerm('Z0 Z9')]);
  expect(Math.abs(values[0] - Math.tanh(1) ** 9)).toBeLessThan(
    3 * Math.sqrt(covariance.variances[0]),
  );
  expect(warnings).toEqual([]);
});
