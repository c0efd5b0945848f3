import { writeCsv } from '../write-csv.ts';
import type { Sites } from '../physics/sites.ts';
import type { Picture } from './lattice-picture.ts';

export interface Axis {
  label: string;
  log?: boolean;
  /** Where the data are not to decide. */
  min?: number;
  max?: number;
  /** Only whole numbers are marked. */
  whole?: boolean;
  /** The label of each whole position, and its plain form for a CSV file. */
  names?: {
    shown(k: number): string;
    plain: readonly string[];
    /** Where most names have no room, the ticks count from 0 instead. */
    orNumbers?: boolean;
  };
}

export interface Series {
  label: string;
  /** Ascending. */
  x: ArrayLike<number>;
  y: ArrayLike<number | null>;
  /** Error bars on dots, or a band round a line. */
  low?: ArrayLike<number | null>;
  high?: ArrayLike<number | null>;
  /** A `curve` is a plain line with no markers, and a `guide` is a dashed one for reference. */
  mark: 'line' | 'line-dots' | 'curve' | 'dots' | 'rings' | 'guide';
  /** It shares the legend entry of the series before it, as a fit does with its data. */
  isCompanion?: boolean;
  hidden?: boolean;
  /** Picks the colour, the dash and the marker. */
  style: number;
  /** Gives a `curve` the dash of its style. */
  isDashed?: boolean;
  /** Moves it sideways, so that it hides no other. */
  dodge?: number;
  /** What each point is, and those whose names are written beside them. */
  nameOf?(k: number): string;
  labelled?: readonly number[];
  /** The run that each point leads to. */
  runs?: readonly (number | null)[];
}

export interface Curves {
  kind: 'curves';
  x: Axis;
  y: Axis;
  series: Series[];
  /** A range of x. What lies outside it is veiled. */
  chosen?: readonly [from: number, to: number];
}

export interface Heatmap {
  kind: 'heatmap';
  label: string;
  names: NonNullable<Axis['names']>;
  /** Null is drawn grey. */
  values: readonly (readonly (number | null)[])[];
  /** Of both axes. */
  axisLabel?: string;
  labelled?: readonly { row: number; column: number; text: string }[];
}

/** Values on the sites and bonds of one picture. The panels share their view and their colours. */
export interface LatticePlot {
  kind: 'lattice';
  label: string;
  picture: Picture;
  /** Of a subsystem's qubits. */
  names?: Sites;
  panels: { title: string; values: ReadonlyMap<string, number> }[];
}

/** What a chart shows, apart from how. The screen and every export come from it. */
export type Plot = (Curves | Heatmap | LatticePlot) & { title?: string };

/** Hides the series that have these labels, and their companions. */
export function withHidden(plot: Plot, labels: readonly string[]): Plot {
  if (plot.kind !== 'curves' || labels.length === 0) return plot;
  let hidden = false;
  const series = plot.series.map((line) => {
    if (!line.isCompanion) hidden = labels.includes(line.label);
    return { ...line, hidden };
  });
  return { ...plot, series };
}

export function positions(count: number): number[] {
  return Array.from({ length: count }, (_, k) => k);
}

/** Every point, at full precision, however few are drawn. */
export function plotCsv(plot: Plot): string {
  if (plot.kind === 'heatmap') {
    return writeCsv(
      [plot.label, ...plot.names.plain],
      plot.values.map((row, i) => [plot.names.plain[i], ...row]),
    );
  }
  if (plot.kind === 'lattice')
    return writeCsv(
      ['sites', ...plot.panels.map(({ title }) => title || plot.label)],
      plot.picture.parts
        .filter(({ key }) => plot.panels.some(({ values }) => values.has(key)))
        .map(({ key, sites }) => [
          sites.map((site) => plot.names?.[site] ?? site).join(' '),
          ...plot.panels.map(({ values }) => values.get(key) ?? null),
        ]),
    );
  const ranged = plot.series.some(({ low }) => low);
  return writeCsv(
    ['series', plot.x.label, plot.y.label, ...(ranged ? ['low', 'high'] : [])],
    plot.series.flatMap(({ label, x, y, low, high }) =>
      Array.from(x, (at, k) => [
        label,
        plot.x.names?.plain[at] ?? at,
        y[k],
        ...(ranged ? [low?.[k] ?? null, high?.[k] ?? null] : []),
      ]),
    ),
  );
}
