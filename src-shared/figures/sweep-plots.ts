// A file's sweeps as they were measured, before any model is fitted.

import { median, standardDeviation } from 'simple-statistics';
import { maxAbs } from '../algebra/vector.ts';
import type { FirstLook, Treatment } from '../contract/curves.ts';
import { significant } from '../display.ts';
import { converted, isMagnetic, QUANTITY_LABELS } from '../model/magnetic-quantities.ts';
import { AXIS_LABELS, AXIS_NAMES, type TitledCurves } from './magnet-plots.ts';
import { MUTED_STYLE } from './palette.ts';
import type { Series } from './plot.ts';

export const SWEEP_VIEWS = { chi: 'χ', chiT: 'χT', inverse: '1/χ', M: 'M' };
export type SweepView = keyof typeof SWEEP_VIEWS;

type LookedSweep = FirstLook['sweeps'][number];
type SweptAxis = keyof typeof AXIS_LABELS;

/** Sweeps that share a plot. */
export interface SweepGroup {
  axis: SweptAxis;
  sweeps: LookedSweep[];
  /** Whether they can be shown as χ, χT, 1/χ or M. That needs molar units. */
  hasViews: boolean;
}

export function sweepGroups({ sweeps }: FirstLook): SweepGroup[] {
  const variation = (list: number[] = [0]): number => standardDeviation(list) / maxAbs(list) || 0;
  const groups = sweeps.map((sweep): SweepGroup => {
    const axis = variation(sweep.B) > variation(sweep.T) ? 'B' : sweep.levels ? 'levels' : 'T';
    return { axis, sweeps: [sweep], hasViews: sweep.isMolar && isMagnetic(sweep.quantity) };
  });
  const keyOf = ({ axis, hasViews, sweeps: [{ quantity, unit }] }: SweepGroup): string =>
    hasViews ? axis : [axis, quantity, unit].join();
  return [...Map.groupBy(groups, keyOf).values()].map((members) => ({
    ...members[0],
    sweeps: members.flatMap((member) => member.sweeps),
  }));
}

/** A sweep that is left out of the fit is grey, and what lies outside the range is veiled. */
export function sweepPlot(
  { axis, sweeps, hasViews }: SweepGroup,
  view: SweepView,
  range: Treatment['range'],
): TitledCurves {
  const [first] = sweeps;
  const { symbol, unit } = !hasViews
    ? { symbol: QUANTITY_LABELS[first.quantity].symbol, unit: first.unit }
    : view === 'inverse'
      ? { symbol: '1/χ', unit: 'mol/cm³' }
      : QUANTITY_LABELS[view];
  const series = sweeps.map((sweep, style): Series => {
    const { values, quantity, label, isKept, number } = sweep;
    const held = (name: 'T' | 'B', k: number): number => sweep[name]?.[k] ?? label?.[name] ?? NaN;
    const shown = (k: number): number => {
      if (!hasViews || !isMagnetic(quantity)) return values[k];
      const value = converted(
        values[k],
        quantity,
        view === 'inverse' ? 'chi' : view,
        held('T', k),
        held('B', k) || (quantity === 'M' || view === 'M' ? NaN : 1),
      );
      return view === 'inverse' ? 1 / value : value;
    };
    const along = sweep[axis] ?? [...values.keys()];
    const order = [...values.keys()].sort((a, b) => along[a] - along[b]);
    const other = median(order.map((k) => held(axis === 'B' ? 'T' : 'B', k)));
    const condition = Number.isNaN(other)
      ? ''
      : `, ${significant(other, 3)} ${axis === 'B' ? 'K' : 'T'}`;
    return {
      label: `sweep ${number}${condition}${isKept ? '' : ' (left out)'}`,
      x: order.map((k) => along[k]),
      y: order.map(shown).map((value) => (Number.isFinite(value) ? value : null)),
      mark: 'dots',
      style: isKept ? style : MUTED_STYLE,
    };
  });
  return {
    kind: 'curves',
    title: `${symbol} against ${AXIS_NAMES[axis]}`,
    x: { label: AXIS_LABELS[axis], whole: axis === 'levels' },
    y: { label: unit ? `${symbol} (${unit})` : symbol },
    series,
    chosen: axis === 'levels' ? undefined : range?.[axis],
  };
}
