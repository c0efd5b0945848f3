import { build } from 'vite';

/** Bundles entry files, with every library except the two that hold native code. */
export async function bundleForNode(
  outDir: string,
  entries: Record<string, string>,
  format: 'es' | 'cjs' = 'es',
): Promise<void> {
  const extension = format === 'es' ? 'js' : 'cjs';
  await build({
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: ['better-sqlite3', 'electron'] },
    build: {
      ssr: true,
      outDir,
      target: 'node22',
      rolldownOptions: {
        input: entries,
        output: {
          format,
          entryFileNames: `[name].${extension}`,
          chunkFileNames: `[name]-[hash].${extension}`,
        },
      },
    },
  });
}
