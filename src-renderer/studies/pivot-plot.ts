import type { Axis } from '../../src-shared/contract/study.ts';
import { hasErrorBars, valueText } from '../../src-shared/studies/aggregate.ts';
import type { Pivot } from '../../src-shared/studies/aggregate.ts';
import { axisLabel } from '../../src-shared/studies/axes.ts';
import { measureLabel } from '../../src-shared/studies/measures.ts';
import type { Shown } from '../../src-shared/studies/measures.ts';
import { positions } from '../charts/plot.ts';
import type { Curves, Series } from '../charts/plot.ts';
import { withBars } from '../charts/term-plots.ts';

/** Positive values that span more than this ratio get a log axis. */
const WIDE = 30;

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
        ? { log: spansDecades(numbers), whole: numbers.every(Number.isInteger) }
        : { names: { plain, shown: (k: number) => plain[k] } }),
    },
    y: {
      label: measureLabel(shown),
      log:
        ['residual', 'loss', 'muError', 'errorBar'].includes(shown.measure) ||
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
          ...spread,
          mark: numbers && !withErrors ? 'line-dots' : 'dots',
          style,
        };
      }),
      ...(['rejected', 'regularized'] as const).flatMap((mark, k): Series[] => {
        // One run in twenty of a right model is rejected, so a point is marked where most are.
        const marked = columns.flatMap((_, c) =>
          series.flatMap(({ cells }) =>
            2 * cells[c][mark] > cells[c].runs ? [[at[c], cells[c].median]] : [],
          ),
        );
        const label = mark === 'rejected' ? 'model rejected' : mark;
        return marked.length > 0
          ? [
              {
                label,
                x: marked.map(([own]) => own ?? 0),
                y: marked.map(([, own]) => own),
                mark: 'rings',
                style: 6 - 2 * k,
              },
            ]
          : [];
      }),
    ],
  };
}
