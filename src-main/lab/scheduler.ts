import { availableParallelism } from 'node:os';
import { CANCELLED } from '../../db/run-queue.ts';
import { explainStorage } from '../../db/storage-error.ts';
import type { Store } from '../../db/store.ts';
import type { LabEvent } from '../../src-shared/contract/host.ts';
import { InputError, messageOf } from '../../src-shared/input-error.ts';
import { StoppedError } from './job-process.ts';
import type { JobRunner } from './job-process.ts';
import { ProgressBuffer } from './progress-buffer.ts';
import { PRODUCT_VERSION } from './version.ts';

/** Starts this program's queued runs, a few at a time, and records what each reports. */
export class Scheduler {
  concurrency: number;
  /** Threads to share among the runs that go at once. */
  threads = availableParallelism();
  /** Runs that failed on their input before their first iteration. */
  readonly refused = new Set<number>();
  private readonly store: Store;
  private readonly jobs: JobRunner;
  private readonly emit: (event: LabEvent) => void;
  private readonly running = new Map<number, AbortController>();
  /** Runs whose end could not be stored yet, and why they ended. */
  private readonly unrecorded = new Map<number, string>();
  private stopped = false;

  constructor(store: Store, jobs: JobRunner, concurrency: number, emit: Scheduler['emit']) {
    this.store = store;
    this.jobs = jobs;
    this.concurrency = concurrency;
    this.emit = emit;
  }

  get runningIds(): number[] {
    return [...this.running.keys()];
  }

  /** Acts on the queue as the database now has it. */
  wake(): void {
    if (this.stopped) return;
    const { queue } = this.store;
    try {
      for (const [id, message] of this.unrecorded) {
        queue.abandon(id, 'failed', message);
        this.unrecorded.delete(id);
        this.emit({ type: 'runs', ids: [id] });
      }
      for (const id of queue.cancelRequests()) this.running.get(id)?.abort();
      while (this.running.size < this.concurrency) {
        const id = queue.takeNext(PRODUCT_VERSION);
        if (id === undefined) break;
        void this.execute(id);
      }
    } catch (error) {
      this.fault(error);
    }
  }

  /** Records nothing more; the store then marks what is left as interrupted. */
  stop(): void {
    this.stopped = true;
  }

  private async execute(id: number): Promise<void> {
    const { store } = this;
    const control = new AbortController();
    this.running.set(id, control);
    this.emit({ type: 'runs', ids: [id] });
    const startedAt = performance.now();
    let preparationSeconds = 0;
    const unsaved = new ProgressBuffer(store.progressIntervalMs);
    /** Each write also stores the progress so far, and brings the run's clock up to date. */
    const record = (write?: () => void): void =>
      store.connection.write(() => {
        const progress = unsaved.take();
        if (progress) store.writer.progress(id, progress);
        write?.();
        store.writer.clock(id, preparationSeconds + (performance.now() - startedAt) / 1000);
      });
    try {
      const { setup, totalSeconds } = store.runs.get(id, true);
      preparationSeconds = totalSeconds ?? 0;
      const share = Math.floor(this.threads / Math.min(this.concurrency, store.queue.own()));
      const engine = { ...setup.engine, threads: setup.engine.threads ?? Math.max(1, share) };
      const { terms, ...result } = await this.jobs.run(
        'fit',
        { setup: { ...setup, engine }, data: store.data.ofRun(id).json },
        {
          signal: control.signal,
          onProgress: (progress) => {
            if (!unsaved.add(progress)) return;
            record();
            this.emit({ type: 'runs', ids: [id] });
          },
        },
      );
      record(() =>
        store.writer.end(id, { status: result.status, message: result.message, result, terms }),
      );
    } catch (error) {
      if (!this.stopped) this.recordFailure(id, error, record);
    }
    this.running.delete(id);
    if (this.stopped) return;
    this.emit({ type: 'runs', ids: [id] });
    this.wake();
  }

  private recordFailure(id: number, error: unknown, record: (write: () => void) => void): void {
    const { store } = this;
    const explained = explainStorage(error, store.path);
    if (explained !== error) this.fault(error);
    try {
      if (error instanceof StoppedError)
        return record(() => store.queue.abandon(id, 'cancelled', CANCELLED));
      if (error instanceof InputError && store.runs.summary(id)?.iterations === null)
        this.refused.add(id);
      record(() => store.queue.abandon(id, 'failed', messageOf(explained)));
    } catch {
      this.unrecorded.set(id, messageOf(explained));
    }
  }

  private fault(error: unknown): void {
    this.emit({ type: 'fault', message: messageOf(explainStorage(error, this.store.path)) });
  }
}
