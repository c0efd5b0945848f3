import { sum } from '../algebra/vector.ts';
import type { Box, PathShape } from '../contract/figure.ts';
import { significant } from '../display.ts';
import { typeset } from '../notation.ts';
import type { Place } from '../physics/lattice.ts';
import { quantityText } from '../runs/quantity-text.ts';
import {
  at,
  holds,
  nearest,
  type Drawing,
  type Shape,
  type Span,
  type Style,
  type Viewport,
} from './drawing.ts';
import { drawFrame } from './frame.ts';
import { DOWNWARD_TRIANGLE, drawLabels, drawLegend, marker, type LegendEntry } from './marks.ts';
import { lineStyle } from './palette.ts';
import type { Axis, Curves, Series } from './plot.ts';
import { sample, thin } from './thin.ts';
import { fromDrawn, toDrawn } from './ticks.ts';

const BELOW_AXIS = 'zero or negative';
/** A longer line has only a few markers. */
const MARKERS = { onEveryPoint: 40, spread: 7 };
/** A series this short is never sampled. */
const MIN_DOTS = 100;
/** Shares of a range that stay free at each end. */
const MARGIN = { x: 0.03, y: 0.06, labelled: 0.12 };

/** A point on the page. What a log axis cannot show has a y of NaN, which breaks a line. */
interface Dot extends Place {
  k: number;
  low: number;
  high: number;
}

export function drawCurves(
  plot: Curves,
  room: Box,
  zoomed: Viewport | null,
  style: Style,
): Drawing {
  const { font, palette, maxPoints } = style;
  const viewport = zoomed ?? wholeViewport(plot);
  const span = viewport.x.map((drawn) => fromDrawn(plot.x, drawn)) as Span;
  const dotCount = sum(plot.series.map((own) => (isLine(own) ? 0 : own.x.length))) || 1;
  const chosen = plot.series.map((series) => {
    const { kept, stride } = isLine(series)
      ? { kept: thin(series.x, series.y, span, maxPoints / 10, plot.x.log), stride: 1 }
      : sample(series.x, span, Math.max(MIN_DOTS, (maxPoints * series.x.length) / dotCount));
    const all = isLine(series) ? kept : [...new Set([...kept, ...(series.labelled ?? [])])];
    return {
      series,
      stride,
      kept: all.filter(
        (k) => series.y[k] !== null && Number.isFinite(toDrawn(plot.x, series.x[k])),
      ),
    };
  });
  const isBelow = (series: Series, k: number): boolean =>
    !!plot.y.log && series.mark !== 'guide' && !(Number(series.y[k]) > 0);
  const sunkMarks = (places: Place[], colour: string): Shape => ({
    kind: 'path',
    d: places.map(({ x, y }) => marker(DOWNWARD_TRIANGLE, x, y, 0.34 * font)).join(''),
    stroke: colour,
    width: font / 9,
  });
  const entries = chosen.map(({ series, stride, kept }): LegendEntry => ({
    label: series.label && stride > 1 ? `${series.label} (1 in ${stride})` : series.label,
    isLine: isLine(series),
    sample: (x, y) => {
      const dot = (dx: number): Dot => ({ k: 0, x: x + dx * font, y, low: NaN, high: NaN });
      return drawSeries(
        { ...series, low: undefined },
        isLine(series) ? [dot(-1), dot(1)] : [],
        [dot(0)],
        Math.min(kept.length, 1),
        style,
      );
    },
  }));
  if (chosen.some(({ series, kept }) => kept.some((k) => isBelow(series, k))))
    entries.push({
      label: BELOW_AXIS,
      isLine: false,
      sample: (x, y) => [sunkMarks([{ x, y }], palette.text)],
    });
  const legend = drawLegend(entries, room, style);
  const rest = { ...room, y: room.y + legend.height, height: room.height - legend.height };
  const { frame, toX, toY, namesAll, behind, before } = drawFrame(
    rest,
    plot.x,
    plot.y,
    viewport,
    style,
  );

  const foot = frame.y + frame.height - 0.6 * font;
  const height = (value: number | null | undefined): number => toY(toDrawn(plot.y, value ?? NaN));
  const drawn = chosen.map(({ series, kept }) => {
    const dots = kept.map((k): Dot => ({
      k,
      x: toX(toDrawn(plot.x, series.x[k]) + (series.dodge ?? 0)),
      y: plot.y.log && !(Number(series.y[k]) > 0) ? NaN : height(series.y[k]),
      low: height(plot.y.log && Number(series.low?.[k]) < 0 ? 0 : series.low?.[k]),
      high: height(series.high?.[k]),
    }));
    const sunk = dots.filter(({ k }) => isBelow(series, k)).map((dot) => ({ ...dot, y: foot }));
    return { series, dots, sunk, seen: dots.filter(({ y }) => !Number.isNaN(y)) };
  });
  const crowd =
    Math.max(1, ...drawn.map(({ series, dots }) => (isLine(series) ? 0 : dots.length))) *
    (40 / (frame.width / font));
  const shapes = drawn.flatMap(({ series, dots, seen, sunk }) => [
    ...drawSeries(series, isLine(series) ? dots : [], markedOn(series, seen, frame), crowd, style),
    sunkMarks(sunk, lineStyle(palette, series.style).colour),
  ]);
  const points = drawn.flatMap(({ series, seen, sunk }) =>
    series.mark === 'guide' ? [] : [...seen, ...sunk].map((dot) => ({ ...dot, series })),
  );
  const labelled = (namesAll ? [] : points)
    .filter(({ series, k }) => series.labelled?.includes(k))
    .sort((a, b) => Math.abs(b.series.y[b.k] ?? 0) - Math.abs(a.series.y[a.k] ?? 0))
    .map((own) => ({ ...own, text: own.series.nameOf?.(own.k) ?? '' }));
  return {
    frame,
    viewport,
    layers: [
      { clip: frame, shapes: [...behind, ...shapes] },
      { shapes: [...before, ...drawLabels(labelled, points, frame, style), ...legend.shapes] },
    ],
    pointedAt(x, y) {
      const found = nearest(
        points.filter((own) => holds(frame, own.x, own.y)),
        x,
        y,
        3 * font,
      );
      return found
        ? {
            ...found,
            text: describe(plot, found.series, found.k),
            run: found.series.runs?.[found.k],
          }
        : null;
    },
  };
}

