import { bisectLeft, cumsum } from 'd3-array';
import { expect, it } from 'vitest';
import { OutcomeTree } from '../../../src-main/estimators/likelihood/outcomes.ts';
import { denseOf } from '../../../src-shared/algebra/matrix.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { coldCoverage } from '../../support/cold-fits.ts';
import { job, setupFor } from '../../support/jobs.ts';
import {
  COBALT,
  coverageOf,
  DIMER,
  DIMER_TRUTH,
  magnetisationOf,
  susceptibilityOf,
} from '../../support/magnets.ts';
import { fitModel, modelAt } from '../../support/model-files.ts';

// The share of 200 simulated experiments whose 95% interval holds the truth, averaged over each model's parameters.

function expectCoverage(name, shares) {
  console.log(name, JSON.stringify(shares));
  const share = sum(Object.values(shares)) / Object.values(shares).length;
  expect(share).toBeGreaterThanOrEqual(0.92);
  expect(share).toBeLessThanOrEqual(0.98);
}

/** Gives a function that draws shots in these bases from the model's exact state at each temperature. */
async function shotsOf(text, truth, blocks) {
  const chances = [];
  for (const { temperature, bases } of blocks) {
    const setup = setupFor({ model: modelAt(text, truth) });
    const mu = setup.model.parameters.map(({ value }) => value);
    const { matrix } = (await job('state', { setup, mu, conditions: { temperature } })).output;
    const tree = new OutcomeTree(bases[0].length);
    for (const basis of bases)
      tree.add([...basis].map((letter) => [0, ...[...'XYZ'].map((axis) => +(axis === letter))]));
    chances.push(tree.probabilities(denseOf(matrix)));
  }
  return (random) => ({
    kind: 'blocks',
    blocks: blocks.map(({ temperature, bases, shots }, b) => {
      const qubits = bases[0].length;
      const outcomes = Array.from({ length: 2 ** qubits }, (_, k) =>
        k.toString(2).padStart(qubits, '0'),
      );
      const settings = bases.map((basis, s) => {
        const limits = cumsum(chances[b].subarray(s * outcomes.length, (s + 1) * outcomes.length));
        const counts = outcomes.map(() => 0);
        for (let shot = 0; shot < shots; shot++)
          counts[bisectLeft(limits, random.uniform() * limits.at(-1))]++;
        return { basis, outcomes, counts };
      });
      return { file: `${b}`, temperature, data: { kind: 'counts', qubits, settings } };
    }),
  });
}

const ISING =
  'sites = 5\nlattice = "chain"\nhamiltonian = "J*sum(<i,j>, Z[i]*Z[j]) + h*sum(i, X[i])"\n[parameters]\nh = 0.5\n';

it.each([
  [
    'a transverse field from Z alone',
    `${ISING}J = 0.5`,
    { J: 1.2, h: 0.96 },
    [{ temperature: '1', bases: ['ZZZZZ'], shots: 10_000 }],
  ],
  [
    'a cold chain',
    `${ISING}J = 0.5`,
    { J: 1, h: 0.9 },
    [{ temperature: '0.2', bases: ['ZZZZZ', 'XXXXX'], shots: 2000 }],
  ],
  [
    'two unknown temperatures',
    `${ISING}J = {value = 1, fixed = true}\nT1 = 1\nT2 = 1`,
    { h: 0.8, T1: 0.9, T2: 2.5 },
    ['T1', 'T2'].map((temperature) => ({ temperature, bases: ['ZZZZZ', 'XXXXX'], shots: 2000 })),
  ],
  [
    'a Rydberg blockade radius, which enters as its sixth power',
    'positions = [[0,0,0], [1,0,0], [2,0,0], [0,1,0], [1,1,0]]\nhamiltonian = "sum(i, X[i]/2 - delta*n[i]) + sum(i<j, (Rb/r(i,j))^6*n[i]*n[j])"\n[parameters]\nRb = {value = 1, min = 0}\ndelta = 1',
    { Rb: 1.15, delta: 1.2 },
    [{ temperature: '0.4', bases: ['ZZZZZ'], shots: 500 }],
  ],
])('%s', async (name, text, truth, blocks) => {
  const draw = await shotsOf(text, truth, blocks);
  expectCoverage(
    name,
    await coverageOf(truth, (random) =>
      fitModel(text, {}, { data: draw(random), estimator: 'likelihood', starts: 1 }),
    ),
  );
});

it('a dimer whose noise and mass are both uncertain', async () => {
  const draw = await susceptibilityOf(DIMER, DIMER_TRUTH, { count: 15 });
  const text = `${DIMER}\n[sample]\nmass_error = "1%"`;
  const experiment = (random) =>
    fitModel(text, { 'chi.csv': draw(random, 1 + 0.01 * random.normal()) });
  expectCoverage('a dimer', await coverageOf(DIMER_TRUTH, experiment));
});

it('a Co(II) powder, from χT and M together', async () => {
  const truth = { D: 14, E: 2.5, g: 2.35 };
  const [chi, M] = [await susceptibilityOf(COBALT, truth), await magnetisationOf(COBALT, truth)];
  const shares = await coverageOf(truth, (random) =>
    fitModel(COBALT, { 'chi.csv': chi(random), 'm.csv': M(random) }, { starts: 1 }),
  );
  for (const [name, share] of Object.entries(shares)) expectCoverage(`Co(II) ${name}`, { share });
});

it.each([
  { qubits: 6, beta: 3, noise: 0.01, seed: 11 },
  { qubits: 5, beta: 5, noise: 0.02, seed: 12 },
  { qubits: 4, beta: 8, noise: 0.01, seed: 13 },
])('a noisy Ising chain of $qubits at β = $beta has intervals that cover 92%', async (settings) => {
  const shares = await coldCoverage({ ...settings, repeats: 30 });
  console.log(settings, shares);
  expect(shares.intervals).toBeGreaterThanOrEqual(0.92);
  // Intervals that were open at both ends would cover anything.
  expect(shares.closed).toBeGreaterThanOrEqual(0.45);
});
