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

type Events = Parameters<StartProcess>[0];

/** A process whose messages can be turned to another listener. */
class Child {
  events: Events = { onMessage() {}, onExit() {} };
  isAlive = true;
  readonly process: SolverProcess;
  readonly exited: Promise<undefined>;

  constructor(start: StartProcess) {
    const { promise, resolve } = Promise.withResolvers<undefined>();
    this.exited = promise;
    this.process = start({
      onMessage: (message) => this.events.onMessage(message),
      onExit: (how) => {
        this.isAlive = false;
        this.events.onExit(how);
        resolve(undefined);
      },
    });
  }
}

interface Manner {
  onProgress?: (progress: JobProgress) => void;
  signal?: AbortSignal;
}

/** A new job waits this long for the one before it, since a new process would take longer to start. */
const PATIENCE_MS = 200;
/** The process that serves sliders ends after this long without work. */
const IDLE_MS = 120_000;

/** Runs jobs in solver processes. `run` gives each job a process of its own, and `runNewest` keeps one alive for sliders. */
export class JobRunner {
  private readonly startProcess: StartProcess;
  private readonly closing = new AbortController();
  private readonly children = new Set<Child>();
  private spare: Child | undefined;
  private resident: { child: Child; idle?: NodeJS.Timeout } | undefined;
  private newest: { stop: AbortController; ended: Promise<unknown> } | undefined;

  constructor(startProcess: StartProcess) {
    this.startProcess = startProcess;
  }

  async run<N extends JobName>(
    job: N,
    input: Jobs[N]['input'],
    manner: Manner = {},
  ): Promise<Jobs[N]['output']> {
    if (this.closing.signal.aborted || manner.signal?.aborted) throw new StoppedError();
    const child = this.spare?.isAlive ? this.spare : this.started();
    this.spare = undefined;
    try {
      return await this.ask(child, job, input, manner);
    } finally {
      child.process.kill();
    }
  }

  /** Runs a job in a process that stays for the next. A newer call stops an older one, whose answer is then null. */
  runNewest<N extends JobName>(job: N, input: Jobs[N]['input']): Promise<Jobs[N]['output'] | null> {
    const [before, stop] = [this.newest, new AbortController()];
    const patience = setTimeout(() => before?.stop.abort(), PATIENCE_MS);
    const answer = (async () => {
      await before?.ended;
      clearTimeout(patience);
      if (this.newest?.stop !== stop || this.closing.signal.aborted) return null;
      clearTimeout(this.resident?.idle);
      const child = this.resident?.child.isAlive ? this.resident.child : this.started();
      this.resident = { child };
      const end = (): void => {
        this.resident = undefined;
        child.process.kill();
      };
      try {
        return await this.ask(child, job, input, { signal: stop.signal });
      } catch (error) {
        if (!(error instanceof InputError)) end();
        if (error instanceof StoppedError) return null;
        throw error;
      } finally {
        if (this.resident) this.resident.idle = setTimeout(end, IDLE_MS).unref();
      }
    })();
    this.newest = { stop, ended: answer.catch(() => null) };
    return answer;
  }

  /** Starts the next job's process ahead of time, while its input is still being made. */
  warmUp(): void {
    this.spare ??= this.started();
  }

  /** Stops every job, and waits until their processes are gone. */
  async close(): Promise<void> {
    this.closing.abort();
    for (const child of this.children) child.process.kill();
    await Promise.all([...this.children].map(({ exited }) => exited));
  }

  private started(): Child {
    const child = new Child(this.startProcess);
    this.children.add(child);
    void child.exited.then(() => this.children.delete(child));
    return child;
  }

  private ask<N extends JobName>(
    child: Child,
    job: N,
    input: Jobs[N]['input'],
    { onProgress, signal }: Manner,
  ): Promise<Jobs[N]['output']> {
    const stop = AbortSignal.any([this.closing.signal, ...(signal ? [signal] : [])]);
    const { promise, resolve, reject } = Promise.withResolvers<Jobs[N]['output']>();
    // An exit code cannot tell a kill from a finish, so the outcome is whatever comes first.
    const settle = (answer: () => void): void => {
      child.events = { onMessage() {}, onExit() {} };
      stop.removeEventListener('abort', abort);
      answer();
    };
    const abort = (): void => settle(() => reject(new StoppedError()));
    child.events = {
      onMessage(message) {
        if (message.type === 'done') settle(() => resolve(message.output as Jobs[N]['output']));
        else if (message.type === 'error')
          settle(() => reject(new (message.badInput ? InputError : Error)(message.message)));
        else
          try {
            onProgress?.(message);
          } catch (error) {
            settle(() => reject(error));
          }
      },
      onExit: (how) =>
        settle(() => reject(new Error(`The solver process ended unexpectedly (${how}).`))),
    };
    stop.addEventListener('abort', abort);
    child.process.send({ job, input } as JobRequest);
    return promise;
  }
}