const isLine = ({ mark }: Series): boolean => mark !== 'dots' && mark !== 'rings';

function markedOn(series: Series, dots: Dot[], { x, width }: Box): Dot[] {
  if (series.mark !== 'line' || dots.length <= MARKERS.onEveryPoint) return dots;
  const stretch = (dot: Dot): number =>
    Math.floor(((dot.x - x) / width) * MARKERS.spread + series.style * 0.37);
  return dots.filter((dot, k) => k > 0 && stretch(dot) !== stretch(dots[k - 1]));
}

/** `crowd` is how many dots share the width of a usual plot. */
function drawSeries(
  series: Series,
  line: Dot[],
  marked: Dot[],
  crowd: number,
  { font, palette }: Style,
): PathShape[] {
  const { colour, dash } = lineStyle(palette, series.style);
  const unit = font / 11.5;
  const through = (dots: Dot[], field: 'y' | 'low' | 'high'): string =>
    dots
      .map((dot, k) =>
        Number.isNaN(dot[field])
          ? ''
          : (Number.isNaN(dots[k - 1]?.[field] ?? NaN) ? 'M' : 'L') + at(dot.x, dot[field]),
      )
      .join('');
  const d = through(line, 'y');
  if (series.mark === 'guide')
    return [
      { kind: 'path', d, stroke: palette.text, width: 0.9 * unit, dash: [4 * unit, 3 * unit] },
    ];
  const isRing = series.mark === 'rings';
  const radius =
    unit *
    ((isLine(series) ? 2.6 : crowd > 400 ? 1.4 : crowd > 70 ? 2.1 : 3) +
      (isRing ? (crowd > 70 ? 1 : 2) : 0));
  const markers = marked.map(({ x, y }) => marker(series.style, x, y, radius)).join('');
  const ranged = (isLine(series) ? line : marked).filter(
    ({ low, high }) => !Number.isNaN(low + high),
  );
  const cap = (x: number, y: number): string =>
    crowd > 70 ? '' : `M${at(x - radius, y)}L${at(x + radius, y)}`;
  return [
    isLine(series)
      ? {
          kind: 'path',
          d: through(ranged, 'low') + through(ranged.toReversed(), 'high').replace('M', 'L'),
          fill: colour,
          opacity: 0.18,
        }
      : {
          kind: 'path',
          d: ranged
            .map(({ x, low, high }) => `M${at(x, low)}L${at(x, high)}${cap(x, low)}${cap(x, high)}`)
            .join(''),
          stroke: colour,
          width: (crowd > 400 ? 0.6 : 1.1) * unit,
        },
    {
      kind: 'path',
      d,
      stroke: colour,
      width: 1.6 * unit,
      dash: dash.map((length) => length * unit),
    },
    {
      kind: 'path',
      d: markers,
      ...(isRing ? { stroke: colour, width: (crowd > 70 ? 0.7 : 1.1) * unit } : { fill: colour }),
    },
  ];
}

/** A sloping guide may run far past the data, and does not count. */
function wholeViewport({ x, y, series }: Curves): Viewport {
  const counted = series.filter((own) => own.mark !== 'guide' || own.y[0] === own.y[1]);
  const margin = series.some(({ labelled }) => labelled?.length) ? MARGIN.labelled : MARGIN.y;
  return {
    x: x.names
      ? [-0.6, x.names.plain.length - 0.4]
      : rangeOf(
          x,
          counted.map((own) => own.x),
          MARGIN.x,
        ),
    y: rangeOf(
      y,
      counted.flatMap((own) => [own.y, own.low ?? [], own.high ?? []]),
      margin,
    ),
  };
}

function rangeOf(axis: Axis, lists: readonly ArrayLike<number | null>[], margin: number): Span {
  let [least, most] = [Infinity, -Infinity];
  for (const list of lists)
    for (let k = 0; k < list.length; k++) {
      const value = list[k] ?? NaN;
      if (axis.log && value <= 0) continue;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  const [low, high] = least <= most ? [toDrawn(axis, least), toDrawn(axis, most)] : [0, 1];
  const isFlat = high - low <= 1e-13 * Math.abs(high);
  const free = isFlat
    ? axis.log || axis.whole
      ? 1
      : Math.abs(high) / 10 || 1
    : margin * (high - low);
  const [from, to] = [axis.min, axis.max]
    .map((own) => toDrawn(axis, own ?? NaN))
    .map((own) => (Number.isFinite(own) ? own : undefined));
  const start = from ?? Math.min(low, to ?? low) - free;
  return [start, to !== undefined && to > start ? to : Math.max(high, start) + free];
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
