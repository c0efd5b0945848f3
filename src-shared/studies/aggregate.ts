import { least } from 'd3-array';
import { quantileSorted } from 'simple-statistics';
import type { Setup } from '../contract/experiment.ts';
import { quantityText } from '../runs/quantity-text.ts';
import { isSuccess } from '../runs/status.ts';
import { ESTIMATES, MEASURES } from '../contract/study.ts';
import type { Axis, Measure, StudyPoint, StudyRow } from '../contract/study.ts';
import { significant } from '../display.ts';
import { writeCsv } from '../write-csv.ts';
import { goodnessCells, verdictLabel, verdictOf } from '../runs/verdict.ts';
import { axesOf, describePoint, isSeed } from './axes.ts';
import { DIRECT_TWINS, measureOf } from './measures.ts';
import type { Shown } from './measures.ts';

export type AxisValue = NonNullable<StudyPoint[Axis]>;

/** The median and quartiles over the runs that succeeded, and how many did not. */
export interface Cell {
  median: number | null;
  low: number | null;
  high: number | null;
  /** Where there is one run: its standard error. */
  error: number | null;
  runs: number;
  unsuccessful: number;
  /** Of the runs that succeeded. */
  rejected: number;
  regularized: number;
  /** The run nearest to the median, or else any. */
  run: number | null;
}

export interface Pivot {
  /** The values of the x axis; null for runs that it does not apply to. */
  columns: (AxisValue | null)[];
  series: { label: string; cells: Cell[] }[];
}

/** The axes that take more than one value. */
export function sweptAxes(rows: readonly StudyRow[]): Axis[] {
  return axesOf(rows.map(({ point }) => point)).filter(
    (axis) => new Set(rows.map(({ point }) => point[axis])).size > 1,
  );
}

/** A first view: a numeric axis across, seeds pooled, and a series for everything else. */
export function defaultView(rows: readonly StudyRow[]): { x: Axis; by: Axis[] } {
  const swept = sweptAxes(rows);
  const unpooled = swept.filter((axis) => !isSeed(axis));
  const numeric = unpooled.find((axis) =>
    rows.some(({ point }) => typeof point[axis] === 'number'),
  );
  const x = numeric ?? unpooled.at(0) ?? swept.at(0) ?? 'solver';
  return { x, by: seriesAxes(rows, x) };
}

/** Those that get a series each: all but seeds, and any that x decides, as a paired list is. */
export function seriesAxes(rows: readonly StudyRow[], x: Axis): Axis[] {
  const columns = [...Map.groupBy(rows, ({ point }) => point[x]).values()];
  return sweptAxes(rows).filter(
    (axis) =>
      !isSeed(axis) &&
      columns.some((own) => own.some(({ point }) => point[axis] !== own[0].point[axis])),
  );
}

/** What a study most likely asks about. */
export function defaultMeasure({ thermometry, quantities }: Setup): Measure {
  return thermometry ? 'measuredBeta' : quantities ? 'entropy' : 'iterations';
}

/** Whether each cell is one run with an error, and not the spread of several. */
export function hasErrorBars({ series }: Pivot): boolean {
  const cells = series.flatMap((own) => own.cells);
  return cells.every(({ runs }) => runs <= 1) && cells.some(({ error }) => error !== null);
}

/** One measure against `x`, a series for each combination of `by`; other axes are pooled. */
export function pivot(
  rows: readonly StudyRow[],
  asked: Measure | Shown,
  x: Axis,
  by: readonly Axis[],
): Pivot {
  const shown = typeof asked === 'string' ? { measure: asked } : asked;
  const columns = [...new Set(rows.map(({ point }) => point[x] ?? null))];
  if (columns.every((value) => typeof value === 'number')) columns.sort((a, b) => a - b);
  const groups = Map.groupBy(rows, ({ point }) =>
    describePoint(Object.fromEntries(by.map((axis) => [axis, point[axis]])) as StudyPoint),
  );
  const twin = DIRECT_TWINS[shown.measure];
  const hasTwin = twin && rows.some((row) => measureOf(row, { measure: twin }));
  const series = [...groups].flatMap(([label, members]) => {
    const byColumn = Map.groupBy(members, ({ point }) => point[x] ?? null);
    const cells = (measure: Measure): Cell[] =>
      columns.map((value) => cell(byColumn.get(value) ?? [], { ...shown, measure }));
    if (!hasTwin) return [{ label: label || 'all runs', cells: cells(shown.measure) }];
    return [
      { label: label || 'fit', cells: cells(shown.measure) },
      {
        label: `${label}${label && ', '}no model`,
        cells: cells(twin).map((own) => ({ ...own, rejected: 0, regularized: 0 })),
      },
    ];
  });
  return { columns, series };
}

