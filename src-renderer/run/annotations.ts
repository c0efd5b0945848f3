import type { MethodInput } from '../../src-shared/contract/methods.ts';
import { host, lab } from '../host/lab.ts';
import { attempt } from '../state/toasts.svelte.ts';

const unsaved = new Map<number, MethodInput<'runs.annotate'>>();
let saving = Promise.resolve();

/** Stores each edit in order, so that nothing waits on a Save button. One that fails is sent again later. */
export function annotate(change: MethodInput<'runs.annotate'>): void {
  unsaved.set(change.id, { ...unsaved.get(change.id), ...change });
  saving = saving.then(() =>
    attempt(async () => {
      const waiting = unsaved.get(change.id);
      if (waiting) await lab('runs.annotate', waiting);
      if (unsaved.get(change.id) === waiting) unsaved.delete(change.id);
    }),
  );
}

host.listen(
  (event) =>
    event.type === 'connection' && event.connected && unsaved.forEach((change) => annotate(change)),
);
