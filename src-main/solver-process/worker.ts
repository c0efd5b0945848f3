// The entry file of a worker thread: it runs batches of tasks on a kernel of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../src-shared/input-error.ts';
import { TooColdError } from '../numerics/evaluator.ts';
import type { Batch, Task, WorkerReply } from '../numerics/worker-protocol.ts';
import { taskRunner } from './tasks.ts';

const runTask = taskRunner(workerData as WebAssembly.Module, new URL('.', import.meta.url));
const plans = new Map<number, Task['plan']>();

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', (batch: Batch) => {
  for (const id of batch.forgotten) plans.delete(id);
  for (const plan of batch.plans) plans.set(plan.id, plan);
  try {
    // A task that makes a batch alone is long enough to report from within.
    const onProgress =
      batch.tasks.length === 1 ? (share: number) => reply({ type: 'progress', share }) : undefined;
    const results = batch.tasks.map((task) =>
      runTask({ ...task, plan: task.plan && plans.get(task.plan.id) }, onProgress),
    );
    reply({ type: 'results', results });
  } catch (error) {
    reply({ type: 'error', message: messageOf(error), tooCold: error instanceof TooColdError });
  }
});
reply({ type: 'ready' });
