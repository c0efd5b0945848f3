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
  private spare: StartProcess | undefined;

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
    const child = (this.takeSpare() ?? this.startProcess)({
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

  /** Starts the next job's process ahead of time, while its input is still being made. */
  warmUp(): void {
    if (this.spare) return;
    let events: Parameters<StartProcess>[0] | undefined;
    const child = this.startProcess({
      onMessage: (message) => events?.onMessage(message),
      onExit: (how) => (events ? events.onExit(how) : (this.spare = undefined)),
    });
    this.spare = (wanted) => {
      events = wanted;
      return child;
    };
  }

  /** Stops every job, and waits until their processes are gone. */
  async close(): Promise<void> {
    this.closing.abort();
    this.takeSpare()?.({ onMessage() {}, onExit() {} }).kill();
    await Promise.all(this.exits);
  }

  private takeSpare(): StartProcess | undefined {
    const { spare } = this;
    this.spare = undefined;
    return spare;
  }
}
