import { describe, expect, it } from 'vitest';
import { familyModel, familyTerms } from '../../../src-shared/physics/families.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { fit, fitValues, pauliModel, predict, simulate, valuesData } from '../../support/jobs.ts';
import {
  covers,
  drawnModel,
  expectErrorsWithinATenth,
  EXPERIMENTS,
  OBSERVABLES,
  share,
  trueValues,
} from '../../support/coverage.ts';
import { relabelled, shuffled } from '../../support/models.ts';
import { distance } from '../../support/reference.ts';

const bonds = (length) => Array.from({ length: length - 1 }, (_, i) => `Z${i} Z${i + 1}`);

describe('coverage', () => {
  it('of predictions is 95%', async () => {
    const covered = [];
    for (let seed = 0; seed < EXPERIMENTS; seed++) {
      const model = familyModel('2-local', 3, seed);
      const run = await fit({ model, data: { kind: 'simulated', shots: 50_000, seed } });
      covered.push(
        ...covers(await predict(run, OBSERVABLES), await trueValues(model, OBSERVABLES)),
      );
    }
    expect(share(covered)).toBeGreaterThan(0.93);
    expect(share(covered)).toBeLessThan(0.97);
  });
});

describe('predictions', () => {
  it('reach past every cluster through the next engine, and are refused where there is none', async () => {
    const chain = {
      model: pauliModel(30, bonds(30)),
      data: valuesData(bonds(30), Array(29).fill(0.964), 0.001),
    };
    const [run, byClusters] = [
      await fit(chain),
      await fit({ ...chain, engine: { name: 'windows' } }),
    ];
    const [ends] = await predict(run, ['Z0 Z29']);
    expect(ends.value).toBeCloseTo(0.964 ** 29, 5);
    expect(ends.error / (Math.sqrt(29) * 0.964 ** 28 * 0.001)).toBeCloseTo(1, 2);
    for (const far of ['Z0 Z29', 'Z0 Z15', 'X3 + Z1 Z28'])
      await expect(predict(byClusters, [far])).rejects.toThrow(/spans \d+ sites.*too far/);
    const [{ value, error }] = await predict(run, ['Z3 Z9']);
    expect(value).toBeCloseTo(0.964 ** 6, 7);
    expect(error / (Math.sqrt(6) * 0.964 ** 5 * 0.001)).toBeCloseTo(1, 2);
  });

  it('multiply across parts that no term joins', async () => {
    const terms = Array.from({ length: 30 }, (_, i) => `X${i}`);
    const run = await fit({
      model: pauliModel(30, terms),
      data: valuesData(
        terms,
        terms.map((_, i) => 0.3 + i / 100),
        0.01,
      ),
    });
    expect(await predict(run, ['X0 X29'])).toEqual([
      {
        observable: 'X0 X29',
        value: expect.closeTo(0.3 * 0.59, 8),
        error: expect.closeTo(0.01 * Math.hypot(0.3, 0.59), 7),
      },
    ]);
  });

  it('hold the error that random vectors left in μ', async () => {
    const observables = ['X0 X1', 'Z1 Z4', 'X3', 'Z2 Z3', 'X2 Z5 Z6', 'X0 + X7'];
    const pulls = [];
    for (let seed = 0; seed < 12; seed++) {
      const model = drawnModel(8, familyTerms('tfim', 8), 0.6, seed);
      const { terms } = await simulate({ model });
      const data = valuesData(
        terms.map(({ term }) => term),
        terms.map(({ value }) => value),
      );
      const run = await fit({ model, data, engine: { name: 'sampled', accuracy: 0.2 } });
      const truth = await trueValues(model, observables);
      pulls.push(
        ...(await predict(run, observables)).map(
          ({ value, error }, o) => (value - truth[o]) / error,
        ),
      );
    }
    const spread = Math.hypot(...pulls) / Math.sqrt(pulls.length);
    expect(Math.max(...pulls.map(Math.abs))).toBeLessThan(4);
    expect(spread).toBeGreaterThan(0.7);
    expect(spread).toBeLessThan(1.3);
  });

  it('hold the error that clusters left in μ', async () => {
    const model = pauliModel(11, familyTerms('tfim', 11), Array(21).fill(1.5));
    const { terms } = await simulate({ model });
    const data = valuesData(
      terms.map(({ term }) => term),
      terms.map(({ value }) => value),
    );
    const run = await fit({ model, data, engine: { name: 'windows', accuracy: 0.3 } });
    const observables = ['X4 X5', 'Z3 Z6', 'Z0 Z10'];
    const truth = await trueValues(model, observables);
    for (const [o, { value, error }] of (await predict(run, observables)).entries()) {
      expect(Math.abs(value - truth[o])).toBeGreaterThan(1e-9);
      expect(Math.abs(value - truth[o])).toBeLessThan(error);
    }
  });

  it('are as uncertain as their coefficient under a penalty', async () => {
    const run = await fitValues(2, { Z0: 1.01, Z1: 0.3 }, [0.02, 0.5]);
    const [{ error }] = await predict(run, ['Z1']);
    expect(error).toBeGreaterThan(0.49);
    expect(error).toBeLessThan(0.55);
    expect(error / (1 - run.terms[1].fitted ** 2)).toBeCloseTo(run.terms[1].error, 6);
  });

  it('take constants, and say why there is no error', async () => {
    const run = await fitValues(2, { Z0: 0.5, Z1: 0.2 });
    const reason = 'the data carry no errors';
    expect(await predict(run, ['0.5 + 0.5 Z0', 'Z0 Z1 - 1e-1', '2', '-1 - 2*Z1'])).toEqual(
      [0.75, 0, 2, -1.4].map((value) =>
        expect.objectContaining({ value: expect.closeTo(value, 8), error: null, reason }),
      ),
    );
  });
});

