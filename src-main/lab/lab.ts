import { availableParallelism } from 'node:os';
import { explainStorage } from '../../db/storage-error.ts';
import { Store } from '../../db/store.ts';
import type { StoreOptions } from '../../db/store.ts';
import type { LabEvent, Reply } from '../../src-shared/contract/host.ts';
import { METHODS } from '../../src-shared/contract/methods.ts';
import type {
  MethodArgs,
  MethodInput,
  MethodName,
  MethodResult,
} from '../../src-shared/contract/methods.ts';
import { parseWith } from '../../src-shared/parse-with.ts';
import { InputError, messageOf, RefusedFileError } from '../../src-shared/input-error.ts';
import type { Context } from './context.ts';
import { HANDLERS } from './handlers/index.ts';
import { CONCURRENCY_KEY } from './handlers/settings.ts';
import { JobRunner } from './job-process.ts';
import type { StartProcess } from './job-process.ts';
import { Scheduler } from './scheduler.ts';
import { Uploads } from './uploads.ts';

const WATCH_MS = 300;

/** The one lab behind every host. It knows no transport. */
export class Lab {
  private readonly context: Context;
  private readonly listeners = new Set<(event: LabEvent) => void>();
  private readonly watch: NodeJS.Timeout;
  private closed: Promise<void> | undefined;

  constructor(databasePath: string, startProcess: StartProcess, options?: StoreOptions) {
    const store = new Store(databasePath, options);
    const jobs = new JobRunner(startProcess);
    const emit = (event: LabEvent): void => this.listeners.forEach((listener) => listener(event));
    const concurrency =
      Number(store.notebook.preference(CONCURRENCY_KEY)) || Math.min(4, availableParallelism());
    const scheduler = new Scheduler(store, jobs, concurrency, emit);
    this.context = { store, jobs, emit, scheduler, uploads: new Uploads() };
    this.watch = setInterval(() => this.lookAround(), WATCH_MS);
  }

  /** How many of this program's runs wait or run. */
  get activeRuns(): number {
    return this.context.store.queue.own();
  }

  call<M extends MethodName>(method: M, input: MethodInput<M>): Promise<MethodResult<M>> {
    return this.use((context) =>
      HANDLERS[method](parseWith(METHODS[method].args, input) as MethodArgs<M>, context),
    );
  }

  /** Answers a call from outside the process. Its arguments are checked, and errors come back as values. */
  handle(method: unknown, input: unknown): Promise<Reply<unknown>> {
    return asReply(() => {
      if (typeof method !== 'string' || !Object.hasOwn(METHODS, method))
        throw new InputError('there is no such method');
      return this.call(method as MethodName, input as MethodInput<MethodName>);
    });
  }

  /** Does work that only a host may ask for, such as a backup. Faults of the database are put into plain words. */
  async use<T>(operation: (context: Context) => T | Promise<T>): Promise<T> {
    try {
      return await operation(this.context);
    } catch (error) {
      throw explainStorage(error, this.context.store.path);
    }
  }

  /** Returns the function that stops listening. */
  listen(listener: (event: LabEvent) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Runs under way are marked as interrupted, and can be continued. */
  close(): Promise<void> {
    const { scheduler, jobs, store } = this.context;
    clearInterval(this.watch);
    scheduler.stop();
    return (this.closed ??= jobs.close().then(() => store.close()));
  }

  /** Other programs share the database: they add runs, ask to cancel ours, and sometimes die. */
  private lookAround(): void {
    const { store, scheduler, emit } = this.context;
    try {
      const recovered = store.queue.recover();
      if (store.changedElsewhere() || recovered) emit({ type: 'runs', ids: null });
    } catch (error) {
      emit({ type: 'fault', message: messageOf(explainStorage(error, store.path)) });
    }
    scheduler.wake();
  }
}

export async function asReply<T>(work: () => Promise<T>): Promise<Reply<T>> {
  try {
    return { ok: true, value: await work() };
  } catch (error) {
    return {
      ok: false,
      error: messageOf(error),
      badInput: error instanceof InputError,
      ...(error instanceof RefusedFileError && { advice: error.advice }),
    };
  }
}
