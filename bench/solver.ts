import { fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { Data } from '../src-shared/contract/data.ts';
import { setupSchema } from '../src-shared/contract/experiment.ts';
import type { ExperimentInput, PauliModel } from '../src-shared/contract/experiment.ts';
import type { JobMessage, JobName, Jobs } from '../src-shared/contract/jobs.ts';
import type { FitResult } from '../src-shared/contract/result.ts';
import { median } from './report.ts';

const ENTRY = fileURLToPath(new URL('../dist/solver/main.js', import.meta.url));
/** Makes the solver process tell its peak memory, worker threads included, with its answer. */
const REPORT_MEMORY = `data:text/javascript,const send = process.send?.bind(process);
  if (send) process.send = (message, ...rest) => send({ ...message, peakBytes: 1024 * process.resourceUsage().maxRSS }, ...rest);`;

/** Runs a job in a fresh solver process, as the lab does. */
function inSolver<N extends Exclude<JobName, 'printReport' | 'compareModels'>>(
  job: N,
  input: Jobs[N]['input'],
): Promise<Jobs[N]['output'] & { peakBytes: number }> {
  const child = fork(ENTRY, { serialization: 'advanced', execArgv: ['--import', REPORT_MEMORY] });
  child.send({ job, input });
  return new Promise((resolve, reject) => {
    child.on('message', (message: JobMessage<N> & { peakBytes: number }) => {
      if (message.type === 'progress') return;
      child.kill('SIGKILL');
      if (message.type === 'done') resolve({ ...message.output, peakBytes: message.peakBytes });
      else reject(new Error(message.message));
    });
  });
}

export interface Case {
  model: PauliModel;
  beta: number;
  values: number[];
}

export async function simulatedCase(model: PauliModel, beta = 1): Promise<Case> {
  const { terms } = await inSolver('simulate', { setup: setupSchema.parse({ model, beta }) });
  return { model, beta, values: terms.map(({ value }) => value) };
}

export type TimedFit = FitResult & { peakBytes: number; muError: number };

/** The median of `repeats` fits to a residual of 1e-8, each from a cold start and from the values alone. */
export async function timeFit(
  { model, beta, values }: Case,
  repeats: number,
  settings: Partial<ExperimentInput> = {},
): Promise<TimedFit> {
  const blind = { ...model, terms: model.terms.map(({ term }) => ({ term })) };
  const setup = setupSchema.parse({ model: blind, beta, solver: { tolerance: 1e-8 }, ...settings });
  const data: Data = {
    kind: 'values',
    values: model.terms.map(({ term }, j) => ({ term, value: values[j] })),
  };
  const fits = [];
  for (let k = 0; k < repeats; k++)
    fits.push(await inSolver('fit', { setup, data: JSON.stringify(data) }));
  const [fit] = fits;
  if (fit.status !== 'converged') throw new Error(`The fit ended ${fit.status}.`);
  const muError = fit.terms.reduce(
    (most, { mu }, j) => Math.max(most, Math.abs(mu - (model.terms[j].mu ?? NaN))),
    0,
  );
  return { ...fit, seconds: median(fits.map(({ seconds }) => seconds)), muError };
}
