import { MediaQuery } from 'svelte/reactivity';
import { z } from 'zod';
import { Preference } from './preferences.svelte.ts';

export type Theme = 'light' | 'dark';

const chosen = new Preference('theme', z.enum(['light', 'dark']).nullable(), null);
const systemIsDark = new MediaQuery('prefers-color-scheme: dark');

/** The system's, until the user picks one. */
export function theme(): Theme {
  return chosen.value ?? (systemIsDark.current ? 'dark' : 'light');
}

export function toggleTheme(): void {
  chosen.value = theme() === 'dark' ? 'light' : 'dark';
}
