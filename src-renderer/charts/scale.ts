import type { Scale, ScaleOptions } from 'chart.js';
import { significant } from '../../src-shared/display.ts';
import { powerOfTen, typeset } from '../controls/notation.ts';
import type { Palette } from './palette.ts';
import type { Axis } from './plot.ts';

export type Range = [number, number];

/** A log axis is drawn as a linear axis of exponents, which zooms evenly. */
export const toDrawn = ({ log }: Axis, value: number): number => (log ? Math.log10(value) : value);
export const fromDrawn = ({ log }: Axis, drawn: number): number => (log ? 10 ** drawn : drawn);

export function scaleOptions(
  axis: Axis,
  range: Range | undefined,
  palette: Palette,
  horizontal = false,
): ScaleOptions<'linear'> {
  const { names } = axis;
  const upright = horizontal && names !== undefined && names.plain.length > 5;
  const [min, max] = range ?? (names ? [-0.6, names.plain.length - 0.4] : []);
  return {
    type: 'linear',
    min,
    max,
    title: { display: axis.label !== '', text: axis.label, color: palette.text },
    grid: { color: palette.grid, tickColor: palette.axis, tickLength: 4, drawOnChartArea: !names },
    border: { color: palette.axis },
    ticks: {
      color: palette.text,
      padding: 4,
      includeBounds: false,
      autoSkip: !names,
      maxTicksLimit: 9,
      maxRotation: upright ? 90 : 0,
      minRotation: upright ? 90 : 0,
      precision: axis.whole && !axis.log ? 0 : undefined,
      callback: (drawn, _, ticks) =>
        tickText(
          axis,
          Number(drawn),
          ticks.every(({ value }) => Number.isInteger(value)),
        ),
    },
    afterBuildTicks(scale) {
      const values = names ? namedTicks(scale) : axis.log ? logTicks(scale) : null;
      if (values) scale.ticks = values.map((value) => ({ value }));
    },
  };
}

function tickText(axis: Axis, drawn: number, decades: boolean): string {
  if (axis.names) return drawn in axis.names.plain ? axis.names.shown(drawn) : '';
  if (axis.log && decades && drawn !== 0 && drawn !== 1) return powerOfTen(drawn);
  return typeset(significant(fromDrawn(axis, drawn), axis.log ? 3 : 7).replace(/\.?0+e/, 'e'));
}

function multiples(step: number, min: number, max: number): number[] {
  const first = Math.ceil(min / step);
  return Array.from(
    { length: Math.floor(max / step) - first + 1 },
    (_, k) => (first + k) * step || 0,
  );
}

function namedTicks(scale: Scale): number[] {
  const room = (scale.isHorizontal() ? scale.maxWidth - 60 : scale.maxHeight - 60) / 17;
  return multiples(
    Math.max(1, Math.ceil((scale.max - scale.min) / Math.max(room, 2))),
    scale.min,
    scale.max,
  );
}

/** Decades; 1, 2 and 5 within a short span; and the linear ticks within less than one. */
function logTicks({ min, max }: Scale): number[] | null {
  if (max - min > 2.5) return multiples(Math.ceil((max - min) / 8), min, max);
  if (max - min < 0.7) return null;
  return multiples(1, min - 1, max)
    .flatMap((decade) => [1, 2, 5].map((lead) => decade + Math.log10(lead)))
    .filter((value) => value >= min && value <= max);
}
