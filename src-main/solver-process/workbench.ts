import { availableParallelism } from 'node:os';
import { isDeepStrictEqual } from 'node:util';
import type { Warning } from '../../src-shared/contract/warning.ts';
import type { Pool } from '../numerics/pool.ts';
import type { Progress, Workbench } from '../numerics/workbench.ts';
import { openPool } from './tasks.ts';

/** `folder` holds the built kernel and worker. */
export function openWorkbench(
  folder: URL,
  progress: Progress,
): Workbench & { close(): Promise<void> } {
  const warnings: Warning[] = [];
  const warn = (warning: Warning): void => {
    if (!warnings.some((known) => isDeepStrictEqual(known, warning))) warnings.push(warning);
  };
  const onProgress = (fraction: number): void => progress.advance(fraction);
  let pool: Pool | undefined;
  return {
    progress,
    warnings,
    warn,
    pool: (threads = availableParallelism()) =>
      (pool ??= openPool({ folder, threads, onProgress, onWarning: warn })),
    close: async () => pool?.close(),
  };
}
