import { groups, range, sort } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pageSchema } from '../../src-shared/contract/figure.ts';
import { CoefficientPlots } from '../../src-shared/figures/coefficient-plots.ts';
import { drawPlot, paperStyle } from '../../src-shared/figures/draw-plot.ts';
import { at, holds, pageOf } from '../../src-shared/figures/drawing.ts';
import { edited } from '../../src-shared/figures/edits.ts';
import {
  couplingsOf,
  latticeHolding,
  pictureOf,
} from '../../src-shared/figures/lattice-picture.ts';
import { signedColour } from '../../src-shared/figures/palette.ts';
import { positions } from '../../src-shared/figures/plot.ts';
import { writeSvg } from '../../src-shared/figures/svg.ts';
import { termPlot, withBars } from '../../src-shared/figures/term-plots.ts';
import { thin } from '../../src-shared/figures/thin.ts';
import { ticksOf } from '../../src-shared/figures/ticks.ts';
import { termText } from '../../src-shared/notation.ts';
import { familyTerms } from '../../src-shared/physics/families.ts';
import { latticeBonds } from '../../src-shared/physics/lattice.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';
import { hamiltonianText } from '../../src-shared/runs/hamiltonian-text.ts';
import { fit, pauliModel, valuesData } from '../support/jobs.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';
import { marker } from '../../src-shared/figures/marks.ts';

const STYLE = paperStyle((text, size) => 0.6 * size * text.length);
const BOX = { x: 0, y: 0, width: 245, height: 187 };
const draw = (plot, viewport = null) => drawPlot(plot, BOX, viewport, { ...STYLE, maxPoints: 500 });
const shapesOf = (plot) => draw(plot).layers.flatMap(({ shapes }) => shapes);
const textsOf = (plot) => shapesOf(plot).flatMap(({ text }) => text ?? []);
const curves = (series, x = {}, y = {}) => ({
  kind: 'curves',
  x: { label: 'x', ...x },
  y: { label: 'y', ...y },
  series: series.map((own, style) => ({ label: `series ${style}`, mark: 'dots', style, ...own })),
});
const result = (term, mu, rest) => ({
  term,
  mu,
  name: null,
  error: 0.01,
  engineError: null,
  trueMu: null,
  fixed: false,
  unbounded: false,
  ...rest,
});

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

describe('a chart', () => {
  it('puts a point, and its error bar, where its axes say', () => {
    const plot = curves(
      [{ x: [10, 1000], y: [1, 3], low: [0.3, 3], high: [1.7, 3] }],
      { log: true, min: 1, max: 1e4 },
      { min: 0, max: 4 },
    );
    const { frame, layers, pointedAt } = draw(plot);
    const [x, y] = [frame.x + frame.width / 4, (value) => frame.y + frame.height * (1 - value / 4)];
    const paths = layers[0].shapes.map(({ d }) => d).join();
    expect(paths).toContain(`M${at(x, y(0.3))}L${at(x, y(1.7))}`);
    expect(paths).toContain(marker(0, x, y(1), (3 * 8) / 11.5));
    expect(pointedAt(x + 1, y(1)).text).toBe('series 0, x 10: 1.00 ± 0.70');
    expect(layers[1].shapes.find(({ text }) => text === '10¹').x).toBeCloseTo(x, 9);
  });

  it('shows zero and negative values at the foot of a log axis', () => {
    const plot = curves(
      [{ x: [0, 1, 2, 3], y: [1, 1e-3, 0, -1e-16], mark: 'line' }],
      {},
      { log: true },
    );
    const { frame, pointedAt } = draw(plot);
    expect(textsOf(plot)).toContain('zero or negative');
    expect(pointedAt(frame.x + frame.width, frame.y + frame.height).text).toMatch(/x 3:/);
  });

  it('samples many dots evenly, says so, and still names the largest', () => {
    const terms = positions(9000).map((k) => `Z${k}`);
    const y = terms.map((_, k) => (k === 4001 ? 50 : k % 9));
    expect(textsOf(termPlot(terms, 'μ', [{ label: 'μ', y, mark: 'dots', style: 0 }]))).toEqual(
      expect.arrayContaining(['μ (1 in 19)', 'Z₄₀₀₁']),
    );
  });

  it('lays out any numbers, with no NaN on the page and no two ticks alike', () => {
    const number = fc.oneof(
      fc
        .double({ min: -1e12, max: 1e12, noNaN: true })
        .map((own) => (Math.abs(own) < 1e-200 ? 0 : own)),
      fc.integer({ min: -3, max: 3 }),
    );
    const points = fc.array(fc.tuple(number, fc.option(number)), { maxLength: 6 });
    fc.assert(
      fc.property(
        points,
        fc.boolean(),
        fc.boolean(),
        fc.constantFrom('line', 'dots'),
        (own, xLog, yLog, mark) => {
          const sorted = own.toSorted(([a], [b]) => a - b);
          const y = sorted.map(([, value]) => value);
          const plot = curves(
            [
              {
                x: sorted.map(([x]) => x),
                ...withBars(
                  y,
                  y.map(() => 0.5),
                ),
                mark,
              },
            ],
            { log: xLog },
            { log: yLog },
          );
          const { layers, viewport } = draw(plot);
          expect(writeSvg(pageSchema.parse(pageOf(245, 187, layers)))).not.toMatch(
            /NaN|Infinity|undefined|d="L/,
          );
          const labels = ticksOf(plot.y, viewport.y, 5).major.map(({ text }) => text);
          expect(new Set(labels).size).toBe(labels.length);
        },
      ),
      { seed: 1, numRuns: 500 },
    );
  });

  it('sets every digit in one font, and keeps text as text', () => {
    const plot = edited(curves([{ x: [1e3, 1e4], y: [1, 2] }], { log: true, min: 1e3, max: 1e7 }), {
      title: '<b>&"',
      y: { label: 'J_{zz}' },
      legend: [['series 0', 'mine']],
    });
    const svg = writeSvg(pageOf(245, 187, draw(plot).layers));
    for (const digit of '34')
      expect(svg).toMatch(new RegExp(`>10</tspan><tspan dy="-[\\d.]+" font-size="5.76">${digit}<`));
    expect(svg).toContain('&#60;b&#62;&#38;&#34;');
    expect(svg).toMatch(/>J<.*>zz<.*>mine</s);
    expect(svg).not.toMatch(/[³⁴]|series 0/);
  });
});

