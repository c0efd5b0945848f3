import { groups, range, sort } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { pageSchema } from '../../src-shared/contract/figure.ts';
import { holds } from '../../src-shared/figures/chart/figure.ts';
import { printed } from '../../src-shared/figures/chart/printed.ts';
import { CoefficientPlots } from '../../src-shared/figures/coefficient-plots.ts';
import { edited } from '../../src-shared/figures/edits.ts';
import {
  couplingsOf,
  latticeHolding,
  pictureOf,
} from '../../src-shared/figures/lattice-picture.ts';
import { signedColour } from '../../src-shared/figures/palette.ts';
import { positions, withHidden } from '../../src-shared/figures/plot.ts';
import { richWidth } from '../../src-shared/figures/rich-text.ts';
import { writeSvg } from '../../src-shared/figures/svg.ts';
import { termPlot, withBars } from '../../src-shared/figures/term-plots.ts';
import { thin } from '../../src-shared/figures/chart/thin.ts';
import { formulaText } from '../../src-shared/model/formula-text.ts';
import { termText } from '../../src-shared/notation.ts';
import { familyTerms } from '../../src-shared/physics/families.ts';
import { latticeBonds } from '../../src-shared/physics/lattice.ts';
import { termSet } from '../../src-shared/physics/term-sets.ts';
import { hamiltonianText, rankedTerms } from '../../src-shared/runs/hamiltonian-text.ts';
import { fit, pauliModel, valuesData } from '../support/jobs.ts';
import { parseTerm } from '../../src-shared/physics/parse-term.ts';

const BOX = { x: 0, y: 0, width: 245, height: 187 };
const widthOf = (text, size) => 0.6 * size * text.length;
const draw = (plot, options) => printed(plot, BOX, widthOf, options);
const svgOf = (plot) =>
  writeSvg(pageSchema.parse({ width: 245, height: 187, layers: draw(plot).layers }));
