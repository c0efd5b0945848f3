// What every estimator must do. A new estimator joins by being named in `ESTIMATORS`.

import { describe, expect, it } from 'vitest';
import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import { ESTIMATORS } from '../../../src-shared/contract/experiment.ts';
import { fit, pauliModel, predict, pullsAgainst } from '../../support/jobs.ts';
import { fitModel, holds } from '../../support/model-files.ts';
import { distance } from '../../support/reference.ts';

const NAMES = ESTIMATORS.filter((name) => name !== 'auto');
const TERMS = ['Z0', 'Z1', 'Z2', 'Z0 Z1', 'Z1 Z2'];
const TRUTH = [0.3, -0.2, 0.1, -0.5, 0.4];
const model = pauliModel(3, TERMS, TRUTH);
const SHOTS = 20_000;

/** Exactly the counts that are expected of these coefficients, on any further terms too. */
function expectedCounts(extra = 0, shots = SHOTS) {
  const outcomes = Array.from({ length: 8 }, (_, k) => k.toString(2).padStart(3, '0'));
  const weights = outcomes.map((bits) => {
    const [a, b, c] = [...bits].map((bit) => 1 - 2 * bit);
    return Math.exp(-dot(TRUTH, [a, b, c, a * b, b * c]) - extra * a * c);
  });
  const counts = weights.map((weight) => Math.round((shots * weight) / sum(weights)));
  return { kind: 'counts', qubits: 3, settings: [{ basis: 'ZZZ', outcomes, counts }] };
}

describe.each(NAMES)('%s', (estimator) => {
  const fitted = (fields) =>
    fit({ model: pauliModel(3, TERMS), estimator, data: expectedCounts(), ...fields });

  it('finds the truth, says who found it, and stores its iterations', async () => {
    const run = await fitted();
    expect(run).toMatchObject({
      status: 'converged',
      estimator,
      estimatorReason: 'It was asked for.',
    });
    expect(distance(run.mu, TRUTH)).toBeLessThan(1e-3);
    expect(run.history.map(({ iteration }) => iteration)).toEqual([...run.history.keys()]);
    expect(run.history.length).toBeGreaterThan(1);
  });

  it('gives errors that fall as the root of the shots, with intervals and correlations', async () => {
    const [few, many] = [await fitted(), await fitted({ data: expectedCounts(0, 4 * SHOTS) })];
    for (const [j, { mu, error, low, high }] of few.terms.entries()) {
      expect(error / many.terms[j].error).toBeCloseTo(2, 1);
      expect((high - low) / 2 / error).toBeCloseTo(1.96, 1);
      expect(holds({ low, high }, mu)).toBe(true);
    }
    expect(few.correlation.map((row, j) => row[j].toFixed(6))).toEqual(TERMS.map(() => '1.000000'));
  });

  it('covers the truth as often as it says', async () => {
    const pulls = [];
    for (let seed = 0; seed < 40; seed++)
      pulls.push(
        ...pullsAgainst(
          await fit({
            model,
            estimator,
            starts: 1,
            data: { kind: 'simulated', shots: 5000, seed },
          }),
          TRUTH,
        ),
      );
    expect(Math.abs(Math.sqrt(dot(pulls, pulls) / pulls.length) - 1)).toBeLessThan(0.15);
  });

  it('holds a fixed term, and scales with β', async () => {
    const terms = model.terms.map(({ term, mu }, j) =>
      j === 3 ? { term, mu: mu / 2, fixed: true } : { term },
    );
    const run = await fitted({ model: { ...model, terms }, beta: 2 });
    expect(
      distance(
        run.mu,
        TRUTH.map((mu) => mu / 2),
      ),
    ).toBeLessThan(1e-3);
    expect(run.terms[3]).toMatchObject({ fixed: true, error: null });
  });

  it('accepts the right model, and rejects one that lacks a term', async () => {
    expect((await fitted()).goodness.p).toBeGreaterThan(0.05);
    expect((await fitted({ data: expectedCounts(0.2) })).goodness.p).toBeLessThan(1e-6);
  });

  it('stops at a limit of iterations, and goes on from there to the same answer', async () => {
    const stopped = await fitted({ solver: { maxIterations: 1 } });
    expect(stopped.status).toBe('iteration-limit');
    expect(distance((await fitted({ solver: { start: stopped.mu } })).mu, TRUTH)).toBeLessThan(
      1e-3,
    );
  });

  it('predicts with an error, and fits the same model from a model file', async () => {
    const run = await fitted();
    const [{ value, error }] = await predict(run, ['Z0']);
    // No estimator can beat the error of the plain mean, and pseudolikelihood is a little less efficient.
    const inefficiency = error / Math.sqrt((1 - value ** 2) / SHOTS);
    expect(inefficiency).toBeGreaterThan(0.99);
    expect(inefficiency).toBeLessThan(estimator === 'pseudolikelihood' ? 1.1 : 1.01);
    const text = `sites = 3\nhamiltonian = "a*Z0 + b*Z1 + c*Z2 + d*Z0*Z1 + e*Z1*Z2"\n[parameters]\n${[...'abcde'].map((name) => `${name} = 0`).join('\n')}`;
    expect(
      distance((await fitModel(text, {}, { estimator, data: expectedCounts() })).mu, run.mu),
    ).toBeLessThan(1e-5);
  });
});
