import { messageOf } from '../../src-shared/input-error.ts';
import { sentence } from '../controls/wording.ts';

export interface Toast {
  text: string;
  failed?: boolean;
  action?: { label: string; run(): unknown };
}

const SHOWN_MS = { plain: 4000, actionable: 15_000 };

export const toasts = new (class {
  shown = $state.raw<Toast[]>([]);
})();

export function dismiss(own: Toast): void {
  toasts.shown = toasts.shown.filter((other) => other !== own);
}

window.addEventListener(
  'hashchange',
  () => (toasts.shown = toasts.shown.filter(({ failed }) => !failed)),
);

/** A failure stays until it is dismissed, or its view is left. */
export function toast(text: string, extras: Omit<Toast, 'text'> = {}): void {
  const own = { text, ...extras };
  toasts.shown = [
    ...toasts.shown.filter((other) => other.text !== text || other.action).slice(-3),
    own,
  ];
  if (!own.failed)
    setTimeout(() => dismiss(own), own.action ? SHOWN_MS.actionable : SHOWN_MS.plain);
}

/** Runs what the user asked for, and tells them if it fails. */
export async function attempt(work: () => unknown): Promise<void> {
  try {
    await work();
  } catch (error) {
    toast(sentence(messageOf(error)), { failed: true });
  }
}
