import type {
  JobMessage,
  JobName,
  JobProgress,
  JobRequest,
  Jobs,
} from '../../src-shared/contract/jobs.ts';
import { InputError } from '../../src-shared/input-error.ts';

/** A solver process, as a host starts it. */
export interface SolverProcess {
  send(request: JobRequest): void;
  /** Safe at any time, and more than once. */
  kill(): void;
}

export type StartProcess = (events: {
  onMessage(message: JobMessage): void;
  /** Comes once, after the last message. `how` is a few words on the cause. */
  onExit(how: string): void;
}) => SolverProcess;

export class StoppedError extends Error {
  constructor() {
    super('The work was stopped.');
  }
}

/** Runs each job in a process of its own, and ends that process when it has answered. */
export class JobRunner {
  private readonly startProcess: StartProcess;
  private readonly closing = new AbortController();
  private readonly exits = new Set<Promise<void>>();

  constructor(startProcess: StartProcess) {
    this.startProcess = startProcess;
  }

  run<N extends JobName>(
    job: N,
    input: Jobs[N]['input'],
    {
      onProgress,
      signal,
    }: { onProgress?: (progress: JobProgress) => void; signal?: AbortSignal } = {},
  ): Promise<Jobs[N]['output']> {
    const stop = AbortSignal.any([this.closing.signal, ...(signal ? [signal] : [])]);
    if (stop.aborted) return Promise.reject(new StoppedError());
    const { promise, resolve, reject } = Promise.withResolvers<Jobs[N]['output']>();
    const exit = Promise.withResolvers<undefined>();
    let settled = false;
    // An exit code cannot tell a kill from a finish, so the outcome is whatever comes first.
    const settle = (answer: () => void): void => {
      if (settled) return;
      settled = true;
      stop.removeEventListener('abort', abort);
      answer();
      child.kill();
    };
    const abort = (): void => settle(() => reject(new StoppedError()));
    const child = this.startProcess({
      onMessage: (message) => {
        if (message.type === 'done') settle(() => resolve(message.output as Jobs[N]['output']));
        else if (message.type === 'error')
          settle(() => reject(new (message.badInput ? InputError : Error)(message.message)));
        else if (!settled) {
          try {
            onProgress?.(message);
          } catch (error) {
            settle(() => reject(error));
          }
        }
      },
      onExit: (how) => {
        settle(() => reject(new Error(`The solver process ended unexpectedly (${how}).`)));
        this.exits.delete(exit.promise);
        exit.resolve(undefined);
      },
    });
    this.exits.add(exit.promise);
    stop.addEventListener('abort', abort);
    child.send({ job, input } as JobRequest);
    return promise;
  }

  /** Stops every job, and waits until their processes are gone. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.all(this.exits);
  }
}
