import { copyFileSync, writeFileSync } from 'node:fs';
import asc from 'assemblyscript/asc';
import { bundleForNode } from './bundle.ts';

/** Builds `dist/solver/`: the solver process, its worker thread and the WebAssembly kernel. */
export async function buildSolver(): Promise<void> {
  await bundleForNode('dist/solver', { main: 'src-main/solver-process/main.ts' });
  // A worker starts sooner from one file of its own than from the chunks that it could share.
  await bundleForNode(
    'dist/solver',
    { worker: 'src-main/solver-process/worker.ts' },
    { emptyOutDir: false },
  );
  // Unpacked from the desktop app's archive, the folder must say for itself that it holds modules.
  writeFileSync('dist/solver/package.json', '{ "type": "module" }\n');
  copyFileSync('node_modules/dejavu-fonts-ttf/ttf/DejaVuSans.ttf', 'dist/solver/DejaVuSans.ttf');
  // PDFKit's bundle looks for this table of characters beside itself.
  copyFileSync('node_modules/unicode-properties/data.trie', 'dist/solver/data.trie');
  // Their licences ask that the whole notice go with every copy.
  copyFileSync('node_modules/dejavu-fonts-ttf/LICENSE', 'dist/solver/DejaVu-LICENSE.txt');
  copyFileSync('node_modules/h5wasm/LICENSE.txt', 'dist/solver/h5wasm-LICENSE.txt');
  await compile('engines', 'kernel');
  await compile('numerics', 'algebra');
}

async function compile(folder: string, name: string): Promise<void> {
  const { error, stderr } = await asc.main([
    `src-main/${folder}/${name}/assembly/index.ts`,
    ...['--outFile', `dist/solver/${name}.wasm`],
    ...['--enable', 'simd,relaxed-simd'],
    ...['--runtime', 'stub'],
    ...['--use', 'abort='],
    '-O3',
    '--noAssert',
  ]);
  if (error) throw new Error(`The ${name} module did not compile:\n${stderr.toString()}`);
}
