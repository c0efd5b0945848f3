import { setImmediate } from 'node:timers/promises';
import type { JobProgress } from '../../src-shared/contract/jobs.ts';
import type { Iteration } from '../../src-shared/contract/result.ts';
import type { Progress } from '../numerics/workbench.ts';

const INTERVAL_MS = 100;

/** Gathers a job's progress, and sends it about ten times a second. */
export class Reporter implements Progress {
  private readonly send: (progress: JobProgress) => void;
  private stage = '';
  private fraction: number | null = null;
  private iterations: Iteration[] = [];
  private snapshot: (() => JobProgress['snapshot']) | undefined;
  private sentAt = performance.now();
  private timer: NodeJS.Timeout | undefined;

  constructor(send: (progress: JobProgress) => void) {
    this.send = send;
  }

  begin(stage: string): void {
    // At once: the stage may keep this thread too busy for any timer.
    this.stage = stage;
    this.fraction = null;
    this.flush();
  }

  advance(fraction: number | null): void {
    this.fraction = fraction === 1 ? null : fraction;
    if (performance.now() - this.sentAt >= INTERVAL_MS) this.flush();
    else this.timer ??= setTimeout(() => this.flush(), INTERVAL_MS);
  }

  /** Awaiting it lets the message out, which a busy solver would otherwise hold up. */
  iterate(iteration: Iteration, snapshot: () => JobProgress['snapshot']): Promise<void> | void {
    this.iterations.push(iteration);
    this.snapshot = snapshot;
    this.advance(null);
    if (this.iterations.length === 0) return setImmediate();
  }

  checkpoint(snapshot: JobProgress['snapshot']): Promise<void> {
    this.snapshot = () => snapshot;
    this.flush();
    return setImmediate();
  }

  flush(): void {
    const { stage, fraction, iterations } = this;
    clearTimeout(this.timer);
    this.send({ stage, fraction, iterations, snapshot: this.snapshot?.() ?? null });
    this.iterations = [];
    this.snapshot = this.timer = undefined;
    this.sentAt = performance.now();
  }
}
