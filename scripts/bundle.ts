import { build } from 'vite';

/** Bundles entry files, with every library except the two that hold native code. */
export async function bundleForNode(
  outDir: string,
  entries: Record<string, string>,
  { format = 'es', emptyOutDir = true }: { format?: 'es' | 'cjs'; emptyOutDir?: boolean } = {},
): Promise<void> {
  const extension = format === 'es' ? 'js' : 'cjs';
  await build({
    configFile: false,
    logLevel: 'warn',
    ssr: { noExternal: true, external: ['better-sqlite3', 'electron'] },
    build: {
      ssr: true,
      outDir,
      emptyOutDir,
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
