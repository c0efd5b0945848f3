import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point one way: hosts → lab → db, solver-process → estimators → analysis → model → engines, everything → src-shared. */
function forbidImports(files, group) {
  const message = 'This import points the wrong way; see docs/architecture.md.';
  return {
    files,
    rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] },
  };
}

const RENDERER = '**/src-renderer/**';
const OUTSIDE_A_PAGE = ['node:*', 'electron', 'better-sqlite3', '**/src-main/**', '**/db/**'];
const LAB_SIDE = [RENDERER, 'electron', '**/hosts/**', '**/lab/**', '**/db/**'];
/** Outside `engines/`, only its registry and its interface may be named. */
const ONE_ENGINE = '**/engines/*/*';
/** Each folder of the solver's side may import only from those before it. */
const LAYERS = ['numerics', 'data', 'engines', 'model', 'analysis', 'estimators', 'solver-process'];
const after = (layer) =>
  LAYERS.slice(LAYERS.indexOf(layer) + 1).flatMap((later) => [
    `../${later}/**`,
    `../../${later}/**`,
    `../../../${later}/**`,
  ]);
const SOLVER_SIDE = [ONE_ENGINE, ...after('engines'), '**/printing/**'];

export default defineConfig(
  { ignores: ['dist', 'release', 'test-results', 'playwright-report'] },
  js.configs.recommended,
  ts.configs.strict,
  svelte.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['**/*.svelte', '**/*.svelte.ts'],
    languageOptions: { parserOptions: { parser: ts.parser, extraFileExtensions: ['.svelte'] } },
  },
  {
    rules: {
      eqeqeq: 'error',
      'no-duplicate-imports': ['error', { allowSeparateTypeImports: true }],
    },
  },
  {
    files: ['**/*.ts', '**/*.svelte'],
    ignores: ['test/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  forbidImports(['src-shared/**'], [...OUTSIDE_A_PAGE, RENDERER]),
  forbidImports(['src-renderer/**'], OUTSIDE_A_PAGE),
  forbidImports(['db/**'], [RENDERER, 'electron', '**/src-main/**']),
  ...LAYERS.map((layer) =>
    forbidImports([`src-main/${layer}/**`], [...LAB_SIDE, ...after(layer), ONE_ENGINE]),
  ),
  // The table of tasks is the one place that names the work of single engines.
  forbidImports(['src-main/solver-process/tasks.ts'], LAB_SIDE),
  forbidImports(['src-main/printing/**'], [...LAB_SIDE, ONE_ENGINE]),
  forbidImports(['src-main/lab/**'], [RENDERER, 'electron', '**/hosts/**', ...SOLVER_SIDE]),
  forbidImports(['src-main/hosts/**'], [RENDERER, '**/db/**', ...SOLVER_SIDE]),
);
