import { svelte } from '@sveltejs/vite-plugin-svelte';
import { build } from 'vite';
import { buildLibrary } from './build-library.ts';
import { buildSolver } from './build-solver.ts';
import { bundleForNode } from './bundle.ts';

/** Each part fills the folder of `dist/` with its name. */
const PARTS: Record<string, () => Promise<unknown>> = {
  solver: buildSolver,
  cli: () => bundleForNode('dist/cli', { main: 'src-main/hosts/cli/main.ts' }),
  library: buildLibrary,
  electron: () => bundleForNode('dist/electron', { main: 'src-main/hosts/electron/main.ts' }),
  preload: () =>
    bundleForNode(
      'dist/preload',
      { preload: 'src-main/hosts/electron/preload.ts' },
      { format: 'cjs' },
    ),
  renderer: () =>
    build({
      configFile: false,
      logLevel: 'warn',
      root: 'src-renderer',
      base: './',
      plugins: [svelte({ configFile: false })],
      // The content security policy allows no inlined font or script.
      build: {
        outDir: '../dist/renderer',
        emptyOutDir: true,
        assetsInlineLimit: 0,
        chunkSizeWarningLimit: 2000,
      },
    }),
};

export const PART_NAMES = Object.keys(PARTS);

export async function buildParts(names: readonly string[]): Promise<void> {
  for (const name of names) {
    if (!(name in PARTS)) throw new Error(`There is no part "${name}": ${PART_NAMES.join(', ')}.`);
    await PARTS[name]();
  }
}