describe('a covariance', () => {
  const withCovariance = (covariance) =>
    fit({
      model: pauliModel(3, ['Z0', 'Z1', 'Z2']),
      data: { ...valuesData(['Z0', 'Z1', 'Z2'], [0.1, 0.2, 0.3]), covariance },
    });
  const correlated = (a, b, c) =>
    [
      [1, a, b],
      [a, 1, c],
      [b, c, 1],
    ].map((row) => row.map((entry) => 1e-4 * entry));

  it.each([
    [correlated(2, 0, 0), /not positive semidefinite: the correlation of "Z0" and "Z1"/],
    [correlated(-0.9, -0.9, -0.9), /not positive semidefinite: it gives some sum/],
    [correlated(0, 0, 0).with(2, [0, 0, -1e-4]), /not positive semidefinite: the variance of "Z2"/],
    [correlated(0, 0.5, 0).with(2, [5e-5, 0, 0]), /not positive semidefinite/],
    [correlated(0, 0, 0).with(0, [1e-4, 5e-5, 0]), /not symmetric/],
    [correlated(0, 0, 0).slice(1), /must be 3 × 3/],
  ])('that is none is refused: %#', (covariance, cause) =>
    expect(withCovariance(covariance)).rejects.toThrow(cause),
  );

  it('may be singular, or be so to within its printed digits', async () => {
    const [singular, printed] = [
      await withCovariance(correlated(1, 1, 1)),
      await withCovariance(correlated(-0.5, -0.5, -0.503)),
    ];
    expect([singular.warningCodes, printed.warningCodes]).toEqual([
      [],
      [expect.objectContaining({ code: 'covariance-rounded' })],
    ]);
    expect(singular.terms[0].error).toBeCloseTo(0.01 / 0.99, 9);
  });

  it('from negative counts loses its correlations, and not its errors', async () => {
    const setting = {
      basis: 'ZZ',
      outcomes: ['00', '01', '10', '11'],
      counts: [600, -60, -60, 520],
    };
    const { terms, warningCodes } = await fit({
      model: pauliModel(2, ['Z0', 'Z1']),
      data: { kind: 'counts', qubits: 2, settings: [setting] },
    });
    expect(warningCodes).toContainEqual({ code: 'negative-counts' });
    expect(terms[0].error).toBeCloseTo(1 / Math.sqrt(1000 * (1 - 0.08 ** 2)), 6);
  });
});

