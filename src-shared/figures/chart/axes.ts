// Axes as journals draw them: a closed frame, with ticks that point inward on all four sides.

import type { Chart, ScaleOptions } from 'chart.js';
import type { Axis } from '../plot.ts';
import { richWidth, shortened, squeezed } from '../rich-text.ts';
import {
  type Pen,
  type Segment,
  type Span,
  strokeSegments,
  type Style,
  type Viewport,
} from './figure.ts';
import { type Ticks, ticksOf } from './ticks.ts';

/** These sizes are in units of the font's. `MARGIN` is roughly what the other axis takes. */
const TICK = { major: 0.45, minor: 0.24, gap: 0.45 };
const LINE_HEIGHT = 1.3;
const MAX_NAME_WIDTH = 9;
const MARGIN = 5;

export interface Axes {
  scales: Record<'x' | 'y', ScaleOptions<'linear'>>;
  /** Whether every name in sight has its tick. */
  namesAll: boolean;
  drawFrame(chart: Chart, pen: Pen): void;
}

export function axesOf(x: Axis, y: Axis, viewport: Viewport, style: Style, isSquare = false): Axes {
  const { font, palette, measure } = style;
  const ticksFor = (axis: Axis, span: Span, count: number): Ticks => {
    const { major, minor } = ticksOf(axis, span, count);
    if (!axis.names) return { major, minor };
    const short = (text: string): string => shortened(text, MAX_NAME_WIDTH * font, font, measure);
    return { minor, major: major.map(({ at, text }) => ({ at, text: short(text) })) };
  };
  const widest = ({ major }: Ticks): number =>
    Math.max(0, ...major.map(({ text }) => richWidth(text, font, measure)));

  // Names that do not fit side by side stand upright. Numbers are thinned out instead.
  const across = (isSquare ? Math.min(style.width, style.height) : style.width) - MARGIN * font;
  let xCount = across / (font * (x.names ? LINE_HEIGHT : 5));
  let xTicks = ticksFor(x, viewport.x, xCount);
  const isCrowded = (widest(xTicks) + font / 2) * xTicks.major.length > across;
  const isUpright =
    isCrowded &&
    xTicks.minor.length === 0 &&
    !!x.names?.plain.some((name) => !/^(0|[1-9]\d{0,3})$/.test(name));
  if (isCrowded && !isUpright) {
    xCount = across / (widest(xTicks) + 2.5 * font);
    xTicks = ticksFor(x, viewport.x, xCount);
  }

  const tall = style.height - MARGIN * font - (isUpright ? widest(xTicks) : 0);
  const up = Math.max(isSquare ? Math.min(tall, across) : tall, font);
  const yTicks = ticksFor(
    y,
    viewport.y,
    isSquare ? xCount : up / (font * (y.names ? LINE_HEIGHT : 3.4)),
  );

  const grid = isSquare ? null : palette.grid;
  const [first, second] = xTicks.major;
  return {
    scales: {
      x: scaleOf(x.label, viewport.x, xTicks, style, {
        length: across,
        grid: x.names ? null : grid,
        isUpright,
      }),
      y: {
        ...scaleOf(y.label, viewport.y, yTicks, style, { length: up, grid }),
        reverse: isSquare,
      },
    },
    namesAll: !!x.names && xTicks.minor.length === 0 && (!second || second.at - first.at === 1),
    drawFrame({ chartArea: { left, right, top, bottom }, scales }, pen) {
      const marks = (xs: number[], ys: number[], length: number): Segment[] => [
        ...xs
          .map((value) => scales.x.getPixelForValue(value))
          .flatMap((at): Segment[] => [
            [at, bottom, at, bottom - length],
            [at, top, at, top + length],
          ]),
        ...ys
          .map((value) => scales.y.getPixelForValue(value))
          .flatMap((at): Segment[] => [
            [left, at, left + length, at],
            [right, at, right - length, at],
          ]),
      ];
      const [xs, ys] = [xTicks, yTicks].map(({ major }) => major.map(({ at }) => at));
      strokeSegments(
        pen,
        [
          ...marks(xs, ys, TICK.major * font),
          ...marks(xTicks.minor, yTicks.minor, TICK.minor * font),
        ],
        palette.axis,
        font / 12,
      );
      pen.strokeRect(left, top, right - left, bottom - top);
    },
  };
}

/** A scale with these ticks. Its title is made smaller where it is longer than `length`. */
export function scaleOf(
  label: string,
  [min, max]: Span,
  { major }: Ticks,
  { font, palette, measure }: Style,
  {
    length = 0,
    grid = null,
    isUpright = false,
  }: { length?: number; grid?: string | null; isUpright?: boolean },
): ScaleOptions<'linear'> {
  const title = squeezed(label, length + font, font, measure);
  const rotation = isUpright ? 90 : 0;
  return {
    type: 'linear',
    bounds: 'data',
    min,
    max,
    afterBuildTicks: (scale) => void (scale.ticks = major.map(({ at }) => ({ value: at }))),
    ticks: {
      callback: (_, k) => major[k].text,
      autoSkip: false,
      minRotation: rotation,
      maxRotation: rotation,
      padding: TICK.gap * font * 0.7,
      color: palette.text,
    },
    title: {
      display: label !== '',
      text: title.text,
      font: { size: title.size },
      color: palette.text,
      padding: { top: 0.2 * font, bottom: 0.2 * font },
    },
    grid: { display: !!grid, color: grid ?? undefined, lineWidth: font / 12, drawTicks: false },
    border: { display: false },
  };
}
