import { z } from 'zod';
import { Preference } from './preferences.svelte.ts';
import { go } from './route.svelte.ts';
import { toast } from './toasts.svelte.ts';

const MAX_COMPARED = 16;

/** The runs in the Compare view, and the one that the others are measured against. */
export const comparison = new Preference(
  'comparison',
  z.object({ ids: z.array(z.int()), baseline: z.int().nullable() }),
  {
    ids: [],
    baseline: null,
  },
);

export function compare(wanted: readonly number[]): void {
  const ids = [...new Set(wanted)];
  if (ids.length > MAX_COMPARED)
    toast(`Comparing the last ${MAX_COMPARED} of ${ids.length} runs. For more, make a study.`);
  comparison.value = { ...comparison.value, ids: ids.slice(-MAX_COMPARED) };
  go('compare');
}

/** One run opens by itself; several open side by side. */
export function showRuns(ids: readonly number[]): void {
  if (ids.length === 1) go('run', ids[0]);
  else compare(ids);
}
