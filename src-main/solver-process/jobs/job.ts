import type { JobName, Jobs } from '../../../src-shared/contract/jobs.ts';
import type { Workbench } from '../workbench.ts';

export type Job<N extends JobName> = (
  input: Jobs[N]['input'],
  workbench: Workbench,
) => Promise<Jobs[N]['output']>;
