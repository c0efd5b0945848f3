import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { levelText } from '../../../src-shared/runs/level-text.ts';
import { ROOT } from '../../support/command-line.ts';
import {
  COBALT,
  coverageOf,
  DIMER,
  DIMER_TRUTH,
  magnetisationOf,
  susceptibilityOf,
} from '../../support/magnets.ts';
import { fitModel, holds, readModel } from '../../support/model-files.ts';
import { distance } from '../../support/reference.ts';

const fitDimer = (file, extra = '', fields = { starts: 1 }) =>
  fitModel(`${DIMER}\n${extra}`, { 'data.csv': file }, fields);

describe('correlated residuals', () => {
  it('get errors to quote that cover the truth, where the usual ones do not', async () => {
    const draw = await susceptibilityOf(DIMER, DIMER_TRUTH, { correlation: 0.8 });
    const runs = [];
    const quoted = await coverageOf(
      DIMER_TRUTH,
      async (random, k) => (runs[k] = await fitDimer(draw(random))),
      {
        intervalOf: (parameter) => parameter.quoted,
      },
    );
    const usual = await coverageOf(DIMER_TRUTH, (_, k) => runs[k]);
    const byError = await coverageOf(DIMER_TRUTH, (_, k) => runs[k], {
      intervalOf: ({ value, quoted: { error } }) => ({
        low: value - 1.96 * error,
        high: value + 1.96 * error,
      }),
    });
    expect(Math.min(...Object.values(quoted), ...Object.values(byError))).toBeGreaterThanOrEqual(
      0.88,
    );
    expect(Math.max(...Object.values(usual))).toBeLessThan(0.7);
  });

  it('are seldom claimed of independent noise', async () => {
    const [draw, random] = [await susceptibilityOf(DIMER, DIMER_TRUTH), new RandomState(2)];
    let claims = 0;
    for (let k = 0; k < 60; k++)
      claims += +(await fitDimer(draw(random))).codes.includes('serial-correlation');
    expect(claims).toBeLessThan(9);
  });
});

it("carries the mass's error into the parameters: g takes half its share, and J none", async () => {
  const draw = await susceptibilityOf(DIMER, DIMER_TRUTH);
  const file = draw(new RandomState(3));
  const [plain, weighed] = [
    await fitDimer(file),
    await fitDimer(file, '[sample]\nmass_error = "2%"'),
  ];
  expect(weighed.by.g.massError / weighed.by.g.value).toBeCloseTo(0.01, 4);
  expect(weighed.by.g.error).toBeCloseTo(Math.hypot(plain.by.g.error, weighed.by.g.massError), 8);
  expect(weighed.by.g.high - weighed.by.g.low).toBeCloseTo(2 * 1.96 * weighed.by.g.error, 3);
  expect(weighed.by.J.error / plain.by.J.error).toBeCloseTo(1, 2);
});

it("widens the errors, and says so, where the data's own are too small", async () => {
  const file = (await susceptibilityOf(DIMER, DIMER_TRUTH))(new RandomState(4));
  const [estimated, claimed] = [
    await fitDimer(file),
    await fitDimer(file, '[[data]]\nfile = "data.csv"\nerror = 0.0004'),
  ];
  expect(claimed.codes).toContain('errors-widened');
  expect(claimed.by.J.error / estimated.by.J.error).toBeCloseTo(1, 2);
});

it('warns of data that are 4π times too large', async () => {
  const file = (await susceptibilityOf(DIMER, DIMER_TRUTH))(new RandomState(5), 4 * Math.PI);
  expect((await readModel(DIMER, { 'data.csv': file })).preview.notices.join()).toMatch(
    /larger by about 4π/,
  );
});

it('gives back the true parameters of a heat capacity from a raw file', async () => {
  const read = (name) => readFileSync(join(ROOT, 'test/fixtures/inputs/heat-capacity', name));
  const { by } = await fitModel(read('model.toml'), { 'nickel.dat': read('nickel.dat') });
  expect([holds(by.D, 7.5), holds(by.a, 0.0024)]).toEqual([true, true]);
  expect(by.D.error).toBeLessThan(0.02);
});

describe('a Co(II) powder', () => {
  const truth = { D: 14, E: 2.5, g: 2.35 };

  it('is fitted to χT, M and a level together, with errors on its levels and g values', async () => {
    const random = new RandomState(6);
    const gap = 2 * Math.hypot(truth.D, Math.sqrt(3) * truth.E);
    const { by, blocks, levels } = await fitModel(
      COBALT,
      {
        'chi.csv': (await susceptibilityOf(COBALT, truth))(random),
        'm.csv': (await magnetisationOf(COBALT, truth))(random),
        'levels.csv': `level,E (meV),error\n2,${gap / 8.065544},0.001\n`,
      },
      { starts: 1 },
    );
    expect(blocks.map(({ quantity, points }) => `${points} ${quantity}`)).toEqual([
      '50 chiT',
      '21 M',
      '1 E',
    ]);
    for (const name of Object.keys(truth))
      expect(Math.abs(by[name].value - truth[name]), name).toBeLessThan(3 * by[name].error);
    expect(levels.map(({ states }) => states)).toEqual([2, 2]);
    expect(levels[1].energy.error).toBeCloseTo(0.008065, 3);

    // The ground doublet of a spin of 3/2 has these g values, with η = E/D.
    const eta = by.E.value / by.D.value;
    const root = Math.sqrt(1 + 3 * eta ** 2);
    const expected = [2 / root - 1, 1 + (1 - 3 * eta) / root, 1 + (1 + 3 * eta) / root].map(
      (ratio) => ratio * by.g.value,
    );
    expect(
      distance(
        levels[0].g.map(({ value }) => value),
        expected,
      ),
    ).toBeLessThan(1e-8);
    expect(levels[0].composition[0].m).toBe(0.5);
    expect(levels[0].composition[0].value).toBeCloseTo((1 + 1 / root) / 2, 8);
  });

  it('says that the other sign of D fits χT alone as well', async () => {
    const file = (await susceptibilityOf(COBALT, truth))(new RandomState(7));
    const run = await fitModel(COBALT.replace('value = 1, min = 0', 'value = 0, fixed = true'), {
      'chi.csv': file,
    });
    expect(run.warnings.join()).toMatch(/do not fix the sign of D/);
  });
});

it('names the total spin of each level, also where momentum splits the blocks', async () => {
  const ring =
    'unit = "K"\nsites = 5\ng = "g"\nhamiltonian = "J*sum(i, S[i].S[i+1])"\n[parameters]\nJ = 10\ng = 2';
  const file = (await susceptibilityOf(ring, {}))(new RandomState(8));
  const { levels, by } = await fitModel(ring, { 'chi.csv': file }, { starts: 1 });
  expect(levels.map((level) => `${level.states} of ${levelText(level).character}`)).toEqual([
    '4 of S = 1/2',
    '2 of S = 1/2',
    '8 of S = 3/2',
    '4 of S = 1/2',
    '8 of S = 3/2',
    '6 of S = 5/2',
  ]);
  expect(levels[1].g.map(({ value }) => value.toFixed(8))).toEqual(
    Array(3).fill(by.g.value.toFixed(8)),
  );
  expect(levels[5].energy.error / levels[5].energy.value).toBeCloseTo(
    by.J.quoted.error / by.J.value,
    6,
  );
});
