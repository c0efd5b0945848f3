import { expect, it } from 'vitest';
import {
  calibrate,
  expectCalibrated,
  EXPERIMENTS,
  HARDER_EXPERIMENTS,
} from '../../support/calibration.ts';
import { fit } from '../../support/jobs.ts';
import { sparseModel } from '../../support/sparse-models.ts';

it.each(Object.entries(EXPERIMENTS))(
  'over 400 experiments, the verdict and quantities of %s hold',
  async (name, experiment) => {
    const tally = await calibrate(experiment, { repeats: 400 });
    console.log(name, tally);
    expectCalibrated(tally);
  },
);

it.each(Object.entries(HARDER_EXPERIMENTS))(
  'over 200 experiments, the verdict on %s holds',
  async (name, experiment) => {
    const { rejected } = await calibrate(experiment, { withQuantities: false });
    console.log(name, rejected);
    expect(rejected).toBeGreaterThan(0.0199);
    expect(rejected).toBeLessThan(0.0901);
  },
);

it('discovers at least 18 of 20 sparse Hamiltonians of 8 qubits exactly', async () => {
  let exact = 0;
  for (let seed = 1; seed <= 20; seed++) {
    const model = sparseModel(seed);
    const { terms } = await fit({
      model,
      data: { kind: 'simulated', shots: 400_000, seed, bases: 'random' },
      discover: { pool: '3-local' },
    });
    exact += terms.length === 20 && terms.every(({ trueMu }) => trueMu !== 0);
  }
  expect(exact).toBeGreaterThanOrEqual(18);
});
