import fc from 'fast-check';
import { expect, it } from 'vitest';
import { curvesConfig } from '../../src-renderer/charts/curves-config.ts';
import { PALETTES } from '../../src-renderer/charts/palette.ts';
import { thin } from '../../src-renderer/charts/thin.ts';
import { termText, withoutFlags } from '../../src-renderer/controls/notation.ts';
import { rowsToText, textToRows } from '../../src-renderer/design/rows.ts';
import { couplingsOf, drawLattice } from '../../src-renderer/lattice/picture.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';

it('thinning keeps the ends and the extremes, in order', () => {
  const property = fc.property(
    fc.array(fc.integer(), { minLength: 1, maxLength: 3000, size: 'max' }),
    fc.boolean(),
    (y, log) => {
      const kept = thin([...y.keys()], y, [-Infinity, Infinity], 20, log);
      expect(kept).toEqual(kept.toSorted((a, b) => a - b));
      expect(kept).toEqual(
        expect.arrayContaining([
          0,
          y.length - 1,
          y.indexOf(Math.min(...y)),
          y.indexOf(Math.max(...y)),
        ]),
      );
      expect(kept.length).toBeLessThan(log ? 400 : 90);
    },
  );
  fc.assert(property, { seed: 5 });
});

it('a log axis shows zero and negative values as marks at its foot', () => {
  const series = [
    { label: 'qis', x: [0, 1, 2, 3], y: [1, 1e-3, 0, -1e-16], mark: 'line', style: 0 },
  ];
  const { datasets } = curvesConfig(
    { kind: 'curves', x: { label: 'x' }, y: { label: 'y', log: true }, series },
    PALETTES.light,
    null,
  ).data;
  expect(datasets[0].data.map(({ y }) => y)).toEqual([0, -3, NaN, NaN]);
  expect(datasets.at(-1)).toMatchObject({
    label: 'zero or negative',
    data: [
      { x: 2, y: -4 },
      { x: 3, y: -4, value: -1e-16 },
    ],
  });
});

it('many dots are sampled evenly, and the legend says so', () => {
  const x = Array.from({ length: 9000 }, (_, k) => k);
  const series = [{ label: 'μ', x, y: x.map((k) => k % 9), mark: 'dots', style: 0 }];
  const [{ label, data }] = curvesConfig(
    { kind: 'curves', x: { label: '' }, y: { label: '' }, series },
    PALETTES.light,
    null,
  ).data.datasets;
  expect([label, new Set(data.map(({ y }) => y)).size]).toEqual(['μ (1 in 19)', 9]);
});

it("the table's text twin loses nothing", () => {
  const rows = [
    { term: 'X0 + X1', mu: '1e-3', fixed: true },
    { term: 'Q', mu: '', fixed: false },
    { term: 'Z0', mu: '1, 5', fixed: false },
  ];
  expect(textToRows(rowsToText(rows), [])).toEqual(rows);
});

it('the lattice draws a stretch of a long chain, and bonds that the lattice lacks', () => {
  const { couplings, longer } = couplingsOf(
    [{ parsed: parseTerm('2 X500 Z503 + X481 X482 X483 + Z0'), mu: 0.25 }],
    480,
  );
  expect([couplings.get('500 503').get('XZ'), longer]).toEqual([0.5, 1]);
  const keys = drawLattice({ shape: 'chain' }, 1000, 480, couplings).parts.map(({ key }) => key);
  expect(keys).toHaveLength(60 + 59 + 1);
  expect(keys).toContain('500 503');
});

it('writes real notation, and no flags', () => {
  expect(termText('X0 Z12 - 1e-5 Y3')).toBe('X₀Z₁₂ − 1e-5 Y₃');
  expect(withoutFlags('choose one, as in --column value=mean. Or --flip-circular.')).toBe(
    'choose one, as in “value: mean”. Or the setting “flip circular”.',
  );
});
