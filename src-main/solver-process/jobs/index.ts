import type { JobName, Jobs } from '../../../src-shared/contract/jobs.ts';
import type { Job } from './job.ts';
import type { Workbench } from '../workbench.ts';

/** Loaded on demand, so that a process starts with only the code that its job needs. */
const JOBS: { [N in JobName]: () => Promise<Job<N>> } = {
  fit: async () => (await import('./fit.ts')).fit,
  simulate: async () => (await import('./simulate.ts')).simulate,
  analyze: async () => (await import('./analyze.ts')).analyze,
  state: async () => (await import('./state.ts')).state,
  predict: async () => (await import('./predict.ts')).predict,
  rehearse: async () => (await import('./rehearse.ts')).rehearse,
  read: async () => (await import('./read.ts')).read,
  chooseTerms: async () => (await import('./choose-terms.ts')).chooseTerms,
};

export async function runJob<N extends JobName>(
  name: N,
  input: Jobs[N]['input'],
  workbench: Workbench,
): Promise<Jobs[N]['output']> {
  const job: Job<N> = await JOBS[name]();
  return job(input, workbench);
}
