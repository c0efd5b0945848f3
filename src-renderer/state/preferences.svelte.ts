import type { z } from 'zod';
import type { MethodInput } from '../../src-shared/contract/methods.ts';
import { host, lab } from '../host/lab.ts';
import { attempt } from './toasts.svelte.ts';

const SAVE_DELAY_MS = 250;
const all: { load(): Promise<void>; flush(): void }[] = [];

/** A value that the lab's database remembers. Declare it in a module, so that it loads before the page. */
export class Preference<T> {
  private current: T;
  private readonly key: string;
  private readonly schema: z.ZodType<T>;
  private timer: number | undefined;
  private unsaved = false;

  constructor(key: string, schema: z.ZodType<T>, initial: T) {
    this.current = $state.raw(initial);
    this.key = key;
    this.schema = schema;
    all.push(this);
  }

  get value(): T {
    return this.current;
  }

  set value(value: T) {
    this.current = value;
    this.timer ??= window.setTimeout(() => this.flush(), SAVE_DELAY_MS);
  }

  async load(): Promise<void> {
    const stored = this.schema.safeParse(await lab('preferences.get', { key: this.key }));
    if (stored.success) this.current = stored.data;
  }

  flush(): void {
    if (this.timer === undefined && !this.unsaved) return;
    clearTimeout(this.timer);
    this.timer = undefined;
    const value = this.current as MethodInput<'preferences.set'>['value'];
    this.unsaved = true;
    void attempt(async () => {
      await lab('preferences.set', { key: this.key, value });
      this.unsaved = value !== this.current;
    });
  }
}

export async function loadPreferences(): Promise<void> {
  const flushAll = (): void => all.forEach((preference) => preference.flush());
  window.addEventListener('beforeunload', flushAll);
  host.listen((event) => event.type === 'connection' && event.connected && flushAll());
  await Promise.all(all.map((preference) => preference.load()));
}
