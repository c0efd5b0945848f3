// The part of a plot that is in sight before any zoom.

import type { Axis, Curves } from '../plot.ts';
import type { Span, Viewport } from './figure.ts';
import { toDrawn } from './ticks.ts';

/** These shares of a range stay free at each end. Labels beside points need more room. */
const MARGIN = { x: 0.03, y: 0.06, labelled: 0.12 };

/** A sloping guide may run far past the data, and does not count. */
export function wholeViewport({ x, y, series }: Curves): Viewport {
  const counted = series.filter(
    ({ mark, hidden, y: values }) => !hidden && (mark !== 'guide' || values[0] === values[1]),
  );
  const margin = series.some(({ labelled }) => labelled?.length) ? MARGIN.labelled : MARGIN.y;
  return {
    x: x.names
      ? [-0.6, x.names.plain.length - 0.4]
      : rangeOf(
          x,
          counted.map((line) => line.x),
          MARGIN.x,
        ),
    y: rangeOf(
      y,
      counted.flatMap(({ y: values, low = [], high = [] }) => [values, low, high]),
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
    .map((limit) => toDrawn(axis, limit ?? NaN))
    .map((limit) => (Number.isFinite(limit) ? limit : undefined));
  const start = from ?? Math.min(low, to ?? low) - free;
  return [start, to !== undefined && to > start ? to : Math.max(high, start) + free];
}