describe('skewed errors', () => {
  const terms = familyTerms('tfim', 4);
  async function noisyRuns(beta, noise) {
    const model = pauliModel(
      4,
      terms,
      terms.map(() => 1),
    );
    const exact = (await simulate({ model, beta })).terms;
    const random = new RandomState(1);
    const runs = [];
    for (let k = 0; k < 20; k++) {
      const values = exact.map(({ value }) => value + noise * random.normal());
      runs.push(await fit({ beta, model, data: valuesData(terms, values, noise) }));
    }
    return runs;
  }
  const isWarned = ({ warningCodes }) => warningCodes.some(({ code }) => code === 'skewed-errors');

  it('are named where noise hides how cold the state is, and still give lower bounds', async () => {
    const runs = await noisyRuns(8, 0.01);
    const bounds = runs.flatMap((run) => run.terms.map(({ mu, error }) => mu - 1.96 * error < 1));
    expect(share(runs.map(isWarned))).toBeGreaterThanOrEqual(0.95);
    expect(share(bounds)).toBeGreaterThan(0.975);
  });

  it('are not claimed of a cold state that is well measured', async () => {
    expect(share((await noisyRuns(2, 0.002)).map(isWarned))).toBe(0);
  });
});

describe('approximate error bars', () => {
  it.each([
    ['warm all pairs', familyTerms('2-local', 7, { shape: 'all-pairs' }), 0.15, 1e-3],
    ['a ring with couplings of order 1', familyTerms('local1d', 8), 0.5, 1e-4],
    ['a cold ladder', familyTerms('2-local', 8, { shape: 'ladder' }), 0.7, 1e-5],
  ])('on %s are within a tenth, and say so', (_, ...model) => expectErrorsWithinATenth(...model));
});

describe('geometry', () => {
  it('takes the built-in ladder of 24', async () => {
    const { status, engine, terms } = await fit({
      model: familyModel('xyz', 24, 1, { shape: 'ladder' }),
    });
    expect([status, engine.name]).toEqual(['converged', 'windows']);
    for (const { mu, trueMu } of terms) expect(Math.abs(mu - trueMu)).toBeLessThan(1e-6);
  });

  it.each(['tfim', 'local1d'])(
    'gives %s the same answer however its qubits are numbered',
    async (family) => {
      const model = familyModel(family, 26, 2);
      const names = shuffled(26, 7);
      const { terms } = await simulate({ model, beta: 2 });
      const run = (rename) => {
        const texts = terms.map(({ term }) => rename(term));
        return fit({
          beta: 2,
          model: pauliModel(26, texts),
          data: valuesData(
            texts,
            terms.map(({ value }) => value),
            1e-3,
          ),
        });
      };
      const [plain, mixed] = [
        await run((term) => term),
        await run((term) => relabelled(term, names)),
      ];
      expect(distance(mixed.mu, plain.mu)).toBeLessThan(1e-6);
      const ratios = mixed.terms.map(({ error }, j) => error / plain.terms[j].error);
      expect(
        distance(
          ratios,
          ratios.map(() => 1),
        ),
      ).toBeLessThan(1e-3);
    },
  );

  it('allows for a long loop that is no ring', async () => {
    // A ring of 30 with a tail: windows along it hold both arms, and never the loop.
    const terms = [...bonds(40), 'Z0 Z29'];
    const [J, t] = [1.3, Math.tanh(1.3)];
    const values = terms.map((_, j) => (j >= 29 && j < 39 ? t : (t + t ** 29) / (1 + t ** 30)));
    const run = await fit({ model: pauliModel(40, terms), data: valuesData(terms, values) });
    expect(Math.abs(run.mu[0] + J)).toBeGreaterThan(1e-3);
    expect(Math.abs(run.mu[0] + J)).toBeLessThan(run.terms[0].engineError);
  });
});

describe('settings', () => {
  it('keep their limit on iterations when auto stands in', async () => {
    const run = await fitValues(1, { Z0: 1 }, undefined, {
      solver: { name: 'qis', maxIterations: 3 },
    });
    expect([run.solver, run.status, run.iterations]).toEqual(['auto', 'iteration-limit', 3]);
  });

  it.each(['auto', 'qis'])('with a start too far out are refused by name under %s', (name) =>
    expect(
      fitValues(1, { Z0: 0.5 }, undefined, { solver: { name, start: [1e10] } }),
    ).rejects.toThrow('the start is too far out'),
  );

  it('with two values for one operator are refused', () => {
    const model = {
      kind: 'operators',
      operators: [
        {
          name: 'F',
          re: [
            [1, 0],
            [0, 0],
          ],
        },
      ],
    };
    return expect(fit({ model, data: valuesData(['F', 'F'], [0.2, 0.7]) })).rejects.toThrow(
      '"F" has two values',
    );
  });
});