/** The ends of each vertical stroke in a colour. */
const barsOf = (plot, colour) =>
  shapesOf(plot)
    .filter(({ stroke }) => stroke === colour)
    .flatMap(({ d }) => [...d.matchAll(/M([\d.]+) ([\d.]+)L\1 ([\d.]+)/g)])
    .map((bar) => bar.slice(1).map(Number));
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
    const label = (wanted) => shapesOf(plot).find(({ text }) => text === wanted);
    const height = (value) => label('0').y + ((label('4').y - label('0').y) * value) / 4;
    expect(barsOf(plot, '#0072b2')[0]).toEqual(
      [label('10¹').x, height(0.3), height(1.7)].map((place) => expect.closeTo(place, 1)),
    );
  });

  it('shows zero and negative values at the foot of a log axis', () => {
    const plot = curves(
      [{ x: [0, 1, 2, 3], y: [1, 1e-3, 0, -1e-16], mark: 'line' }],
      {},
      { log: true },
    );
    expect(textsOf(plot)).toContain('zero or negative');
    const triangles = shapesOf(plot).find(
      ({ stroke, d }) => stroke === '#0072b2' && d.endsWith('Z'),
    );
    expect(triangles.d.match(/Z/g)).toHaveLength(2);
  });

  it('keeps the slope of a guide that runs far past the data', () => {
    const data = { x: [-0.001, 0.001], y: [-0.002, 0.002] };
    const plot = curves([data, { x: [-9, 9], y: [-9, 9], mark: 'guide' }]);
    const { d } = shapesOf(plot).find(({ dash }) => dash?.length);
    const [, y0, , y1] = d.match(/[\d.]+/g).map(Number);
    const { height } = draw(plot).layers.findLast(({ clip }) => clip).clip;
    expect((y0 - y1) / height).toBeCloseTo((0.5 * 1.06) / 1.12, 2);
  });

  it('leaves a hidden series out of a printed figure, with the fit that belongs to it', () => {
    const fitted = {
      label: 'fit',
      x: [0, 1],
      y: [90, 99],
      mark: 'curve',
      isCompanion: true,
      style: 1,
    };
    const plot = curves([{ x: [0, 1], y: [1, 2] }, { x: [0, 1], y: [90, 99] }, fitted]);
    expect(svgOf(plot)).toMatch(/#d55e00/);
    expect(svgOf(withHidden(plot, ['series 1']))).not.toMatch(/#d55e00|series 1|>80</);
  });

  it('writes no label on a point or an error bar', () => {
    const values = fc.array(fc.tuple(fc.integer({ min: -9, max: 9 }), fc.nat(6)), {
      minLength: 45,
      maxLength: 60,
    });
    let labels = 0;
    const property = fc.property(values, (points) => {
      const bars = withBars(
        points.map(([y]) => y),
        points.map(([, error]) => error / 2),
      );
      const terms = points.map((_, k) => `Z${k} Z${k + 1}`);
      const plot = termPlot(terms, 'μ', [{ label: 'μ', ...bars, mark: 'dots', style: 0 }]);
      for (const { text, x, y, size } of shapesOf(plot).filter(({ size }) => size < 8)) {
        const half = richWidth(text, size, widthOf) / 2;
        const crossed = barsOf(plot, '#0072b2').filter(
          ([at, bottom, top]) =>
            Math.abs(at - x) < half && y + size / 2 > top && y - size / 2 < bottom,
        );
        expect(crossed).toEqual([]);
        labels++;
      }
    });
    fc.assert(property, { seed: 3, numRuns: 15 });
    expect(labels).toBeGreaterThan(15);
  });

  it('samples many dots evenly, says so, and still names the largest', () => {
    const terms = positions(90_000).map((k) => `Z${k}`);
    const y = terms.map((_, k) => (k === 4001 ? 50 : k % 9));
    expect(textsOf(termPlot(terms, 'μ', [{ label: 'μ', y, mark: 'dots', style: 0 }]))).toEqual(
      expect.arrayContaining(['μ (1 in 5)', 'Z₄₀₀₁']),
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
          expect(svgOf(plot).match(/.{0,60}(NaN|Infinity|undefined|d="L).{0,60}/g)).toBeNull();
          const labels = shapesOf(plot).flatMap(({ text, anchor }) =>
            anchor === 'end' ? text : [],
          );
          expect(new Set(labels).size).toBe(labels.length);
        },
      ),
      { seed: 1, numRuns: 300 },
    );
  });

  it('sets every digit in one font, and keeps text as text', () => {
    const plot = edited(curves([{ x: [1e3, 1e4], y: [1, 2] }], { log: true, min: 1e3, max: 1e7 }), {
      title: '<b>&"',
      y: { label: 'J_{zz}' },
      legend: [['series 0', 'mine']],
    });
    const svg = svgOf(plot);
    for (const digit of '34')
      expect(svg).toMatch(new RegExp(`>10</tspan><tspan dy="-[\\d.]+" font-size="5.76">${digit}<`));
    expect(svg).toContain('&#60;b&#62;&#38;&#34;');
    expect(svg).toMatch(/>J<.*>zz</s);
    expect(svg).toContain('>mine<');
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
    for (const [panel, { clip, shapes }] of layers.filter(({ clip }) => clip?.x === 0).entries()) {
      const discs = shapes
        .filter(({ kind, fill }) => kind === 'path' && fill)
        .flatMap(({ d, fill }) =>
          [...d.matchAll(/M([\d.]+) ([\d.]+)A/g)].map(([, x, y]) => ({ x: +x, y: +y, fill })),
        );
      expect(inChainOrder(discs).map(({ fill }) => fill)).toEqual(
        range(200).map((site) => signedColour(((panel + 1) * Math.sin(site)) / limit)),
      );
      expect(discs.filter((disc) => !holds(clip, disc))).toEqual([]);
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

  it('of kinds that are consistent with zero share one grey entry', () => {
    const terms = termSet('chain', 6).map((term, j) =>
      result(term, /^Z\d Z\d$/.test(term) ? 1 : 0.01 * Math.sin(j)),
    );
    const { series } = CoefficientPlots.of(terms, pauliModel(6, [])).plot('sites');
    expect(series.map(({ label, x }) => [label, x.length])).toEqual([
      ['consistent with zero', terms.length - 5],
      ['ZᵢZᵢ₊₁', 5],
    ]);
  });

  it('are typeset with their errors, the largest first', async () => {
    expect(termText('X0 Z12 - 1e-5 Y3')).toBe('X₀Z₁₂ − 1e-5 Y₃');
    const terms = ['X2 + X3 + X4 + X5', 'Z1', 'Z0'];
    const run = await fit({
      model: pauliModel(6, terms),
      data: valuesData(terms, [-2, 0.01, 0.6], 0.01),
    });
    const { significant, zero } = rankedTerms(run.terms);
    expect(zero).toEqual([1]);
    expect(hamiltonianText(run.terms, significant)).toMatchObject([
      { term: 'Z₀', isNegative: true, size: '0.693 ± 0.016' },
      { term: 'X₂ + X₃ + ⋯ + X₅', isNegative: false, size: '0.5493 ± 0.0033', isSum: true },
    ]);
  });
});

it.each([
  ['-2*J1*(S0.S1 + S1.S2)', '−2J_{1}(S_{0}·S_{1}+S_{1}·S_{2})'],
  ['D*(Sz0^2 - 5/4) - (a - b)*X0 Z12', 'D(S_{z,0}^{2}−5/4)−(a−b)X_{0}Z_{12}'],
  ['sum(i = 0..2, alpha*S[2*i+1].S[i-1])', 'Σ_{i=0…2}αS_{2i+1}·S_{i−1}'],
  ['B43*O(4,-3)[0]/(2*gxy)*-3*2', 'B_{43}O_{4}^{−3}(0)/(2g_{xy})(−3)·2'],
])('typesets the formula %s', (formula, text) => {
  expect(formulaText(formula).replace(/\s/g, '')).toBe(text);
});
