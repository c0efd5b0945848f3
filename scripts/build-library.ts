import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import ts from 'typescript';
import { bundleForNode } from './bundle.ts';

const SOURCES = ['index', 'library/command', 'library/types'];

/** Builds `dist/library/`: the functions that `import … from 'gibbs-lab'` gives, and their types. */
export async function buildLibrary(): Promise<void> {
  await bundleForNode('dist/library', { index: 'src-main/index.ts' });
  mkdirSync('dist/library/library');
  for (const name of SOURCES) {
    const { outputText, diagnostics } = ts.transpileDeclaration(
      readFileSync(`src-main/${name}.ts`, 'utf8'),
      { reportDiagnostics: true },
    );
    if (diagnostics?.length)
      throw new Error(
        `The types of ${name}.ts could not be written: ${diagnostics[0].messageText}`,
      );
    writeFileSync(`dist/library/${name}.d.ts`, outputText.replace(/\.ts(['"];)/g, '.js$1'));
  }
}
