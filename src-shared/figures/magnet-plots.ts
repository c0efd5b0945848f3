// A magnet's measured curves, with the fitted ones through them.
import { median, standardDeviation } from 'simple-statistics';
import { maxAbs } from '../algebra/vector.ts';
import type { Direction } from '../contract/data.ts';
import type { BlockResult } from '../contract/physics.ts';
import type { RunDetail } from '../contract/run.ts';
import { significant } from '../display.ts';
import { spinModelOf } from '../model/file-model.ts';
import { QUANTITY_LABELS } from '../model/magnetic-quantities.ts';
import type { Curves, Series } from './plot.ts';

type FittedCurve = NonNullable<BlockResult['curve']>;

/** One run of points, along which only the temperature or only the field changes. */
interface Stretch {
  curve: FittedCurve;
  axis: 'T' | 'B' | 'levels';
  label: string;
  points: number[];
}

const AXIS_LABELS = { T: 'T (K)', B: 'B (T)', levels: 'state' };

/** One plot for each quantity against each axis. With `ofResiduals`, they show the measured values less the fitted ones. */
export function fittedCurvePlots(
  { result, data, setup: { model } }: Pick<RunDetail, 'result' | 'data' | 'setup'>,
  ofResiduals = false,
): (Curves & { title: string })[] {
  const stretches = (result?.blocks ?? []).flatMap(({ curve }, b) =>
    curve ? stretchesOf(curve, data.blocks?.[b].conditions.direction) : [],
  );
  const panels = Map.groupBy(stretches, ({ curve, axis }) => `${curve.quantity} ${axis}`);
  return [...panels.values()].map((members) => {
    const [{ curve, axis }] = members;
    const { symbol, unit } = QUANTITY_LABELS[curve.quantity];
    const shownUnit = unit || (model.kind === 'file' && spinModelOf(model).unit);
    return {
      kind: 'curves',
      title: `${symbol} against ${{ T: 'temperature', B: 'field', levels: 'state' }[axis]}`,
      x: { label: AXIS_LABELS[axis], whole: axis === 'levels' },
      y: { label: `${ofResiduals ? 'Δ' : ''}${symbol}${shownUnit ? ` (${shownUnit})` : ''}` },
      series: members.flatMap((stretch, style) => seriesOf(stretch, style, ofResiduals)),
    };
  });
}

function stretchesOf(curve: FittedCurve, direction: Direction = 'powder'): Stretch[] {
  const sweeps = Map.groupBy(curve.values.keys(), (k) => curve.sweeps?.[k]);
  return [...sweeps.values()].map((points) => {
    const [T, B] = [curve.T, curve.B].map((list) => points.map((k) => list?.[k] ?? 0));
    const variation = (list: number[]): number => standardDeviation(list) / maxAbs(list) || 0;
    const axis = variation(B) > variation(T) ? 'B' : curve.levels ? 'levels' : 'T';
    const held =
      axis === 'B'
        ? curve.levels
          ? 'levels'
          : `${significant(median(T), 3)} K`
        : `${significant(median(B), 3)} T`;
    const along = curve[axis] as number[];
    return {
      curve,
      axis,
      label: direction === 'powder' ? held : `${held}, along ${direction}`,
      points: points.sort((a, b) => along[a] - along[b]),
    };
  });
}

function seriesOf(
  { curve, axis, label, points }: Stretch,
  style: number,
  ofResiduals: boolean,
): Series[] {
  const { values, fitted, errors } = curve;
  const x = points.map((k) => (curve[axis] as number[])[k]);
  const y = points.map((k) => values[k] - (ofResiduals ? fitted[k] : 0));
  const bar = (side: number): number[] | undefined =>
    errors && points.map((k, n) => y[n] + side * errors[k]);
  const measured: Series = { label, x, y, low: bar(-1), high: bar(1), mark: 'dots', style };
  if (ofResiduals) return [measured];
  return [
    measured,
    {
      label: `${label}, fitted`,
      x,
      y: points.map((k) => fitted[k]),
      mark: curve.levels ? 'rings' : 'curve',
      isCompanion: true,
      style,
    },
  ];
}
