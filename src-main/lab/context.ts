import type { Store } from '../../db/store.ts';
import type { LabEvent } from '../../src-shared/contract/host.ts';
import type { MethodArgs, MethodName, MethodResult } from '../../src-shared/contract/methods.ts';
import type { JobRunner } from './job-process.ts';
import type { Scheduler } from './scheduler.ts';
import type { Uploads } from './uploads.ts';

/** What the lab's operations work with. */
export interface Context {
  store: Store;
  jobs: JobRunner;
  scheduler: Scheduler;
  uploads: Uploads;
  emit(event: LabEvent): void;
}

export type Handlers<Names extends MethodName = MethodName> = {
  [M in Names]: (
    args: MethodArgs<M>,
    context: Context,
  ) => MethodResult<M> | Promise<MethodResult<M>>;
};

/** The methods whose names start with one of these words. */
export type Area<Prefix extends string> = Extract<MethodName, `${Prefix}.${string}`>;

/** Tells listeners, and starts or stops what the change calls for. */
export function runsChanged({ emit, scheduler }: Context, ids: number[] | null): null {
  emit({ type: 'runs', ids });
  scheduler.wake();
  return null;
}
