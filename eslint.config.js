import js from '@eslint/js';
import svelte from 'eslint-plugin-svelte';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

/** Imports point one way: hosts → lab → db, solver-process → inference → engines, everything → src-shared. */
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
/** Outside `engines/`, only the registry, the interface, the kernel's pool and the algebra may be named. */
const ONE_ENGINE = ['**/engines/*/*', '!**/engines/kernel/pool.ts', '!**/engines/algebra/*.ts'];
const SOLVER_SIDE = ['**/engines/*/*', '**/inference/**', '**/solver-process/**', '**/printing/**'];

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
  forbidImports(
    ['src-shared/formats/containers/inflate.ts'],
    [...OUTSIDE_A_PAGE, RENDERER, '!node:zlib'],
  ),
  forbidImports(['src-renderer/**'], OUTSIDE_A_PAGE),
  forbidImports(['db/**'], [RENDERER, 'electron', '**/src-main/**']),
  forbidImports(['src-main/engines/**'], [...LAB_SIDE, '**/inference/**', '**/solver-process/**']),
  forbidImports(['src-main/inference/**'], [...LAB_SIDE, '**/solver-process/**', ...ONE_ENGINE]),
  forbidImports(['src-main/{solver-process,printing}/**'], [...LAB_SIDE, ...ONE_ENGINE]),
  forbidImports(['src-main/lab/**'], [RENDERER, 'electron', '**/hosts/**', ...SOLVER_SIDE]),
  forbidImports(['src-main/hosts/**'], [RENDERER, '**/db/**', ...SOLVER_SIDE]),
);