describe('coefficients', () => {
  const chain = familyTerms('tfim', 200).map((term, j) =>
    result(term, Math.sin(j), { trueMu: 2 * Math.sin(j) }),
  );
  const plots = CoefficientPlots.of(chain, pauliModel(200, []));

  it('of a long chain stand by site, a series for each kind', () => {
    const { series } = plots.plot(plots.first);
    expect(series.map(({ label, x, y }) => [label, x.length, x[1], y[1]])).toEqual([
      ['Xᵢ', 200, 1, Math.sin(1)],
      ['ZᵢZᵢ₊₁', 199, 1.5, Math.sin(201)],
    ]);
    expect(plots.plot('pulls').series[0].y[1]).toBeCloseTo(-100 * Math.sin(1), 9);
  });

  it('on the learned and the true lattice share one scale, with every site on the page', () => {
    const { layers } = draw(plots.plot('lattice'));
    const limit = 2 * Math.max(...chain.map(({ mu }) => Math.abs(mu)));
    // A long chain is folded, and every second row runs backwards.
    const inChainOrder = (discs) =>
      sort(
        groups(discs, ({ y }) => y),
        ([y]) => y,
      ).flatMap(([, row], r) => sort(row, ({ x }) => (r % 2 ? -x : x)));
    for (const [panel, { clip, shapes }] of layers.slice(0, 2).entries()) {
      const discs = shapes
        .filter(({ kind, fill }) => kind === 'path' && fill)
        .flatMap(({ d, fill }) =>
          [...d.matchAll(/M([\d.]+) ([\d.]+)/g)].map(([, x, y]) => ({ x: +x, y: +y, fill })),
        );
      expect(inChainOrder(discs).map(({ fill }) => fill)).toEqual(
        range(200).map((site) => signedColour(((panel + 1) * Math.sin(site)) / limit)),
      );
      expect(discs.filter(({ x, y }) => !holds(clip, x, y))).toEqual([]);
    }
  });

  it('of all pairs are a matrix, in which an unbounded one has no value', () => {
    const terms = termSet('2-local', 12, ['Z']).map((term, j) =>
      result(term, j, { unbounded: term === 'Z2 Z7' }),
    );
    const all = CoefficientPlots.of(terms, pauliModel(12, []));
    const { values, labelled } = all.plot(all.first);
    expect([values[7][2], values[1][0], labelled[0].text]).toEqual([null, 12, '10–11']);
  });

  it('from a file are drawn on the lattice that their bonds make', () => {
    for (const lattice of [
      { shape: 'grid', rows: 4 },
      { shape: 'honeycomb', rows: 3 },
      { shape: 'ring' },
    ]) {
      const terms = latticeBonds(lattice, 24).map(([i, j]) => ({
        parsed: parseTerm(`Z${i} Z${j}`),
        mu: 1,
      }));
      expect(latticeHolding(couplingsOf(terms, { first: 0, count: 24 }).couplings, 24)).toEqual(
        lattice,
      );
    }
  });

  it('of a stretch of a long chain include bonds that the lattice lacks', () => {
    const stretch = { first: 480, count: 60 };
    const { couplings, longer } = couplingsOf(
      [{ parsed: parseTerm('2 X500 Z503 + X481 X482 X483 + Z0'), mu: 0.25 }],
      stretch,
    );
    expect([couplings.get('500 503').get('XZ'), longer]).toEqual([0.5, 1]);
    const keys = pictureOf({ shape: 'chain' }, 1000, stretch, couplings, 400).parts.map(
      ({ key }) => key,
    );
    expect([keys.length, keys.includes('500 503')]).toEqual([60 + 59 + 1, true]);
  });

  it('are typeset with their errors, and of many the largest', async () => {
    expect(termText('X0 Z12 - 1e-5 Y3')).toBe('X₀Z₁₂ − 1e-5 Y₃');
    const terms = ['Z0', 'Z1', 'X2 + X3 + X4 + X5'];
    const run = await fit({
      model: pauliModel(6, terms),
      data: valuesData(terms, [0.6, 0.01, -2], 0.01),
    });
    expect(hamiltonianText(run.terms, 2)).toMatchObject({
      omitted: 1,
      shown: [
        { term: 'Z₀', isNegative: true, size: '0.693 ± 0.016' },
        { term: 'X₂ + X₃ + ⋯ + X₅', isNegative: false, size: '0.5493 ± 0.0033', isSum: true },
      ],
    });
  });
});
