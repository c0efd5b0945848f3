import type { Plan } from '../engines/kernel/plan.ts';
import type { Task } from '../engines/kernel/tasks.ts';

type WithPlanId<T> = T extends { plan: Plan } ? Omit<T, 'plan'> & { planId: number } : T;

export interface Batch {
  /** Those that this worker has not seen yet. */
  plans: Plan[];
  tasks: WithPlanId<Task>[];
}

export type WorkerReply =
  | { type: 'ready' }
  /** This much more of one task is done. */
  | { type: 'progress'; share: number }
  | { type: 'results'; results: Float64Array[] }
  | { type: 'error'; message: string; tooCold: boolean };
