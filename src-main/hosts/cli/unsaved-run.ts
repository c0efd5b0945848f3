// A fit that is printed and not recorded, so that it needs no database. The library works through this.
import type { JobProgress } from '../../../src-shared/contract/jobs.ts';
import type { Iteration } from '../../../src-shared/contract/result.ts';
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { describeRun } from '../../../src-shared/runs/description.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import { JobRunner } from '../../lab/job-process.ts';
import { PRODUCT_VERSION } from '../../lab/version.ts';
import { experimentFromFlags, type ExperimentFlags } from './experiment-flags.ts';
import { showRun } from './run-report.ts';
import { showProgress, tell } from './terminal.ts';
import type { Globals } from './with-lab.ts';

export async function learnUnsaved(
  jobs: JobRunner,
  flags: ExperimentFlags & Globals,
  files: string[],
): Promise<void> {
  jobs.warmUp();
  const { setup, data } = await experimentFromFlags({ jobs }, files, flags);
  const startedAt = new Date().toISOString();
  const history: Iteration[] = [];
  const { terms, ...result } = await jobs.run(
    'fit',
    { setup, data: data.json },
    {
      onProgress(progress) {
        for (const iteration of progress.iterations) history.push(iteration);
        showJobProgress({ ...progress, iterations: history.slice(-1) }, flags);
      },
    },
  );
  const {
    status,
    message,
    solver,
    iterations,
    evaluations,
    seconds,
    residual,
    entropy,
    goodness = null,
  } = result;
  const run: RunDetail = {
    ...{
      id: 0,
      ...describeRun(setup, data.summary),
      status,
      message,
      solver,
      engine: result.engine.name,
    },
    ...{ beta: result.thermometry?.beta ?? setup.beta, termCount: terms.length, entropy, goodness },
    ...{
      iterations,
      evaluations,
      seconds,
      totalSeconds: process.uptime(),
      residual,
      loss: history.at(-1)?.loss ?? null,
    },
    ...{
      createdAt: startedAt,
      startedAt,
      endedAt: new Date().toISOString(),
      productVersion: PRODUCT_VERSION,
    },
    ...{ tags: [], notes: '', continuedFrom: null, studyId: null, fraction: null, settled: true },
    ...{ setup, data: data.summary, terms, result },
  };
  showRun(run, () => history, flags.json);
  process.exitCode = isSuccess(status) ? 0 : 2;
}

/** On a terminal, one line that overwrites itself. With --progress, one line of JSON for each report. */
export function showJobProgress(
  { stage, fraction, iterations }: JobProgress,
  { progress }: Globals,
): void {
  const last = iterations.at(-1);
  if (progress)
    tell(
      JSON.stringify({
        stage,
        fraction,
        iteration: last?.iteration ?? null,
        residual: last?.residual ?? null,
      }),
    );
  else showProgress(fraction === null ? stage : `${stage} ${Math.round(100 * fraction)}%`);
}
