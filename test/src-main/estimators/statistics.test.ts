import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { readFile } from '../../../src-main/data/readers/read-file.ts';
import { familyModel } from '../../../src-shared/physics/families.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { chooseTerms } from '../../../src-main/data/statistics/choose-terms.ts';
import { Measurements } from '../../../src-main/data/statistics/measurements.ts';
import { expectedCount, seededDraw } from '../../../src-main/data/statistics/shots.ts';
import { measureState } from '../../support/shots.ts';
import { fit, job, pauliModel, setupFor, simulate, valuesData } from '../../support/jobs.ts';
import { distance, hasShared, referenceCases, sharedPath } from '../../support/reference.ts';

const BASES = [...'XYZ'].flatMap((a) =>
  [...'XYZ'].flatMap((b) => [...'XYZ'].map((c) => a + b + c)),
);

async function stateOf(model, beta = 1) {
  return (
    await job('state', { setup: setupFor({ model, beta }), mu: model.terms.map(({ mu }) => mu) })
  ).output.matrix;
}

const mean = (values) => values.reduce((sum, own) => sum + own, 0) / values.length;

describe('error bars and the test for missing terms', () => {
  const EXPERIMENTS = 200;
  const chain = (seed) => familyModel('2-local', 3, seed);

  it('cover 95% of true coefficients, and rarely flag a complete model', async () => {
    const scores = [];
    let flagged = 0;
    for (let seed = 0; seed < EXPERIMENTS; seed++) {
      const model = chain(seed);
      const data = measureState(await stateOf(model, 0.7), BASES, 54_000, seededDraw(seed));
      const { terms, outside } = await fit({ model, data, beta: 0.7 });
      scores.push(...terms.map(({ mu, error }, j) => Math.abs(mu - model.terms[j].mu) / error));
      expect(outside).toHaveLength(63 - 27);
      if (outside.some((own) => own.flagged)) flagged++;
    }
    const covered = mean(scores.map((score) => +(score < 1.96)));
    expect(covered).toBeGreaterThan(0.93);
    expect(covered).toBeLessThan(0.97);
    // 5% of 200 is 10, give or take 3.
    expect(flagged).toBeLessThanOrEqual(13);
  });

  it('hold for shadows, with few shots in each basis', async () => {
    const model = familyModel('tfim', 5, 1);
    const state = await stateOf(model);
    const bases = BASES.flatMap((head) => BASES.slice(0, 9).map((tail) => head + tail.slice(1)));
    const scores = [];
    for (let seed = 0; seed < 100; seed++) {
      const data = measureState(state, bases, 2 * bases.length, seededDraw(seed));
      const { values, covariance } = new Measurements(data).estimate([parseTerm('X0 + X1 + X2')]);
      scores.push([values[0], covariance.variances[0]]);
    }
    const centre = mean(scores.map(([value]) => value));
    const ratio =
      mean(scores.map(([, variance]) => variance)) /
      mean(scores.map(([value]) => (value - centre) ** 2));
    expect(ratio).toBeGreaterThan(0.75);
    expect(ratio).toBeLessThan(1.33);
  });

  it.each(['X0 Y2', 'Z1 X2', 'Y0 Z1 X2'])(
    'rank a left-out %s first, and are content once it is in',
    async (missing) => {
      for (let seed = 0; seed < 10; seed++) {
        const kept = chain(seed).terms.filter(({ term }) => term !== missing);
        const whole = { ...chain(seed), terms: [...kept, { term: missing, mu: 0.3 }] };
        const data = measureState(await stateOf(whole, 0.7), BASES, 270_000, seededDraw(seed));
        const lacking = await fit({ model: { ...whole, terms: kept }, data });
        expect(lacking.outside[0]).toMatchObject({ term: missing, flagged: true });
        expect(Math.abs((await fit({ model: whole, data })).outside[0].score)).toBeLessThan(4.5);
      }
    },
  );

  it("include the fit's own error in a prediction's", async () => {
    const data = valuesData(['Z0', 'Z1', 'Z0 Z1'], [0.5, 0.4, 0.3], [0.01, 0.02, 0.03]);
    const found = await fit({ model: pauliModel(2, ['Z0', 'Z1']), data });
    const fitError = Math.hypot(0.4 * 0.01, 0.5 * 0.02);
    expect(found.outside).toEqual([
      expect.objectContaining({
        predicted: expect.closeTo(0.2, 8),
        error: expect.closeTo(Math.hypot(0.03, fitError), 7),
      }),
    ]);
    const input = {
      setup: found.setup,
      mu: found.mu,
      data: JSON.stringify(data),
      penalty: 0,
      observables: ['Z0 Z1', 'X0 + 2 I'],
    };
    expect((await job('predict', input)).output).toEqual([
      { observable: 'Z0 Z1', value: expect.closeTo(0.2, 8), error: expect.closeTo(fitError, 7) },
      { observable: 'X0 + 2 I', value: 2, error: 0 },
    ]);
  });
});

