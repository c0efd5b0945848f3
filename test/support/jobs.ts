import { pooledOutcomes } from '../../src-main/data/statistics/pooling.ts';
import { checkSetup } from '../../src-main/lab/check-setup.ts';
import { runJob } from '../../src-main/solver-process/jobs/index.ts';
import { Reporter } from '../../src-main/solver-process/reporter.ts';
import { openWorkbench } from '../../src-main/solver-process/workbench.ts';
import { experimentSchema } from '../../src-shared/contract/experiment.ts';
import { summarizeData } from '../../src-shared/data/summary.ts';
import { totalError } from '../../src-shared/runs/coefficient-text.ts';
import { setupOf } from '../../src-shared/runs/experiment.ts';
import { learnedFrom } from '../../src-shared/runs/fitted-setup.ts';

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
  checkSetup(setup, data.kind === 'blocks' ? summarizeData(data) : data);
  const { output, history } = await job('fit', { setup, data: JSON.stringify(data) });
  return { ...output, history, setup, data, mu: output.terms.map(({ mu }) => mu) };
}

/** What the lab gives a job that works on a run that `fit` returned. */
function learned(run) {
  const beta = run.thermometry?.beta ?? run.setup.beta;
  return learnedFrom({ ...run, beta, result: run }, JSON.stringify(run.data));
}

export async function predict(run, observables) {
  return (await job('predict', { ...learned(run), observables })).output;
}

export async function quantities(run, request = {}) {
  return (await job('quantities', { ...learned(run), ...request })).output;
}

export async function simulate({ shots, seed, bases, ...fields }) {
  return (await job('simulate', { setup: setupFor(fields), shots, seed, bases })).output;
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

/** Shots in Z, from one bit string each. */
export function samplesData(shots) {
  const outcomes = pooledOutcomes([{ outcomes: shots, counts: shots.map(() => 1) }]);
  return {
    kind: 'counts',
    qubits: shots[0].length,
    settings: [{ basis: 'Z'.repeat(shots[0].length), ...outcomes }],
  };
}

/** Each learned μ less the true one, over its whole error. */
export function pullsAgainst({ terms }, truth) {
  return terms.map((own, j) => (own.mu - truth[j]) / totalError(own));
}
