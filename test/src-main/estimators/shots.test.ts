import { describe, expect, it } from 'vitest';
import { fitModel, shotsCase } from '../../support/model-files.ts';
import { referenceCases } from '../../support/reference.ts';

const CASES = referenceCases('models').shots;
const fitCase = (own, fields) => fitModel(...Object.values(shotsCase(own)), fields);

it.each(CASES)('agrees with the oracle on $name', async (own) => {
  const run = await fitCase(own);
  expect(run).toMatchObject({ status: 'converged', estimator: 'likelihood' });
  for (const [name, { value, error }] of Object.entries(own.fit)) {
    expect(Math.abs(run.by[name].value - value) / error, name).toBeLessThan(0.1);
    expect(Math.abs(run.by[name].error / error - 1), name).toBeLessThan(0.1);
  }
});

describe('shots in Z of a chain in a transverse field', () => {
  const [chain] = CASES;

  it('say why the estimator was chosen, and that the sign of h is open', async () => {
    const run = await fitCase(chain);
    expect(run.estimatorReason).toMatch(/do not measure the term of h/);
    expect(run.warningCodes).toContainEqual({ code: 'sign-not-fixed', names: ['h'] });
    expect(run.minima.map(({ values }) => Math.sign(values.h))).toEqual([1, -1]);
  });

  it('reject a classical model, and say that an unmeasured term could explain it', async () => {
    const run = await fitCase({
      ...chain,
      model: chain.model.replace(' + h*sum(i, X[i])', '').replace('\nh = 0.5', ''),
    });
    expect(run).toMatchObject({ estimator: 'maximum-entropy' });
    expect(run.goodness.p).toBeLessThan(0.05);
    expect(run.codes).toContain('unmeasured-terms');
  });

  it('give the same within errors by least squares on short strings', async () => {
    const { by } = await fitCase(chain, { estimator: 'least-squares', starts: 1 });
    for (const [name, { value, error }] of Object.entries(chain.fit)) {
      expect(Math.abs(by[name].value - value), name).toBeLessThan(error);
      expect(by[name].error / error, name).toBeCloseTo(1.1, 0);
    }
  });

  it('fix only ratios when the temperature is free too', async () => {
    const data = [{ ...chain.data[0], temperature: 'T0' }];
    const run = await fitCase({ model: `${chain.model}\nT0 = 1`, data }, { starts: 1 });
    expect(run.warningCodes).toContainEqual({
      code: 'not-fixed',
      names: ['J', 'h', 'T0'],
      fixed: 'J/T0, h/T0',
    });
    expect(run.by.J).toMatchObject({ error: null, low: null, high: null });
  });
});

it('leaves an interval open where a cold state bounds a coupling from one side alone', async () => {
  const text = 'sites = 2\nhamiltonian = "J*Z0*Z1"\n[parameters]\nJ = 1';
  const run = await fitModel(
    text,
    { 'shots.json': '{"ZZ": {"01": 510, "10": 490}}' },
    { estimator: 'likelihood' },
  );
  // The deviance of 1,000 shots with no aligned pair is 2000 ln(1 + exp(−2J)).
  expect(run.by.J.low).toBeCloseTo(-Math.log(Math.expm1(1.96 ** 2 / 2000)) / 2, 1);
  expect(run.by.J.high).toBeNull();
});