describe('estimates', () => {
  const lopsided = referenceCases('gibbs')[1];
  const model = pauliModel(3, lopsided.terms, lopsided.mu);

  it("Cirq 1679: counts and a density matrix give a lopsided state's own values", async () => {
    const state = await stateOf(model, lopsided.beta);
    for (const data of [
      measureState(state, BASES, 2700, expectedCount),
      { kind: 'state', ...state },
    ]) {
      expect(
        distance(
          new Measurements(data).estimate(lopsided.terms.map(parseTerm)).values,
          lopsided.values,
        ),
      ).toBeLessThan(1e-13);
    }
  });

  it('qiskit-experiments 1499 and 1334: readout errors are undone, with raw values and error bars shown', async () => {
    const readout = [0, 1, 2].map((qubit) => ({
      zeroAsOne: 0.01 * (qubit + 1),
      oneAsZero: 0.08 - 0.02 * qubit,
    }));
    const clean = measureState(await stateOf(model, lopsided.beta), BASES, 270_000, expectedCount);
    const chance = (read, sent) =>
      readout.reduce((product, { zeroAsOne, oneAsZero }, qubit) => {
        const flip = sent[qubit] === '0' ? zeroAsOne : oneAsZero;
        return product * (read[qubit] === sent[qubit] ? 1 - flip : flip);
      }, 1);
    const settings = clean.settings.map(({ basis, outcomes, counts }) => ({
      basis,
      outcomes,
      counts: outcomes.map((read) =>
        outcomes.reduce((sum, sent, k) => sum + counts[k] * chance(read, sent), 0),
      ),
    }));
    const run = (own) =>
      fit({ model, beta: lopsided.beta, data: { ...clean, settings }, readout: own });
    const [corrected, raw] = [await run(readout), await run(undefined)];
    expect(distance(corrected.mu, lopsided.mu)).toBeLessThan(1e-7);
    expect(distance(raw.mu, lopsided.mu)).toBeGreaterThan(0.05);
    expect(corrected.terms.map(({ rawTarget }) => rawTarget)).toEqual(
      raw.terms.map(({ target }) => target),
    );
    for (const [j, { error }] of corrected.terms.entries())
      expect(error).toBeGreaterThan(raw.terms[j].error);
  });

  it('name the terms that the data do not measure', async () => {
    const data = {
      kind: 'counts',
      qubits: 2,
      settings: [{ basis: 'XZ', outcomes: ['00', '11'], counts: [5, 4] }],
    };
    const choice = chooseTerms({ data: JSON.stringify(data), terms: '1-local' });
    expect(choice.model.terms).toEqual([{ term: 'X0' }, { term: 'Z1' }]);
    expect(choice.unmeasured).toEqual(['Y0', 'Z0', 'X1', 'Y1']);
    const model = pauliModel(2, ['X0', 'Y1']);
    await expect(fit({ model, data, estimator: 'maximum-entropy' })).rejects.toThrow(
      'do not measure Y1',
    );
    expect((await fit({ model, data })).estimatorReason).toContain('do not measure Y1');
  });
});

