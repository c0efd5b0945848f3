import { expect, it } from 'vitest';
import { Measurements } from '../../../src-main/data/statistics/measurements.ts';
import { spinSamples } from '../../../src-main/data/statistics/spin-samples.ts';
import { Pseudolikelihood } from '../../../src-main/estimators/pseudolikelihood/pseudolikelihood.ts';
import { differenceHessian } from '../../../src-main/numerics/response.ts';
import { openPool } from '../../../src-main/solver-process/tasks.ts';
import { addScaled, dot, maxAbs, subtract, sum } from '../../../src-shared/algebra/vector.ts';
import { familyModel, seededCoefficients } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { IsingGrid } from '../../support/ising-grid.ts';
import {
  fit,
  fitValues,
  pauliModel,
  predict,
  pullsAgainst,
  samplesData,
  simulate,
  SOLVER_FOLDER,
  valuesData,
} from '../../support/jobs.ts';
import { distance } from '../../support/reference.ts';
import { open } from '../data/readers/reading.ts';

const grid = new IsingGrid(6, 5, 1);
const MU = grid.model.terms.map(({ mu }) => mu);
const SHOTS = grid.sample(20_000, 1);
const data = samplesData(SHOTS);
const rms = (numbers) => Math.hypot(...numbers) / Math.sqrt(numbers.length);
const allPairs = (spins) => pauliModel(spins, termSet('2-local', spins, ['Z']));

it('the exact sampler has the ln Z and the values of a sum over all configurations', async () => {
  const small = new IsingGrid(3, 4, 2);
  const { logZ, terms } = await simulate({ model: small.model });
  expect(small.logZ).toBeCloseTo(logZ, 11);
  const { values, covariance } = new Measurements(samplesData(small.sample(50_000, 3))).estimate(
    terms.map(({ term }) => parseTerm(term)),
  );
  expect(
    maxAbs(values.map((value, j) => (value - terms[j].value) / Math.sqrt(covariance.variances[j]))),
  ).toBeLessThan(3.5);
});

it('pseudolikelihood is the sum of the conditional likelihoods, for long strings and sums too', async () => {
  const terms = [...termSet('2-local', 14, ['Z']), 'Z0 Z5 Z13', 'Z1 Z2 Z3 Z4 - 0.5 Z7 Z20'].map(
    parseTerm,
  );
  const system = new PauliSystem(30, terms);
  const theta = Float64Array.from(seededCoefficients(terms.length, 1, 5));
  const shots = [...SHOTS.slice(0, 150), ...SHOTS.slice(0, 20)];
  const exponent = (bits, at) =>
    dot(
      at,
      terms.map((term) =>
        sum(
          term.map(({ weight, factors }) =>
            factors.reduce((product, { qubit }) => product * (1 - 2 * bits[qubit]), weight),
          ),
        ),
      ),
    );
  const involved = [...firstSites(14), 20];
  const plain = (at) =>
    sum(
      shots.flatMap((bits) =>
        involved.map((spin) =>
          Math.log1p(
            Math.exp(exponent([...bits].with(spin, 1 - bits[spin]), at) - exponent(bits, at)),
          ),
        ),
      ),
    ) / shots.length;
  const pool = openPool({ folder: SOLVER_FOLDER, threads: 1 });
  const own = new Pseudolikelihood(system, spinSamples(samplesData(shots), 30), pool);
  for (const tallied of [false, true]) {
    if (tallied) await own.tally();
    const { loss, gradient } = await own.evaluate(theta);
    expect(loss).toBeCloseTo(plain(theta), 11);
    const direction = Float64Array.from(seededCoefficients(terms.length, 2, 1e6));
    expect(
      (plain(addScaled(theta, 1, direction)) - plain(subtract(theta, direction))) /
        2 /
        dot(gradient, direction),
    ).toBeCloseTo(1, 6);
    expect(
      distance(
        (await own.hessian(theta)).toRows().flat(),
        (
          await differenceHessian(
            { evaluate: async (at) => ({ values: (await own.evaluate(at)).gradient }) },
            theta,
          )
        )
          .toRows()
          .flat(),
      ),
    ).toBeLessThan(1e-7);
  }
  await pool.close();
});

