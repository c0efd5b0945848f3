import type { Axis, Measure } from '../../src-shared/contract/study.ts';
import { MEASURE_LABELS, valueText } from '../../src-shared/studies/aggregate.ts';
import type { Pivot } from '../../src-shared/studies/aggregate.ts';
import { AXIS_LABELS } from '../../src-shared/studies/expand.ts';
import { positions } from '../charts/plot.ts';
import type { Curves } from '../charts/plot.ts';

/** Positive values that span more than this ratio get a log axis. */
const WIDE = 30;

function spansDecades(values: readonly number[]): boolean {
  return Math.min(...values) > 0 && Math.max(...values) > WIDE * Math.min(...values);
}

export function pivotPlot({ columns, series }: Pivot, measure: Measure, x: Axis): Curves {
  const numbers = columns.every((value) => typeof value === 'number') ? columns : null;
  const plain = columns.map(valueText);
  const medians = series.flatMap(({ cells }) => cells.flatMap(({ median }) => median ?? []));
  return {
    kind: 'curves',
    x: {
      label: AXIS_LABELS[x],
      ...(numbers
        ? { log: spansDecades(numbers), whole: numbers.every(Number.isInteger) }
        : { names: { plain, shown: (k: number) => plain[k] } }),
    },
    y: {
      label: MEASURE_LABELS[measure],
      log: ['residual', 'loss', 'muError', 'errorBar'].includes(measure) || spansDecades(medians),
    },
    series: series.map(({ label, cells }, style) => ({
      label,
      x: numbers ?? positions(columns.length),
      y: cells.map(({ median }) => median),
      low: cells.map(({ low }) => low),
      high: cells.map(({ high }) => high),
      mark: numbers ? 'line-dots' : 'dots',
      style,
    })),
  };
}
