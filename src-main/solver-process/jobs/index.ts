import type { JobName, Jobs } from '../../../src-shared/contract/jobs.ts';
import type { Job, Workbench } from '../../numerics/workbench.ts';

/** Loaded on demand, so that a process starts with only the code that its job needs. */
const JOBS: { [N in JobName]: () => Promise<Job<N>> } = {
  fit: async () => (await import('./fit.ts')).fit,
  simulate: async () => (await import('./simulate.ts')).simulate,
  analyze: async () => (await import('./analyze.ts')).analyze,
  state: async () => (await import('./state.ts')).state,
  predict: async () => (await import('./predict.ts')).predict,
  quantities: async () => (await import('./quantities.ts')).quantities,
  testTerms: async () => (await import('./test-terms.ts')).testTerms,
  compareModels: async () => (await import('./compare-models.ts')).compareModels,
  simulateCurves: async () => (await import('./simulate-curves.ts')).simulateCurves,
  tryValues: async () => (await import('./try-values.ts')).tryValues,
  profile: async () => (await import('./profile.ts')).profile,
  rehearse: async () => (await import('./rehearse.ts')).rehearse,
  estimate: async () => (await import('./estimate.ts')).estimate,
  printFigure: async () => (await import('../../printing/jobs.ts')).printFigure,
  printReport: async () => (await import('../../printing/jobs.ts')).printReport,
  async read() {
    const { reportFiles } = await import('../../data/readers/file-report.ts');
    return async (input, { progress }) => {
      progress.begin(`Reading ${input.files[0].name}`);
      return reportFiles(input, (fraction) => progress.advance(fraction));
    };
  },
  async chooseTerms() {
    const { chooseTerms } = await import('../../data/statistics/choose-terms.ts');
    return async (input) => chooseTerms(input);
  },
};

export async function runJob<N extends JobName>(
  name: N,
  input: Jobs[N]['input'],
  workbench: Workbench,
): Promise<Jobs[N]['output']> {
  const job: Job<N> = await JOBS[name]();
  return job(input, workbench);
}