it('pseudolikelihood stays exact where large fields and couplings cancel, as for rare spikes', async () => {
  const spins = 40;
  const terms = ['Z0', ...firstSites(spins - 1).map((k) => `Z0 Z${k + 1}`)].map(parseTerm);
  const samples = spinSamples(samplesData(['0'.repeat(spins), `1${'0'.repeat(spins - 1)}`]), spins);
  for (const coupling of [3, 30]) {
    const theta = Float64Array.from(terms, (_, j) =>
      j ? -coupling : coupling * (spins - 1) + 0.5,
    );
    const system = new PauliSystem(spins, terms);
    const engine = new Pseudolikelihood(
      system,
      samples,
      openPool({ folder: SOLVER_FOLDER, threads: 1 }),
    );
    expect((await engine.evaluate(theta)).gradient[0]).toBeCloseTo(Math.tanh(0.5), 9);
  }
});

it('is the default past 24 spins, and finds the truth within its errors', async () => {
  const run = await fit({ model: grid.model, data });
  expect([run.estimator, run.status]).toEqual(['pseudolikelihood', 'converged']);
  // The RMS of 79 pulls scatters by 0.08.
  expect(Math.abs(rms(pullsAgainst(run, MU)) - 1)).toBeLessThan(0.25);
  expect(run.goodness.p).toBeGreaterThan(0.01);
});

it('finds the exact graph among all pairs, and says so when a bond is missing', async () => {
  const pairsOf = ({ terms }) =>
    terms
      .map(({ term }) => term)
      .filter((term) => term.includes(' '))
      .sort();
  expect(pairsOf(await fit({ model: allPairs(30), data, discover: {} }))).toEqual(
    pairsOf(grid.model),
  );
  const lacking = await fit({
    model: { ...grid.model, terms: grid.model.terms.filter(({ term }) => term !== 'Z6 Z7') },
    data,
  });
  expect([lacking.goodness.p < 1e-6, lacking.outside[0].term]).toEqual([true, 'Z6 Z7']);
});

it('measures β, and predicts with errors', async () => {
  const { thermometry, goodness } = await fit({ model: grid.model, data, thermometry: true });
  expect(Math.abs(thermometry.beta - 1)).toBeLessThan(3 * thermometry.betaError);
  expect([thermometry.betaError < 0.005, goodness.p > 0.001]).toEqual([true, true]);
  const [{ value, error }] = await predict(
    await fit({
      model: grid.model,
      data,
      engine: { name: 'monte-carlo' },
      estimator: 'pseudolikelihood',
    }),
    ['Z0 Z6'],
  );
  const measured = sum(SHOTS.map((bits) => (bits[0] === bits[6] ? 1 : -1))) / SHOTS.length;
  expect([Math.abs(value - measured) < 3 * error, error < 0.02]).toEqual([true, true]);
});

it.each(['pseudolikelihood', 'maximum-entropy'])(
  'in blocks, shots that each come ten times give %s no more certainty',
  async (estimator) => {
    const small = new IsingGrid(3, 3, 4);
    const shots = small.sample(3000, 1);
    const text = shots.flatMap((bits) => new Array(10).fill([...bits].join(' '))).join('\n');
    const content = await open({ 'spins.txt': text }, { block: 100 });
    const [once, blocked] = [
      await fit({ model: small.model, data: samplesData(shots), estimator }),
      await fit({ model: small.model, data: content.data, estimator }),
    ];
    expect(distance(blocked.mu, once.mu)).toBeLessThan(1e-6);
    expect(rms(blocked.terms.map(({ error }, j) => error / once.terms[j].error))).toBeCloseTo(1, 1);
  },
);

it('marks the pair that never fires together as unbounded, and measures the rest', async () => {
  const shots = SHOTS.filter((bits) => bits[3] + bits[4] !== '11');
  for (const more of [{}, { engine: { name: 'monte-carlo' } }]) {
    const { status, terms } = await fit({
      model: grid.model,
      data: samplesData(shots.slice(0, 3000)),
      ...more,
    });
    expect([status, terms.filter(({ unbounded }) => unbounded).map(({ term }) => term)]).toEqual([
      'boundary',
      ['Z3', 'Z4', 'Z3 Z4'],
    ]);
  }
});

