import type { Chart } from 'chart.js';
import { clamp, sum } from '../../algebra/vector.ts';
import { significant } from '../../display.ts';
import { typeset } from '../../notation.ts';
import { quantityText } from '../../runs/quantity-text.ts';
import type { Curves, Series } from '../plot.ts';
import { axesOf } from './axes.ts';
import {
  areaOf,
  clipped,
  type Figure,
  holds,
  type LegendEntry,
  nearest,
  pixelOf,
  type Span,
  type Style,
  type Viewport,
} from './figure.ts';
import { drawLabels } from './labels.ts';
import { wholeViewport } from './ranges.ts';
import { type Dot, DOWNWARD_TRIANGLE, isLine, Look } from './series.ts';
import { sample, thin } from './thin.ts';
import { fromDrawn, toDrawn } from './ticks.ts';

/** A line of more points than `onEveryPoint` has only about `spread` markers. */
const MARKERS = { onEveryPoint: 40, spread: 7 };
/** A series this short is never sampled. */
const MIN_DOTS = 100;
/** What a logarithmic axis cannot show is marked at this share of its height. */
const FOOT = 0.03;

/** The points of a series that are worth drawing. */
interface Drawn {
  series: Series;
  /** One dot in this many is drawn. */
  stride: number;
  dots: Dot[];
  /** The dots that are zero or negative on a logarithmic axis. */
  sunk: Dot[];
}

export function curvesFigure(plot: Curves, zoomed: Viewport | null, style: Style): Figure {
  const { font, maxPoints, palette } = style;
  const viewport = zoomed ?? wholeViewport(plot);
  const axes = axesOf(plot.x, plot.y, viewport, style);
  const dotCount = sum(plot.series.map((series) => (isLine(series) ? 0 : series.x.length))) || 1;
  const drawn = plot.series.map((series) =>
    drawnOf(
      plot,
      series,
      viewport,
      isLine(series)
        ? maxPoints / 10
        : Math.max(MIN_DOTS, (maxPoints * series.x.length) / dotCount),
    ),
  );
  const crowd =
    Math.max(1, ...drawn.map(({ series, dots }) => (isLine(series) ? 0 : dots.length))) *
    ((45 * font) / style.width);
  const sunkLook = (series: Series): Look =>
    new Look({ ...series, mark: 'rings', low: undefined }, style, 100, DOWNWARD_TRIANGLE);

  const legend = legendOf(drawn, style);
  if (drawn.some(({ sunk }) => sunk.length > 0))
    legend.push({
      text: 'zero or negative',
      hasLine: false,
      drawSample: (pen, middle) =>
        sunkLook({ ...plot.series[0], style: palette.series.length - 1 }).drawSample(
          pen,
          middle,
          0,
        ),
    });

  const pointsOn = (chart: Chart): (Dot & { series: Series })[] =>
    drawn
      .filter(({ series }) => series.mark !== 'guide')
      .flatMap(({ series, dots, sunk }) =>
        [...dots, ...sunk].map(({ yMin, yMax, ...dot }) => ({
          series,
          k: dot.k,
          ...pixelOf(chart, dot),
          yMin: chart.scales.y.getPixelForValue(yMin ?? dot.y),
          yMax: chart.scales.y.getPixelForValue(yMax ?? dot.y),
        })),
      )
      .filter((point) => holds(areaOf(chart), point));

  return {
    scales: axes.scales,
    legend,
    datasets: drawn.flatMap(({ series, dots, sunk }) => {
      const look = new Look(series, style, crowd);
      return [
        ...(isLine(series) ? look.lineThrough(dots) : []),
        ...look.markersOn(markedOn(series, dots, viewport.x)),
        ...(sunk.length > 0 ? sunkLook(series).markersOn(sunk) : []),
      ];
    }),
    draw(chart, pen) {
      const area = areaOf(chart);
      // The parts outside the chosen range are veiled.
      clipped(pen, area, () => {
        const ends = plot.chosen?.map((end) => pixelOf(chart, { x: toDrawn(plot.x, end), y: 0 }).x);
        if (!ends) return;
        Object.assign(pen, { fillStyle: palette.axis, globalAlpha: 0.25 });
        pen.fillRect(area.x, area.y, Math.max((ends[0] || area.x) - area.x, 0), area.height);
        pen.fillRect(ends[1], area.y, style.width, area.height);
      });
      axes.drawFrame(chart, pen);
      if (axes.namesAll || !plot.series.some(({ labelled }) => labelled?.length)) return;
      const points = pointsOn(chart);
      const size = ({ series, k }: (typeof points)[number]): number => Math.abs(series.y[k] ?? 0);
      const radius = new Look(plot.series[0], style, crowd).radius * 1.35;
      const guides = drawn
        .filter(
          ({ series, dots }) =>
            series.mark === 'guide' && dots.length > 0 && dots[0].y === dots.at(-1)?.y,
        )
        .map(({ dots }) => ({ ...area, y: pixelOf(chart, dots[0]).y, height: 0 }));
      drawLabels(
        pen,
        points
          .filter(({ series, k }) => series.labelled?.includes(k))
          .sort((a, b) => size(b) - size(a))
          .map((point) => ({ ...point, text: point.series.nameOf?.(point.k) ?? '' })),
        [
          ...guides,
          ...points.map(({ x, y, yMin = y, yMax = y }) => {
            const top = Math.min(y - radius, yMax);
            return {
              x: x - radius,
              y: top,
              width: 2 * radius,
              height: Math.max(y + radius, yMin) - top,
            };
          }),
        ],
        area,
        style,
      );
    },
    pointedAt(chart, place) {
      const found = nearest(pointsOn(chart), place, 3 * font);
      if (!found) return null;
      const { x, y, series, k } = found;
      return { x, y, text: describe(plot, series, k), run: series.runs?.[k] };
    },
  };
}

