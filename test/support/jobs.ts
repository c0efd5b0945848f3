import { experimentSchema } from '../../src-shared/contract/experiment.ts';
import { setupOf } from '../../src-shared/runs/experiment.ts';
import { checkSetup } from '../../src-main/lab/check-setup.ts';
import { runJob } from '../../src-main/solver-process/jobs.ts';
import { Reporter } from '../../src-main/solver-process/reporter.ts';
import { openWorkbench } from '../../src-main/solver-process/workbench.ts';

export const SOLVER_FOLDER = new URL('../../dist/solver/', import.meta.url);

/** Runs a job in this process, on the built kernel. Returns its output and its history. */
export async function job(name, input) {
  const history = [];
  const reporter = new Reporter(({ iterations }) => history.push(...iterations));
  const workbench = openWorkbench(SOLVER_FOLDER, reporter);
  try {
    return { output: await runJob(name, input, workbench), history };
  } finally {
    reporter.flush();
    await workbench.close();
  }
}

export function setupFor(fields) {
  return setupOf(experimentSchema.parse({ data: { kind: 'simulated' }, ...fields }));
}

export async function fit({ data = { kind: 'simulated' }, ...fields }) {
  const setup = setupFor(fields);
  checkSetup(setup, data);
  const { output, history } = await job('fit', { setup, data: JSON.stringify(data) });
  return { ...output, history, setup, data, mu: output.terms.map(({ mu }) => mu) };
}

/** Predicts from a run that `fit` returned, as the lab does. */
export async function predict({ setup, mu, data, terms, regularization }, observables) {
  const input = {
    ...{ setup, mu, observables, data: JSON.stringify(data) },
    penalty: regularization?.penalty ?? 0,
    engineErrors: terms.map(({ engineError }) => engineError),
  };
  return (await job('predict', input)).output;
}

export async function simulate({ shots, seed, ...fields }) {
  return (await job('simulate', { setup: setupFor(fields), shots, seed })).output;
}

export function pauliModel(qubits, terms, mu) {
  return { kind: 'pauli', qubits, terms: terms.map((term, j) => ({ term, mu: mu?.[j] })) };
}

export function valuesData(terms, values, errors) {
  const errorAt = (j) => (Array.isArray(errors) ? errors[j] : errors);
  return {
    kind: 'values',
    values: terms.map((term, j) => ({ term, value: values[j], error: errorAt(j) })),
  };
}

/** Fits every row of `{term: value}`. */
export function fitValues(qubits, table, errors, fields) {
  const terms = Object.keys(table);
  return fit({
    model: pauliModel(qubits, terms),
    data: valuesData(terms, Object.values(table), errors),
    ...fields,
  });
}