it('marks every term that the shots do not hold, however far the solver has gone', async () => {
  const random = new RandomState(1);
  const rare = firstSites(20_000).map(() =>
    firstSites(26)
      .map(() => +(random.uniform() < 0.01))
      .join(''),
  );
  const marked = async (shots) => {
    const { terms } = await fit({
      model: allPairs(shots[0].length),
      data: samplesData(shots),
      estimator: 'pseudolikelihood',
    });
    return terms.flatMap(({ term, unbounded }) => (unbounded && term.includes(' ') ? term : []));
  };
  const pairs = termSet('2-local', 26, ['Z']).filter((term) => term.includes(' '));
  const spinsOf = (term) => term.match(/\d+/g).map(Number);
  const firing = rare.filter((bits) => /1.*1/.test(bits));
  expect(await marked(rare)).toEqual(
    pairs.filter(
      (term) => !firing.some((bits) => spinsOf(term).every((spin) => bits[spin] === '1')),
    ),
  );
  const few = SHOTS.slice(0, 3000);
  expect(await marked(few.map((bits) => `${bits.slice(0, 3)}0`))).toEqual([
    'Z0 Z3',
    'Z1 Z3',
    'Z2 Z3',
  ]);
  expect(await marked(few.map((bits) => bits.slice(0, 3) + bits[2]))).toEqual([
    'Z0 Z2',
    'Z0 Z3',
    'Z1 Z2',
    'Z1 Z3',
    'Z2 Z3',
  ]);
});

it("clusters test short held-out strings, whatever the long ones' errors", async () => {
  const shots = new IsingGrid(30, 1, 1).sample(20_000, 1);
  const own = { model: pauliModel(30, termSet('chain', 30, ['Z'])), estimator: 'maximum-entropy' };
  const tied = shots.map((bits, k) => (k % 8 === 0 ? [...bits].with(21, bits[19]).join('') : bits));
  const [right, wrong] = [
    await fit({ ...own, data: samplesData(shots) }),
    await fit({ ...own, data: samplesData(tied) }),
  ];
  expect([
    right.engine.name,
    right.goodness.p > 0.01,
    wrong.goodness.p < 1e-6,
    wrong.outside[0].term,
  ]).toEqual(['windows', true, true, 'Z19 Z21']);
});

it('Markov chains give the μ, errors and entropy of the exact maximum-entropy fit, from samples or from moments', async () => {
  const small = new IsingGrid(3, 4, 5);
  const own = { model: allPairs(12), data: samplesData(small.sample(10_000, 1)) };
  const exact = await fit(own);
  const moments = {
    ...valuesData(
      exact.terms.map(({ term }) => term),
      exact.terms.map(({ target }) => target),
      exact.terms.map(({ targetError }) => targetError),
    ),
    shots: 10_000,
  };
  for (const given of [own.data, moments]) {
    const run = await fit({ ...own, data: given, engine: { name: 'monte-carlo' } });
    expect([run.status, run.estimator]).toEqual(['converged', 'maximum-entropy']);
    expect(
      rms(run.terms.map(({ mu, engineError }, j) => (mu - exact.mu[j]) / engineError)),
    ).toBeCloseTo(1, 0.2);
    expect(maxAbs(run.terms.map(({ error }, j) => error / exact.terms[j].error - 1))).toBeLessThan(
      0.1,
    );
    expect(Math.abs(run.entropy - exact.entropy)).toBeLessThan(run.entropyError);
  }
});

it('finds moments that no distribution has, and with errors fits the nearest', async () => {
  const table = { Z0: 0.6, Z1: 0.6, 'Z0 Z1': 0.19 };
  const engine = { name: 'monte-carlo' };
  expect((await fitValues(2, table, undefined, { engine })).status).toBe('infeasible');
  const { status, terms } = await fitValues(2, table, 0.01, { engine });
  expect([status, maxAbs(terms.map(({ fitted, target }) => fitted - target)) < 0.03]).toEqual([
    'regularized',
    true,
  ]);
});

it('simulates true samples of many spins', async () => {
  const run = await fit({
    model: grid.model,
    data: { kind: 'simulated', shots: 10_000, seed: 3 },
    engine: { name: 'monte-carlo' },
    estimator: 'pseudolikelihood',
  });
  expect(rms(pullsAgainst(run, MU))).toBeCloseTo(1, 0.3);
});

it.each([
  [
    {
      model: familyModel('tfim', 3, 1),
      data: { kind: 'simulated', shots: 100 },
      estimator: 'pseudolikelihood',
    },
    'terms made of Z alone',
  ],
  [{ model: grid.model, estimator: 'pseudolikelihood' }, 'the shots themselves'],
  [{ model: allPairs(30), data, solver: { name: 'qis' } }, 'too noisy for qis'],
  [{ model: allPairs(201), data }, 'no denser than all pairs of 200 spins'],
])('refuses case %#, and names the cause', async (fields, cause) => {
  await expect(fit(fields)).rejects.toThrow(cause);
});
