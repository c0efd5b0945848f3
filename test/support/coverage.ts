import { RandomState } from '../../src-shared/physics/random.ts';
import { fit, job, pauliModel, setupFor } from './jobs.ts';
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
