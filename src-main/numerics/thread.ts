import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { TooColdError } from './evaluator.ts';
import type { Batch, Task, WorkerReply } from './worker-protocol.ts';

interface Pending {
  resolve(results: Float64Array[]): void;
  reject(error: Error): void;
  onProgress(share: number): void;
}

/** One worker thread, which takes one batch at a time. */
export class Thread {
  private readonly worker: Worker;
  private readonly knownPlans = new Set<number>();
  private transientPlans = new Set<number>();
  private pending: Pending | undefined;

  static async start(file: URL, workerData: unknown): Promise<Thread> {
    const worker = new Worker(file, { workerData });
    await once(worker, 'message');
    return new Thread(worker);
  }

  private constructor(worker: Worker) {
    this.worker = worker;
    worker.on('error', (error: Error) => this.pending?.reject(error));
    worker.on('message', (reply: WorkerReply) => {
      if (reply.type === 'progress') this.pending?.onProgress(reply.share);
      if (reply.type === 'results') this.pending?.resolve(reply.results);
      if (reply.type === 'error') {
        this.pending?.reject(reply.tooCold ? new TooColdError() : new Error(reply.message));
      }
    });
  }

  run(tasks: readonly Task[], onProgress: (share: number) => void): Promise<Float64Array[]> {
    const plans: Batch['plans'] = [];
    const stripped: Batch['tasks'] = tasks.map((task) => {
      const { plan } = task;
      if (!plan) return task;
      if (!this.knownPlans.has(plan.id)) plans.push(plan);
      this.knownPlans.add(plan.id);
      return { ...task, plan: { id: plan.id } };
    });
    const used = new Set(tasks.flatMap(({ plan }) => (plan?.isTransient ? [plan.id] : [])));
    const forgotten = [...this.transientPlans].filter((id) => !used.has(id));
    for (const id of forgotten) this.knownPlans.delete(id);
    this.transientPlans = used;
    return new Promise((resolve, reject) => {
      this.pending = { resolve, reject, onProgress };
      this.worker.postMessage({ plans, forgotten, tasks: stripped } satisfies Batch);
    });
  }

  async stop(): Promise<void> {
    await this.worker.terminate();
  }
}
