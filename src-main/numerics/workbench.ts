import type { JobName, JobProgress, Jobs } from '../../src-shared/contract/jobs.ts';
import type { Iteration } from '../../src-shared/contract/result.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import type { Pool } from './pool.ts';

/** Where a job's progress goes. */
export interface Progress {
  begin(stage: string): void;
  advance(fraction: number | null): void;
  iterate(iteration: Iteration, snapshot: () => JobProgress['snapshot']): Promise<void> | void;
  /** Sends at once what a cancelled run should keep. */
  checkpoint(snapshot: JobProgress['snapshot']): Promise<void>;
}

/** What a job works with: its progress reports, its warnings, and one pool of threads. */
export interface Workbench {
  readonly progress: Progress;
  readonly warnings: Warning[];
  /** A warning that it already has is not added again. */
  warn(warning: Warning): void;
  pool(threads?: number): Pool;
}

export type Job<N extends JobName> = (
  input: Jobs[N]['input'],
  workbench: Workbench,
) => Promise<Jobs[N]['output']>;