describe('rehearsal', () => {
  it.each([
    [3, 'tfim'],
    [9, 'tfim'],
    [3, 'heisenberg'],
  ])('names the shots that give the wanted error on %i qubits of %s', async (qubits, family) => {
    const model = familyModel(family, qubits, 2);
    const { shots } = (await job('rehearse', { setup: setupFor({ model }), wantedError: 0.005 }))
      .output;
    const { terms } = await fit({ model, data: { kind: 'simulated', shots, seed: 1 } });
    expect(Math.max(...terms.map(({ error }) => error)) / 0.005).toBeCloseTo(1, 1);
    for (const { mu, trueMu, error } of terms)
      expect(Math.abs(mu - trueMu)).toBeLessThan(4 * error);
  });

  it('repeats with its seed, and uses every shot', async () => {
    const run = async (seed) =>
      (await simulate({ model: familyModel('local1d', 3, 2), shots: 1001, seed })).counts;
    expect(await run(1)).toEqual(await run(1));
    expect(await run(1)).not.toEqual(await run(2));
    expect((await run(1)).settings.flatMap(({ counts }) => counts).reduce((a, b) => a + b)).toBe(
      1001,
    );
  });
});

describe.skipIf(!hasShared)('public measurements', () => {
  async function learn(path, terms, options) {
    const { data } = readFile(path, readFileSync(sharedPath(`data/${path}`)), options).content;
    return {
      data,
      ...(await fit({ data, model: chooseTerms({ data: JSON.stringify(data), terms }).model })),
    };
  }

  it.each([
    ['rigetti-bell-2q/raw.derived.csv', 0, undefined, {}],
    [
      'rigetti-bell-2q/bell-state-tomography.csv',
      0,
      undefined,
      { columns: { value: 'raw_expectation' } },
    ],
    ['ion-3q-tomograms/ions_024_pooled.derived.json', 1, '2-local', {}],
    ['ion-3q-tomograms/ions_024_counts.derived.csv', 1, '2-local', {}],
  ])('%s matches the oracle', async (path, index, terms, options) => {
    const wanted = JSON.parse(readFileSync(sharedPath('reference/cases/measured.json'), 'utf8'))[
      index
    ];
    const found = await learn(path, terms, options);
    expect([found.status, found.terms.map(({ term }) => term)]).toEqual([
      'converged',
      wanted.terms,
    ]);
    expect(distance(found.mu, wanted.mu)).toBeLessThan(1e-6);
    const misses = distance(
      found.terms.map(({ error }, j) => error / wanted.errors[j]),
      wanted.mu.map(() => 1),
    );
    expect(misses).toBeLessThan(0.02);
    expect(found.entropy).toBeCloseTo(wanted.entropy, 7);
  });

  it("Rigetti's corrected values end regularized, near the Bell state", async () => {
    const { status, regularization, setup, mu, data } = await learn(
      'rigetti-bell-2q/corrected.derived.csv',
    );
    const observables = ['0.25 I + 0.25 X0 X1 - 0.25 Y0 Y1 + 0.25 Z0 Z1'];
    const [fidelity] = (
      await job('predict', {
        setup,
        mu,
        observables,
        data: JSON.stringify(data),
        penalty: regularization.penalty,
      })
    ).output;
    expect(status).toBe('regularized');
    expect(Math.abs(regularization.chiSquared - 69)).toBeLessThan(1);
    expect(Math.abs(fidelity.value - 0.985)).toBeLessThan(0.002);
  });

  it('the photon counts end regularized', async () => {
    const found = await learn('james2001-photon-2q/counts.csv');
    expect([found.status, found.terms.length]).toEqual(['regularized', termSet('all', 2).length]);
  });
});
