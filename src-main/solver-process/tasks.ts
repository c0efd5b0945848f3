import { readFileSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { Kernel } from '../engines/kernel/kernel.ts';
import { runKernelTask, type KernelTask } from '../engines/kernel/tasks.ts';
import { runChain, type ChainTask } from '../engines/monte-carlo/chain.ts';
import { runLevels, type LevelsTask } from '../engines/spectral/levels-task.ts';
import {
  runConditionals,
  type ConditionalsTask,
} from '../estimators/pseudolikelihood/conditionals.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import { Pool, type PoolOptions } from '../numerics/pool.ts';
import type { TaskRunner } from '../numerics/worker-protocol.ts';

type AnyTask = KernelTask | ChainTask | ConditionalsTask | LevelsTask;

/** Runs every kind of task that an engine or an estimator may give to the pool. */
export function taskRunner(kernelModule: WebAssembly.Module, folder: URL): TaskRunner {
  let algebra: Algebra | undefined;
  const kernel = new Kernel(kernelModule);
  return (given, onProgress) => {
    const task = given as AnyTask;
    if (task.kind === 'chain') return runChain(task);
    if (task.kind === 'conditionals') return runConditionals(task);
    if (task.kind === 'levels') return runLevels((algebra ??= new Algebra(folder)), task);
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
