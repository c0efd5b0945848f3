import { z } from 'zod';
import { editsSchema, type Edits } from '../../src-shared/figures/edits.ts';
import { Preference } from '../state/preferences.svelte.ts';

const MAX_REMEMBERED = 500;
const NONE: Edits = {};

/** By the figure's name, the latest first. */
const remembered = new Preference('figure-edits', z.array(z.tuple([z.string(), editsSchema])), []);

export function editsOf(stem: string): Edits {
  return remembered.value.find(([name]) => name === stem)?.[1] ?? NONE;
}

/** Null takes every edit back. */
export function edit(stem: string, change: Edits | null): void {
  const others = remembered.value.filter(([name]) => name !== stem).slice(0, MAX_REMEMBERED);
  remembered.value = change ? [[stem, { ...editsOf(stem), ...change }], ...others] : others;
}

export function editAxis(stem: string, axis: 'x' | 'y', change: Edits['x']): void {
  edit(stem, { [axis]: { ...editsOf(stem)[axis], ...change } });
}