function cell(rows: readonly StudyRow[], shown: Shown): Cell {
  const ended = rows.filter(({ status }) => status !== 'queued' && status !== 'running');
  // Where `auto` stood in, the figures are not the swept solver's.
  const good = ended.filter(
    ({ status, solver, point }) => isSuccess(status) && solver === (point.solver ?? solver),
  );
  const found = good.flatMap((row) => measureOf(row, shown) ?? []);
  const values = found.map(({ value }) => value).sort((a, b) => a - b);
  const at = (share: number): number | null =>
    values.length > 0 ? quantileSorted(values, share) : null;
  const typical = least(good, (row) =>
    Math.abs((measureOf(row, shown)?.value ?? Infinity) - (at(0.5) ?? 0)),
  );
  return {
    run: (typical ?? rows.at(0))?.id ?? null,
    median: at(0.5),
    low: at(0.25),
    high: at(0.75),
    runs: values.length,
    error: found.length === 1 ? found[0].error : null,
    unsuccessful: ended.length - good.length,
    rejected: good.filter(({ goodness }) => verdictOf(goodness) === 'rejected').length,
    regularized: good.filter(({ status }) => status === 'regularized').length,
  };
}

export function pivotCsv({ columns, series }: Pivot, measure: Measure, x: Axis): string {
  return writeCsv(
    [
      'series',
      x,
      `${measure}_median`,
      `${measure}_q25`,
      `${measure}_q75`,
      'runs',
      'unsuccessful',
      `${measure}_error`,
      'rejected',
      'regularized',
    ],
    series.flatMap(({ label, cells }) =>
      cells.map(({ median, low, high, runs, unsuccessful, error, rejected, regularized }, k) => [
        label,
        columns[k],
        median,
        low,
        high,
        runs,
        unsuccessful,
        error,
        rejected,
        regularized,
      ]),
    ),
  );
}

/** One line a run. */
export function studyRowsCsv(rows: readonly StudyRow[]): string {
  const axes = axesOf(rows.map(({ point }) => point));
  const estimates = ESTIMATES.filter((name) => rows.some((row) => row.estimates[name]));
  // The first `entropy` is the whole fit's own, as released; an estimate may be a subsystem's, or less its bias.
  const headers = estimates.flatMap((name) => [
    name === 'entropy' ? 'entropy_estimate' : name,
    `${name}_error`,
  ]);
  // Columns that came later stand last.
  const released = MEASURES.filter((own) => own !== 'rmsError');
  return writeCsv(
    [
      'run',
      ...axes,
      'status',
      'solver_used',
      ...released,
      'verdict',
      'chi2',
      'dof',
      'p',
      ...headers,
      'rmsError',
    ],
    rows.map((row) => [
      row.id,
      ...axes.map((axis) => row.point[axis] ?? null),
      row.status,
      row.solver,
      ...released.map((own) => row[own]),
      verdictLabel(row),
      ...goodnessCells(row.goodness),
      ...estimates.flatMap((name) => [
        row.estimates[name]?.value ?? null,
        row.estimates[name]?.error ?? null,
      ]),
      row.rmsError,
    ]),
  );
}

export function cellText({ median, low, high, runs, error, ...counts }: Cell): string {
  // The median of a few runs is no surer than this, unless it is a large count.
  const digits = runs > 1 && Math.abs(median ?? 0) < 100 ? 3 : 5;
  const band =
    runs > 1 ? ` [${significant(low ?? 0, digits)}, ${significant(high ?? 0, digits)}]` : '';
  const marks = (['unsuccessful', 'rejected', 'regularized'] as const).flatMap((mark) => {
    if (!counts[mark]) return [];
    return runs > 1 || mark === 'unsuccessful' ? `${counts[mark]} ${mark}` : mark;
  });
  return (
    (median === null ? '–' : quantityText({ value: median, error }, digits) + band) +
    (marks.length > 0 ? ` (${marks.join(', ')})` : '')
  );
}

export function valueText(value: AxisValue | null): string {
  return typeof value === 'boolean' ? (value ? 'on' : 'off') : String(value ?? '–');
}
