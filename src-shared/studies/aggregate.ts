import { quantileSorted } from 'simple-statistics';
import { isSuccess } from '../runs/status.ts';
import { AXES, MEASURES } from '../contract/study.ts';
import type { Axis, Measure, StudyPoint, StudyRow } from '../contract/study.ts';
import { significant } from '../display.ts';
import { writeCsv } from '../formats/write-csv.ts';
import { describePoint } from './expand.ts';

export const MEASURE_LABELS: Record<Measure, string> = {
  iterations: 'iterations',
  evaluations: 'evaluations',
  seconds: 'time of the fit (s)',
  totalSeconds: 'total time (s)',
  residual: 'residual',
  loss: 'loss',
  entropy: 'entropy (nats)',
  muError: 'max |μ − true μ|',
  errorBar: 'largest error of μ',
};

export type AxisValue = NonNullable<StudyPoint[Axis]>;

/** The median and quartiles over the runs that succeeded, and how many did not. */
export interface Cell {
  median: number | null;
  low: number | null;
  high: number | null;
  runs: number;
  unsuccessful: number;
}

export interface Pivot {
  /** The values of the x axis; null for runs that it does not apply to. */
  columns: (AxisValue | null)[];
  series: { label: string; cells: Cell[] }[];
}

/** The axes that take more than one value. */
export function sweptAxes(rows: readonly StudyRow[]): Axis[] {
  return AXES.filter((axis) => new Set(rows.map(({ point }) => point[axis])).size > 1);
}

/** A first view: a numeric axis across, seeds pooled, and a series for everything else. */
export function defaultView(rows: readonly StudyRow[]): { x: Axis; by: Axis[] } {
  const swept = sweptAxes(rows);
  const unpooled = swept.filter((axis) => axis !== 'seed' && axis !== 'shotSeed');
  const numeric = unpooled.find((axis) =>
    rows.some(({ point }) => typeof point[axis] === 'number'),
  );
  const x = numeric ?? unpooled.at(0) ?? swept.at(0) ?? 'solver';
  return { x, by: unpooled.filter((axis) => axis !== x) };
}

/** One measure against `x`, a series for each combination of `by`; other axes are pooled. */
export function pivot(
  rows: readonly StudyRow[],
  measure: Measure,
  x: Axis,
  by: readonly Axis[],
): Pivot {
  const columns = [...new Set(rows.map(({ point }) => point[x] ?? null))];
  if (columns.every((value) => typeof value === 'number')) columns.sort((a, b) => a - b);
  const groups = Map.groupBy(rows, ({ point }) =>
    describePoint(Object.fromEntries(by.map((axis) => [axis, point[axis]]))),
  );
  const series = [...groups].map(([label, members]) => {
    const byColumn = Map.groupBy(members, ({ point }) => point[x] ?? null);
    return {
      label: label || 'all runs',
      cells: columns.map((value) => cell(byColumn.get(value) ?? [], measure)),
    };
  });
  return { columns, series };
}

function cell(rows: readonly StudyRow[], measure: Measure): Cell {
  const ended = rows.filter(({ status }) => status !== 'queued' && status !== 'running');
  // Where `auto` stood in, the figures are not the swept solver's.
  const good = ended.filter(
    ({ status, solver, point }) => isSuccess(status) && solver === (point.solver ?? solver),
  );
  const values = good.flatMap((row) => row[measure] ?? []).sort((a, b) => a - b);
  const at = (share: number): number | null =>
    values.length > 0 ? quantileSorted(values, share) : null;
  return {
    median: at(0.5),
    low: at(0.25),
    high: at(0.75),
    runs: values.length,
    unsuccessful: ended.length - good.length,
  };
}

export function pivotCsv({ columns, series }: Pivot, measure: Measure, x: Axis): string {
  return writeCsv(
    ['series', x, `${measure}_median`, `${measure}_q25`, `${measure}_q75`, 'runs', 'unsuccessful'],
    series.flatMap(({ label, cells }) =>
      cells.map(({ median, low, high, runs, unsuccessful }, k) => [
        label,
        columns[k],
        median,
        low,
        high,
        runs,
        unsuccessful,
      ]),
    ),
  );
}

/** One line a run. */
export function studyRowsCsv(rows: readonly StudyRow[]): string {
  const axes = AXES.filter((axis) => rows.some(({ point }) => point[axis] !== undefined));
  return writeCsv(
    ['run', ...axes, 'status', 'solver_used', ...MEASURES],
    rows.map((row) => [
      row.id,
      ...axes.map((axis) => row.point[axis] ?? null),
      row.status,
      row.solver,
      ...MEASURES.map((own) => row[own]),
    ]),
  );
}

export function cellText({ median, low, high, runs, unsuccessful }: Cell): string {
  const band = runs > 1 ? ` [${significant(low ?? 0)}, ${significant(high ?? 0)}]` : '';
  return (
    (median === null ? '–' : significant(median, 5) + band) +
    (unsuccessful > 0 ? ` (${unsuccessful} unsuccessful)` : '')
  );
}

export function valueText(value: AxisValue | null): string {
  return typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value ?? '–');
}
