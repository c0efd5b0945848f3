// A magnet's measured curves, with the fitted ones through them.
import type { SimulatedCurves, Trial } from '../contract/result.ts';
import { unitText } from '../model/units.ts';
import { MUTED_STYLE } from './palette.ts';
import { withBars } from './term-plots.ts';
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

export const AXIS_LABELS = { T: 'T (K)', B: 'B (T)', levels: 'state' };
export const AXIS_NAMES = { T: 'temperature', B: 'field', levels: 'state' };

/** One model's curves at the points of the data. */
export interface FittedCurves extends Pick<Trial, 'blocks' | 'directions'> {
  /** Of its energies. */
  unit: string | null;
  /** It tells this model from the others in one plot. */
  name?: string;
}

export type TitledCurves = Curves & { title: string };

export function curvesOfRun({
  result,
  data,
  setup: { model },
}: Pick<RunDetail, 'result' | 'data' | 'setup'>): FittedCurves {
  return {
    blocks: result?.blocks ?? [],
    directions: data.blocks?.map(({ conditions }) => conditions.direction ?? 'powder') ?? [],
    unit: model.kind === 'file' ? spinModelOf(model).unit : null,
  };
}

/** One plot for each quantity against each axis. The residuals are the measured values less the fitted ones. */
export function fittedCurvePlots(
  fits: readonly FittedCurves[],
  shown: 'data' | 'residuals' | 'model' = 'data',
): TitledCurves[] {
  const stretches = fits.flatMap(({ blocks, directions }, fit) =>
    blocks
      .flatMap(({ curve }, b) => (curve ? stretchesOf(curve, directions[b]) : []))
      .map((stretch) => ({ ...stretch, fit })),
  );
  const panels = Map.groupBy(stretches, ({ curve, axis }) => `${curve.quantity} ${axis}`);
  return [...panels.values()].map((members) => {
    const [{ curve, axis }] = members;
    const { symbol, unit } = QUANTITY_LABELS[curve.quantity];
    const shownUnit = unit || unitText(fits[0].unit);
    const byFit = [...Map.groupBy(members, ({ fit }) => fit)];
    return {
      kind: 'curves',
      title: `${shown === 'residuals' ? 'Residuals of ' : ''}${symbol} against ${AXIS_NAMES[axis]}`,
      x: { label: AXIS_LABELS[axis], whole: axis === 'levels' },
      y: {
        label: `${shown === 'residuals' ? 'Δ' : ''}${symbol}${shownUnit ? ` (${shownUnit})` : ''}`,
      },
      series:
        fits.length === 1
          ? members.flatMap((stretch, style) => bySweep(stretch, style, shown))
          : [
              ...(shown === 'data' ? measuredOnce(members) : []),
              ...byFit.flatMap(([fit, its]) =>
                its.map((stretch, k) => ({
                  ...(shown === 'residuals'
                    ? measuredSeries(stretch, true)
                    : fittedSeries(stretch)),
                  ...{
                    label: fits[fit].name ?? '',
                    style: fit,
                    isDashed: true,
                    isCompanion: k > 0,
                  },
                })),
              ),
            ],
    };
  });
}

/** With one model, each sweep has its own colour. */
function bySweep(stretch: Stretch, style: number, shown: 'data' | 'residuals' | 'model'): Series[] {
  const { label } = stretch;
  if (shown === 'model') return [{ ...fittedSeries(stretch), label, style }];
  const measured = { ...measuredSeries(stretch, shown === 'residuals'), label, style };
  if (shown === 'residuals') return [measured];
  return [
    measured,
    { ...fittedSeries(stretch), label: `${label}, fitted`, style, isCompanion: true },
  ];
}

/** With several models the colours are theirs, and data that they share are drawn once, in grey. */
function measuredOnce(stretches: readonly Stretch[]): Series[] {
  const distinct = new Map(
    stretches
      .map((stretch) => measuredSeries(stretch, false))
      .map((series) => [String(series.y), series]),
  );
  return [...distinct.values()].map((series, k) => ({
    ...series,
    label: 'measured',
    style: MUTED_STYLE,
    isCompanion: k > 0,
  }));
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

type Points = Omit<Series, 'label' | 'style'>;

function measuredSeries({ curve, axis, points }: Stretch, lessFitted: boolean): Points {
  const { values, fitted, errors } = curve;
  return {
    x: points.map((k) => (curve[axis] as number[])[k]),
    ...withBars(
      points.map((k) => values[k] - (lessFitted ? fitted[k] : 0)),
      points.map((k) => errors?.[k] ?? null),
    ),
    mark: 'dots',
  };
}

function fittedSeries({ curve, axis, points }: Stretch): Points {
  return {
    x: points.map((k) => (curve[axis] as number[])[k]),
    y: points.map((k) => curve.fitted[k]),
    mark: curve.levels ? 'rings' : 'curve',
  };
}

/** The levels against field, measured from the ground state in zero field. */
export function zeemanPlot({ curves, unit }: SimulatedCurves): Curves {
  const [{ levels = [], groundEnergy: origin = 0 }] = curves;
  return {
    kind: 'curves',
    x: { label: AXIS_LABELS.B },
    y: { label: `energy${unit ? ` (${unitText(unit)})` : ''}` },
    series: levels.map((_, n) => ({
      label: '',
      x: curves.map(({ B }) => B),
      y: curves.map((curve) => (curve.levels?.[n] ?? NaN) + (curve.groundEnergy ?? NaN) - origin),
      nameOf: (k) => `State ${n}, at ${significant(curves[k].B, 3)} T`,
      mark: 'curve',
      style: 0,
    })),
  };
}
