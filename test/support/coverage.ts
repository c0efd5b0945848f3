import { expect } from 'vitest';
import { RandomState } from '../../src-shared/physics/random.ts';
import { exactErrors } from './exact-errors.ts';
import { fit, job, pauliModel, setupFor, simulate, valuesData } from './jobs.ts';
import { MU, QUBITS, rotatedExperiment } from './rotated-bases.ts';

export const EXPERIMENTS = 200;
export const OBSERVABLES = ['X0 Y2', 'Z0 Z1 Z2', 'Y1', 'X0 X1', '1 + Z0 - 0.5 Y1 Z2'];

export const share = (flags) => flags.filter(Boolean).length / flags.length;

export const covers = (predictions, truth) =>
  predictions.map(({ value, error }, o) => Math.abs(value - truth[o]) <= 1.96 * error + 1e-12);

export async function trueValues(model, observables, beta = 1) {
  const input = {
    setup: setupFor({ model, beta }),
    mu: model.terms.map(({ mu }) => mu),
    observables,
  };
  const { output } = await job('predict', { ...input, data: '{"kind":"simulated"}', penalty: 0 });
  return output.map(({ value }) => value);
}

export function drawnModel(qubits, terms, size, seed) {
  const random = new RandomState(seed);
  return pauliModel(
    qubits,
    terms,
    terms.map(() => size * random.normal()),
  );
}

/** The share of coefficients within 1.96 errors, over experiments in random bases. */
export async function coverageInRandomBases(settings, shots) {
  const random = new RandomState(settings);
  const covered = [];
  for (let k = 0; k < EXPERIMENTS; k++) {
    const { terms } = await fit({
      model: pauliModel(QUBITS, Object.keys(MU)),
      data: rotatedExperiment(random, settings, shots),
    });
    covered.push(...terms.map(({ term, mu, error }) => Math.abs(mu - MU[term]) < 1.96 * error));
  }
  return share(covered);
}

/** Approximate error bars, against those of the true Hessian. */
export async function expectErrorsWithinATenth(terms, size, noise) {
  const qubits = terms.includes('X7') ? 8 : 7;
  const model = drawnModel(qubits, terms, size, 4);
  const random = new RandomState(5);
  const values = (await simulate({ model })).terms.map(
    ({ value }) => value + noise * random.normal(),
  );
  const run = await fit({ model, data: valuesData(terms, values, noise) });
  const { relativeError } = run.warningCodes.find(({ code }) => code === 'approximate-error-bars');
  const exact = await exactErrors(run);
  const misses = run.terms.map(({ error }, j) => Math.abs(error / exact[j] - 1));
  expect(Math.max(...misses)).toBeLessThan(0.1);
  expect(Math.hypot(...misses) / Math.sqrt(misses.length)).toBeLessThan(2 * relativeError);
}
