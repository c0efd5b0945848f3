import { clamp } from '../algebra/vector.ts';
import type { Box, TextShape } from '../contract/figure.ts';
import {
  at,
  holds,
  rectangle,
  textAt,
  type Shape,
  type Span,
  type Style,
  type Viewport,
} from './drawing.ts';
import type { Axis } from './plot.ts';
import { richWidth, shortened, squeezed } from './rich-text.ts';
import { ticksOf, type Ticks } from './ticks.ts';

/** Sizes, in units of the font's. */
const TICK = { major: 0.45, minor: 0.24, gap: 0.45 };
const LINE_HEIGHT = 1.3;
const MAX_NAME_WIDTH = 9;

export interface Frame {
  frame: Box;
  /** From drawn units to the page. */
  toX(drawn: number): number;
  toY(drawn: number): number;
  /** Whether every name in sight has its tick. */
  namesAll: boolean;
  behind: Shape[];
  before: Shape[];
}

/** A box with ticks inward on all four sides, and its labels, within `room`. */
export function drawFrame(
  room: Box,
  x: Axis,
  y: Axis,
  viewport: Viewport,
  style: Style,
  isSquare = false,
): Frame {
  const { font, palette, measure } = style;
  const fitted = ({ major, minor }: Ticks): Ticks => ({
    minor,
    major: major.map((tick) => ({
      ...tick,
      text: shortened(tick.text, MAX_NAME_WIDTH * font, font, measure),
    })),
  });
  const widest = ({ major }: Ticks): number =>
    Math.max(0, ...major.map(({ text }) => richWidth(text, font, measure)));
  const across = (isSquare ? Math.min(room.width, room.height) : room.width) - 5 * font;
  const perTick = (ticks: Ticks): number => across / Math.max(ticks.major.length, 1);

  let xTicks = fitted(ticksOf(x, viewport.x, across / (font * (x.names ? LINE_HEIGHT : 5))));
  const isCrowded = widest(xTicks) + font / 2 > perTick(xTicks);
  const upright =
    isCrowded &&
    xTicks.minor.length === 0 &&
    !!x.names?.plain.some((name) => !/^(0|[1-9]\d{0,3})$/.test(name));
  if (isCrowded && !upright)
    xTicks = fitted(ticksOf(x, viewport.x, across / (widest(xTicks) + 2.5 * font)));
  const below =
    font * TICK.gap +
    (upright ? widest(xTicks) : font) +
    font * (x.label ? LINE_HEIGHT + 0.5 : 0.4);
  let height = Math.max(room.height - below - font / 2, font);
  const yTicks =
    isSquare && !upright
      ? xTicks
      : fitted(
          ticksOf(
            y,
            viewport.y,
            Math.min(height, isSquare ? across : Infinity) / (font * (y.names ? LINE_HEIGHT : 3.6)),
          ),
        );
  const left = font * TICK.gap + widest(yTicks) + font * (y.label ? LINE_HEIGHT + 0.5 : 0.3);
  let width = Math.max(
    room.width - left - (upright || isSquare ? font / 2 : Math.max(widest(xTicks) / 2, font / 2)),
    font,
  );
  const spare = isSquare ? Math.max(width - height, 0) : 0;
  if (isSquare) width = height = Math.min(width, height);
  const frame = { x: room.x + left + spare / 2, y: room.y + font / 2, width, height };

  const [right, bottom] = [frame.x + width, frame.y + height];
  const share = ([from, to]: Span, drawn: number): number =>
    clamp((drawn - from) / (to - from), -1e3, 1e3);
  const toX = (drawn: number): number => frame.x + width * share(viewport.x, drawn);
  const toY = (drawn: number): number => bottom - height * share(viewport.y, drawn);
  const yMajor = isSquare
    ? yTicks.major.filter((tick) => holds(frame, frame.x, toY(tick.at)))
    : yTicks.major;
  const strokes = (xs: number[], ys: number[], xLength: number, yLength = xLength): string =>
    [
      ...xs.map(toX).map((own) => `M${at(own, bottom)}v${-xLength}M${at(own, frame.y)}v${xLength}`),
      ...ys.map(toY).map((own) => `M${at(frame.x, own)}h${yLength}M${at(right, own)}h${-yLength}`),
    ].join('');
  const [xs, ys] = [xTicks.major, yMajor].map((ticks) => ticks.map((tick) => tick.at));
  const line = font / 12;
  const title = (axis: Axis, length: number): Partial<TextShape> =>
    squeezed(axis.label, length + font, font, measure);
  return {
    frame,
    toX,
    toY,
    namesAll: !!x.names && xTicks.minor.length === 0 && (xs.length < 2 || xs[1] - xs[0] === 1),
    behind:
      palette.grid && !isSquare
        ? [
            {
              kind: 'path',
              d: strokes(x.names ? [] : xs, ys, height / 2, width / 2),
              stroke: palette.grid,
              width: line,
            },
          ]
        : [],
    before: [
      {
        kind: 'path',
        d:
          rectangle(frame) +
          strokes(xs, ys, TICK.major * font) +
          strokes(xTicks.minor, yTicks.minor, TICK.minor * font),
        stroke: palette.axis,
        width: line,
      },
      ...xTicks.major.map((tick) =>
        upright
          ? textAt(style, tick.text, toX(tick.at), bottom + font * TICK.gap, {
              anchor: 'end',
              upright,
            })
          : textAt(style, tick.text, toX(tick.at), bottom + font * (TICK.gap + 0.5)),
      ),
      ...yMajor.map((tick) =>
        textAt(style, tick.text, frame.x - font * TICK.gap, toY(tick.at), { anchor: 'end' }),
      ),
      textAt(style, '', frame.x + width / 2, bottom + below - 0.8 * font, title(x, width)),
      textAt(style, '', frame.x - left + 0.7 * font, frame.y + height / 2, {
        ...title(y, height),
        upright: true,
      }),
    ],
  };
}
