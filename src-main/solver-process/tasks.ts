import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Kernel } from '../engines/kernel/kernel.ts';
import { type KernelTask, runKernelTask } from '../engines/kernel/tasks.ts';
import { type LanczosTask, runLanczos } from '../engines/lanczos/lanczos-task.ts';
import { type ChainTask, runChain } from '../engines/monte-carlo/chain.ts';
import { type FieldTask, runField } from '../engines/spectral/field-task.ts';
import { type LevelsTask, solveLevels } from '../engines/spectral/levels-task.ts';
import { runState, type StateTask } from '../engines/spectral/state-task.ts';
import { type LowStatesTask, runLowStates } from '../engines/spectral/truncation.ts';
import {
  type ConditionalsTask,
  runConditionals,
} from '../estimators/pseudolikelihood/conditionals.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import { Pool, type PoolOptions } from '../numerics/pool.ts';
import type { TaskRunner } from '../numerics/worker-protocol.ts';

type AnyTask =
  | KernelTask
  | ChainTask
  | ConditionalsTask
  | LevelsTask
  | FieldTask
  | LowStatesTask
  | StateTask
  | LanczosTask;

/** Runs every kind of task that an engine or an estimator may give to the pool. */
export function taskRunner(kernelModule: WebAssembly.Module, folder: URL): TaskRunner {
  let loaded: Algebra | undefined;
  const algebra = (): Algebra => (loaded ??= new Algebra(folder));
  const kernel = new Kernel(kernelModule);
  return (given, onProgress) => {
    const task = given as AnyTask;
    if (task.kind === 'chain') return runChain(task);
    if (task.kind === 'conditionals') return runConditionals(task);
    if (task.kind === 'levels') return solveLevels(algebra(), task.plan, task).numbers;
    if (task.kind === 'field') return runField(algebra(), task);
    if (task.kind === 'low-states') return runLowStates(algebra(), task);
    if (task.kind === 'state') return runState(algebra(), task);
    if (task.kind === 'lanczos') return runLanczos(algebra(), task, onProgress);
    kernel.onPass = () => task.kind === 'sample' && onProgress?.(1 / task.series.passes);
    return runKernelTask(kernel, task);
  };
}

export function openPool(options: Omit<PoolOptions, 'runTask' | 'workerData'>): Pool {
  // V8 never replaces a loop that is already running, so WebAssembly must be optimised from the start.
  setFlagsFromString('--no-liftoff');
  setFlagsFromString('--no-wasm-lazy-compilation');
  const kernelModule = new WebAssembly.Module(readFileSync(new URL('kernel.wasm', options.folder)));
  return new Pool({
    ...options,
    runTask: taskRunner(kernelModule, options.folder),
    workerData: kernelModule,
  });
}
