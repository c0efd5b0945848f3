import { setImmediate } from 'node:timers/promises';
import type { Warning } from '../../src-shared/contract/warning.ts';
import { messageOf } from '../../src-shared/input-error.ts';
import { Algebra } from './algebra/algebra.ts';
import { Thread } from './thread.ts';
import type { Task, TaskRunner } from './worker-protocol.ts';

/** Costs are rough seconds. Work below this is done sooner than a message could carry it. */
const WORTH_A_THREAD = 8e-4;
/** Batches about this long keep threads evenly loaded and progress moving. */
const BATCH_COST = 0.02;
/** Threads take about this long to start, so until this much work has been done, none is. */
const START_COST = 0.1;
/** One thread is worth a worker only to keep the process able to answer its parent. */
const BLOCKS_TOO_LONG = 0.2;

export interface PoolOptions {
  /** The folder that holds the WebAssembly modules and `worker.js`. */
  folder: URL;
  threads: number;
  /** Runs a task on this thread. Each worker makes its own runner from `workerData`. */
  runTask: TaskRunner;
  workerData: unknown;
  onProgress?: (fraction: number) => void;
  onWarning?: (warning: Warning) => void;
}

/** Runs tasks on worker threads, which share no memory that any of them writes. Callers take turns. */
export class Pool {
  readonly onProgress: PoolOptions['onProgress'];
  private readonly options: PoolOptions;
  private starting: Promise<Thread[]> | undefined;
  private threads: Thread[] = [];
  private spent = 0;
  private loadedAlgebra: Algebra | undefined;

  constructor(options: PoolOptions) {
    this.options = options;
    this.onProgress = options.onProgress;
  }

  /** On this thread. */
  get algebra(): Algebra {
    return (this.loadedAlgebra ??= new Algebra(this.options.folder));
  }

  /** Starts the threads ahead of time, if a few evaluations of this cost would repay that. */
  prepare(cost: number): void {
    if (this.isWorthThreads(cost) && 8 * cost > START_COST) void this.start();
  }

  /** Results in the order of `tasks`, whose costs add up to `cost`. */
  async run<T extends Task>(
    tasks: readonly T[],
    cost: number,
    maxThreads = Infinity,
  ): Promise<Float64Array[]> {
    const threads = (await this.threadsFor(cost)).slice(0, maxThreads);
    const lanes = Math.max(threads.length, 1);
    const batches = lanes * Math.ceil(cost / BATCH_COST / lanes);
    const batchSize = Math.ceil(tasks.length / Math.max(batches, 1));
    const results = new Array<Float64Array>(tasks.length);
    let next = 0;
    let done = 0;
    const advance = (share: number): void => this.onProgress?.((done += share) / tasks.length);

    const drain = async (thread?: Thread): Promise<void> => {
      while (next < tasks.length) {
        const first = next;
        const batch = tasks.slice(first, (next += batchSize));
        let reported = 0;
        const outputs = thread
          ? await thread.run(batch, (share) => {
              reported += share;
              advance(share);
            })
          : batch.map((task) => this.options.runTask(task));
        outputs.forEach((output, k) => (results[first + k] = output));
        advance(batch.length - reported);
        if (!thread && cost > BATCH_COST) await setImmediate();
      }
    };
    // Wait for every thread even if one fails, so that none is still busy at the next call.
    const outcomes = await Promise.allSettled(threads.length > 0 ? threads.map(drain) : [drain()]);
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    return results;
  }

  async close(): Promise<void> {
    await Promise.all(((await this.starting) ?? []).map((thread) => thread.stop()));
  }

  private isWorthThreads(cost: number): boolean {
    return cost >= (this.options.threads > 1 ? WORTH_A_THREAD : BLOCKS_TOO_LONG);
  }

  /** Small work goes on here while the threads start. */
  private async threadsFor(cost: number): Promise<Thread[]> {
    if (!this.isWorthThreads(cost)) return [];
    if (this.threads.length === 0 && (this.spent += cost) > START_COST) {
      await Promise.race([this.start(), ...(cost > START_COST ? [] : [setImmediate()])]);
    }
    return this.threads;
  }

  private start(): Promise<Thread[]> {
    return (this.starting ??= this.startThreads().then((threads) => (this.threads = threads)));
  }

  private async startThreads(): Promise<Thread[]> {
    const { folder, threads, workerData, onWarning } = this.options;
    const file = new URL('worker.js', folder);
    const outcomes = await Promise.allSettled(
      Array.from({ length: threads }, () => Thread.start(file, workerData)),
    );
    const started = outcomes.flatMap((outcome) => ('value' in outcome ? [outcome.value] : []));
    const failure = outcomes.find((outcome) => outcome.status === 'rejected');
    if (failure)
      onWarning?.({
        code: 'worker-failed',
        cause: messageOf(failure.reason),
        threads: Math.max(started.length, 1),
      });
    return started;
  }
}
