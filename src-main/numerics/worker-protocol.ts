/** A piece of work whose result is the same on any thread. Its `kind` names the code that runs it. */
export interface Task {
  kind: string;
  plan?: Plan;
}

/** Large input that many tasks share. It is sent to each thread only once. */
export interface Plan {
  id: number;
  /** Set where it serves only for a while. A thread then forgets it as soon as a batch does without it. */
  isTransient?: boolean;
}

/** Runs a task on the present thread. A long task may report what share of it has just been done. */
export type TaskRunner = (task: Task, onProgress?: (share: number) => void) => Float64Array;

export interface Batch {
  /** The plans that this worker has not seen yet. Each task's own plan holds only an id. */
  plans: Plan[];
  forgotten: number[];
  tasks: Task[];
}

export type WorkerReply =
  | { type: 'ready' }
  /** This much more of one task is done. */
  | { type: 'progress'; share: number }
  | { type: 'results'; results: Float64Array[] }
  | { type: 'error'; message: string; tooCold: boolean };
