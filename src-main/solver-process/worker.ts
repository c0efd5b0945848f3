// The entry file of a worker thread: it runs batches of tasks on a kernel of its own.
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../src-shared/input-error.ts';
import { TooColdError } from '../../src-shared/solvers/engine.ts';
import { Kernel } from '../engines/kernel/kernel.ts';
import type { Plan } from '../engines/kernel/plan.ts';
import { runTask } from '../engines/kernel/tasks.ts';
import type { Batch, WorkerReply } from '../numerics/worker-protocol.ts';

const kernel = new Kernel(workerData as WebAssembly.Module);
const plans = new Map<number, Plan>();

function reply(message: WorkerReply): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', (batch: Batch) => {
  for (const plan of batch.plans) plans.set(plan.id, plan);
  try {
    const results = batch.tasks.map((task) => {
      // A task that makes a batch alone is long enough to report from within.
      const long = task.kind === 'sample' && batch.tasks.length === 1;
      kernel.onPass = () => long && reply({ type: 'progress', share: 1 / task.series.passes });
      return runTask(
        kernel,
        'planId' in task ? { ...task, plan: plans.get(task.planId) as Plan } : task,
      );
    });
    reply({ type: 'results', results });
  } catch (error) {
    reply({ type: 'error', message: messageOf(error), tooCold: error instanceof TooColdError });
  }
});
reply({ type: 'ready' });
