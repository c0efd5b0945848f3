import { expect, test } from 'vitest';
import { experimentSchema } from '../../../../src-shared/contract/experiment.ts';
import { accepted, problem } from './reading.ts';

const MINIMAL = {
  name: 'Ising – “cold” … run',
  model: { kind: 'pauli', qubits: 2, terms: [{ term: 'X0 Y1', mu: 0.5 }] },
  data: { kind: 'simulated' },
};
const experiment = experimentSchema.parse(MINIMAL);

test('reads an experiment, with its defaults filled in and its name untouched', () => {
  for (const document of [MINIMAL, experiment]) {
    expect(accepted(JSON.stringify(document)).content).toEqual({ kind: 'experiment', experiment });
  }
});

test('explains a newer version, a bad field and broken JSON', () => {
  expect(problem(JSON.stringify({ ...experiment, version: 2, novelty: 1 }))).toMatch(
    /version 2, from a newer Gibbs Lab/,
  );
  expect(problem(JSON.stringify({ ...experiment, beta: 0 }))).toContain(
    'beta: β must be greater than 0',
  );
  expect(problem('{"format": "gibbs-lab-experiment",\n"beta": }')).toMatch(
    /line 2: not valid JSON/,
  );
});
