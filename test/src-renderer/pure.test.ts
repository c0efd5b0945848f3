import { expect, it } from 'vitest';
import { withoutFlags } from '../../src-renderer/data/read-labels.ts';
import { draftOf, FIRST_DRAFT } from '../../src-renderer/design/draft.ts';
import { reshaped } from '../../src-renderer/design/edits.ts';
import { defaultName } from '../../src-renderer/design/names.ts';
import { setupOf } from '../../src-renderer/design/setups.ts';
import { rowsToText, textToRows } from '../../src-renderer/design/rows.ts';
import { meaningOf } from '../../src-renderer/help/glossary.ts';
import { readOptionsSchema } from '../../src-shared/contract/reading.ts';

it("the table's text twin loses nothing", () => {
  const rows = [
    { term: 'X0 + X1', mu: '1e-3', fixed: true },
    { term: 'Q', mu: '', fixed: false },
    { term: 'Z0', mu: '1, 5', fixed: false },
  ];
  expect(textToRows(rowsToText(rows), [])).toEqual(rows);
});

it("a reader's flags become the names of controls", () => {
  expect(
    withoutFlags('choose one, as in --column value=mean. Or --flip-circular, or --part x.'),
  ).toBe('choose one, as in “value: mean”. Or “Swap R and L”, or “read this alone” x.');
  for (const option of Object.keys(readOptionsSchema.shape).filter((name) => name !== 'columns'))
    expect(
      withoutFlags(`--${option.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`),
    ).toMatch(/^“/);
});

it("a design's default name follows its model, also after it has been run", () => {
  const grid = {
    ...FIRST_DRAFT,
    ...reshaped(FIRST_DRAFT, {
      family: 'xxz',
      qubits: 9,
      lattice: { shape: 'grid' },
      uniform: true,
    }),
  };
  expect([FIRST_DRAFT, grid].map(defaultName)).toEqual([
    'Transverse-field Ising, chain of 6',
    'Uniform XXZ, 3 × 3 grid',
  ]);
  expect(setupOf(grid).name).toBe('Uniform XXZ, 3 × 3 grid');
  expect(draftOf(setupOf(grid), grid.targets).name).toBe('');
});

it.each([
  'Loss',
  'residual',
  'Completion',
  'Barzilai–Borwein',
  'GD radius, η = 72',
  'Penalty κ',
  'rcond',
])('%s has a definition', (label) => expect(meaningOf(label)).toMatch(/\.$/));
