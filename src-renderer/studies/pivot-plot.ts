import type { Axis, Measure } from '../../src-shared/contract/study.ts';
import { positions, type Curves, type Series } from '../../src-shared/figures/plot.ts';
import { withBars } from '../../src-shared/figures/term-plots.ts';
import { hasErrorBars, valueText, type Cell } from '../../src-shared/studies/aggregate.ts';
import type { Pivot } from '../../src-shared/studies/aggregate.ts';
import { axisLabel } from '../../src-shared/studies/axes.ts';
import { measureLabel } from '../../src-shared/studies/measures.ts';
import type { Shown } from '../../src-shared/studies/measures.ts';

/** Positive values that span more than this ratio get a log axis. */
const WIDE = 30;

const ERRORS: Measure[] = ['muError', 'rmsError', 'errorBar'];

function spansDecades(values: readonly number[]): boolean {
  return Math.min(...values) > 0 && Math.max(...values) > WIDE * Math.min(...values);
}

export function pivotPlot(table: Pivot, shown: Shown, x: Axis): Curves {
  const { columns, series } = table;
  const numbers = columns.every((value) => typeof value === 'number') ? columns : null;
  const plain = columns.map(valueText);
  const withErrors = hasErrorBars(table);
  const at = numbers ?? positions(columns.length);
  const medians = series.flatMap(({ cells }) => cells.flatMap(({ median }) => median ?? []));
  return {
    kind: 'curves',
    x: {
      label: axisLabel(x),
      ...(numbers
        ? { log: x === 'shots' || spansDecades(numbers), whole: numbers.every(Number.isInteger) }
        : { names: { plain, shown: (k: number) => plain[k] } }),
    },
    y: {
      label: measureLabel(shown),
      log:
        ['residual', 'loss', ...ERRORS].includes(shown.measure) ||
        (!withErrors && spansDecades(medians)),
    },
    series: [
      ...series.map(({ label, cells }, style): Series => {
        const y = cells.map(({ median }) => median);
        const spread = withErrors
          ? withBars(
              y,
              cells.map(({ error }) => error),
            )
          : { y, low: cells.map(({ low }) => low), high: cells.map(({ high }) => high) };
        return {
          label,
          x: at,
          runs: cells.map(({ run }) => run),

          ...spread,
          mark: numbers && !withErrors ? 'line-dots' : 'dots',
          style,
        };
      }),
      ...(x === 'shots' && numbers && ERRORS.includes(shown.measure)
        ? shotNoiseGuide(numbers, series[0]?.cells ?? [])
        : []),
      ...(['rejected', 'regularized'] as const).flatMap((mark, k): Series[] => {
        // One run in twenty of a right model is rejected, so a point is marked where most are.
        const marked = columns.flatMap((_, c) =>
          series.flatMap(({ cells }) =>
            2 * cells[c][mark] > cells[c].runs ? [[at[c], cells[c].median, cells[c].run]] : [],
          ),
        );
        const label = mark === 'rejected' ? 'model rejected' : mark;
        return marked.length > 0
          ? [
              {
                label,
                x: marked.map(([own]) => own ?? 0),
                y: marked.map(([, own]) => own),
                runs: marked.map(([, , run]) => run),
                mark: 'rings',
                style: k === 0 ? 6 : 4,
              },
            ]
          : [];
      }),
    ],
  };
}

/** Through the point with the most shots, where that law holds best. */
function shotNoiseGuide(shots: readonly number[], cells: readonly Cell[]): Series[] {
  const last = cells.findLastIndex(({ median }) => median);
  const y = shots.map((count) => (cells[last]?.median ?? 0) * Math.sqrt(shots[last] / count));
  return last < 0 || shots.length < 2
    ? []
    : [{ label: '1/√N', x: shots, y, mark: 'guide', style: 0 }];
}
