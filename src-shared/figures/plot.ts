import { writeCsv } from '../../src-shared/formats/write-csv.ts';

export interface Axis {
  label: string;
  log?: boolean;
  /** Only whole numbers are marked. */
  whole?: boolean;
  /** The label of each whole position, and its plain form for a CSV file. */
  names?: { shown(k: number): string; plain: readonly string[] };
}

export interface Series {
  label: string;
  /** Ascending. */
  x: ArrayLike<number>;
  y: ArrayLike<number | null>;
  /** Error bars on dots, or a band round a line. */
  low?: ArrayLike<number | null>;
  high?: ArrayLike<number | null>;
  mark: 'line' | 'line-dots' | 'dots' | 'rings' | 'guide';
  /** Picks the colour and the dash. */
  style: number;
}

export interface Curves {
  kind: 'curves';
  x: Axis;
  y: Axis;
  series: Series[];
}

export interface Heatmap {
  kind: 'heatmap';
  label: string;
  names: NonNullable<Axis['names']>;
  values: readonly (readonly number[])[];
}

/** What a chart shows, apart from how. The screen, the PNG and the CSV all come from it. */
export type Plot = Curves | Heatmap;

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
