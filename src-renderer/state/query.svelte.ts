import { untrack } from 'svelte';
import { messageOf } from '../../src-shared/input-error.ts';
import { sentence } from '../controls/wording.ts';
import { host } from '../host/lab.ts';

/** Which changed runs call for loading again; `ids` is null when any may have. */
export type Watch = (ids: number[] | null) => boolean;

export const anyRun: Watch = () => true;

export function theseRuns(own: () => readonly number[]): Watch {
  return (ids) => ids === null || ids.some((id) => own().includes(id));
}

const LEAST_PAUSE_MS = 80;

/**
 * A value from the lab, loaded again when what `load` reads, or a watched run, changes. Only one load
 * is under way at a time, and a slow one earns a longer pause. Make it while a component starts.
 */
export class Query<T> {
  value = $state.raw<T>();
  error = $state<string | null>(null);
  /** The value is not yet the answer to what was last asked. */
  waiting = $state(true);
  refresh: () => void = () => {};

  constructor(load: () => Promise<T | undefined> | undefined, watch?: Watch) {
    $effect(() => {
      let live = true;
      let busy = false;
      let stale = false;
      const run = async (): Promise<void> => {
        [busy, stale] = [true, false];
        const began = performance.now();
        try {
          const value = await load();
          if (live) [this.value, this.error] = [value, null];
        } catch (error) {
          if (live) this.error = sentence(messageOf(error));
        }
        if (live) this.waiting = false;
        await new Promise((resolve) =>
          setTimeout(
            resolve,
            Math.min(1000, Math.max(LEAST_PAUSE_MS, 2 * (performance.now() - began))),
          ),
        );
        busy = false;
        if (live && stale) void run();
      };
      this.refresh = () => (busy ? (stale = true) : void untrack(run));
      this.waiting = true;
      void run();
      const stopListening = host.listen((event) => {
        const reconnected = event.type === 'connection' && event.connected && (watch || this.error);
        if (reconnected || (event.type === 'runs' && watch?.(event.ids))) this.refresh();
      });
      return () => {
        live = false;
        stopListening();
      };
    });
  }
}