/** `most` is the number of dots to sample, or for a line the number of runs whose extremes are kept. */
function drawnOf({ x, y }: Curves, series: Series, viewport: Viewport, most: number): Drawn {
  if (series.hidden) return { series, stride: 1, dots: [], sunk: [] };
  const span = viewport.x.map((end) => fromDrawn(x, end)) as Span;
  const { kept, stride } = isLine(series)
    ? { kept: thin(series.x, series.y, span, most, x.log), stride: 1 }
    : sample(series.x, span, most);
  const [bottom, top] = viewport.y;
  const end = (value: number | null | undefined): number | undefined =>
    value === null || value === undefined
      ? undefined
      : Math.max(toDrawn(y, y.log ? Math.max(value, 0) : value), bottom - (top - bottom));
  const dots = [...new Set([...kept, ...(isLine(series) ? [] : (series.labelled ?? []))])]
    .filter((k) => series.y[k] !== null && Number.isFinite(toDrawn(x, series.x[k])))
    .map((k) => ({
      k,
      x: toDrawn(x, series.x[k]) + (series.dodge ?? 0),
      y: y.log && !(Number(series.y[k]) > 0) ? NaN : toDrawn(y, Number(series.y[k])),
      yMin: end(series.low?.[k]),
      yMax: end(series.high?.[k]),
    }));
  if (series.mark === 'guide') return { series, stride, dots: trimmed(dots, viewport.x), sunk: [] };
  const sunk = dots
    .filter((dot) => Number.isNaN(dot.y))
    .map(({ k, x: along }) => ({ k, x: along, y: bottom + FOOT * (top - bottom) }));
  return { series, stride, dots, sunk };
}

/** Chart.js clamps coordinates that lie far outside, which would bend a long straight guide. */
function trimmed(dots: Dot[], [from, to]: Span): Dot[] {
  const [first, last] = dots;
  if (dots.length !== 2 || first.x === last.x) return dots;
  return dots.map((dot) => {
    const x = clamp(dot.x, from, to);
    return { ...dot, x, y: first.y + ((last.y - first.y) * (x - first.x)) / (last.x - first.x) };
  });
}

function markedOn(series: Series, dots: Dot[], [from, to]: Span): Dot[] {
  const seen = dots.filter(({ y }) => !Number.isNaN(y));
  if (series.mark !== 'line' || seen.length <= MARKERS.onEveryPoint) return seen;
  // Each series has its markers at other places, so that they do not hide each other.
  const stretch = ({ x }: Dot): number =>
    Math.floor(((x - from) / (to - from)) * MARKERS.spread + series.style * 0.37);
  return seen.filter((dot, k) => k > 0 && stretch(dot) !== stretch(seen[k - 1]));
}

/** A companion's sample is drawn in the entry of the series before it. */
function legendOf(drawn: readonly Drawn[], style: Style): LegendEntry[] {
  return drawn.flatMap(({ series, stride }, s) => {
    if (series.label === '' || series.isCompanion) return [];
    const next = drawn[s + 1]?.series;
    const members = next?.isCompanion && next.mark !== series.mark ? [next, series] : [series];
    return {
      text: stride > 1 ? `${series.label} (1 in ${stride})` : series.label,
      series: series.label,
      hidden: series.hidden,
      hasLine: members.some(isLine),
      drawSample: (pen, middle) =>
        members.forEach((member) => new Look(member, style).drawSample(pen, middle, style.font)),
    };
  });
}

function describe({ x }: Curves, series: Series, k: number): string {
  const where =
    series.nameOf?.(k) ??
    x.names?.shown(series.x[k]) ??
    `${x.label} ${significant(series.x[k], 6)}`;
  const [value, high] = [series.y[k] ?? NaN, series.high?.[k] ?? null];
  const isSymmetric =
    high !== null && Math.abs(high + Number(series.low?.[k]) - 2 * value) < 1e-6 * (high - value);
  return `${series.label && `${series.label}, `}${where}: ${typeset(quantityText({ value, error: isSymmetric ? high - value : null }, 6))}`;
}
