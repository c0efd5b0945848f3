import type { JobProgress } from '../../src-shared/contract/jobs.ts';

/** Gathers a run's progress between two writes to the database. */
export class ProgressBuffer {
  private readonly intervalMs: number;
  private gathered: JobProgress | undefined;
  private takenAt = performance.now();

  constructor(intervalMs: number) {
    this.intervalMs = intervalMs;
  }

  /** Returns whether it is time to write. */
  add(progress: JobProgress): boolean {
    this.gathered = {
      ...progress,
      iterations: [...(this.gathered?.iterations ?? []), ...progress.iterations],
      snapshot: progress.snapshot ?? this.gathered?.snapshot ?? null,
    };
    return performance.now() - this.takenAt >= this.intervalMs;
  }

  take(): JobProgress | undefined {
    const { gathered } = this;
    this.gathered = undefined;
    this.takenAt = performance.now();
    return gathered;
  }
}
