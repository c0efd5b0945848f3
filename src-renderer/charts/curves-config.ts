import type { ChartConfiguration, ChartDataset, LegendItem, TooltipItem } from 'chart.js';
import { significant } from '../../src-shared/display.ts';
import { lineStyle } from './palette.ts';
import type { Palette } from './palette.ts';
import type { Curves, Series } from './plot.ts';
import { fromDrawn, scaleOptions, toDrawn } from './scale.ts';
import type { Range } from './scale.ts';
import { sample, thin } from './thin.ts';

/** The part in sight after a zoom, in drawn units. */
export interface Viewport {
  x: Range;
  y: Range;
}

interface Dot {
  x: number;
  y: number;
  yMin?: number;
  yMax?: number;
  /** The true value, for the tooltip. */
  value: number;
}

type Dataset = ChartDataset<'scatter', Dot[]>;

/** Points of one series that are drawn; zooming in brings out the rest. */
const ON_SCREEN = 500;
const BELOW_AXIS = 'zero or negative';

export function curvesConfig(
  plot: Curves,
  palette: Palette,
  viewport: Viewport | null,
  maxPoints = ON_SCREEN,
): ChartConfiguration<'scatter', Dot[]> {
  const span = (viewport?.x.map((drawn) => fromDrawn(plot.x, drawn)) ?? [
    -Infinity,
    Infinity,
  ]) as Range;
  const drawn = plot.series.map((own) => {
    const { kept, stride } = isLine(own)
      ? { kept: thin(own.x, own.y, span, maxPoints / 2, plot.x.log), stride: 1 }
      : sample(own.x, span, maxPoints);
    return {
      series: stride > 1 ? { ...own, label: `${own.label} (1 in ${stride})` } : own,
      dots: dotsOf(plot, own, kept),
    };
  });
  const datasets = drawn.flatMap(({ series, dots }) => datasetsOf(series, dots, palette));
  if (plot.y.log) datasets.push(...belowAxis(drawn, palette, viewport));
  return {
    type: 'scatter',
    data: { datasets },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { right: 8, top: 4 } },
      interaction: { mode: 'nearest', intersect: false },
      scales: {
        x: scaleOptions(plot.x, viewport?.x, palette, true),
        y: scaleOptions(plot.y, viewport?.y, palette),
      },
      plugins: {
        legend: {
          align: 'end',
          onClick: () => {},
          labels: {
            usePointStyle: true,
            pointStyleWidth: plot.series.some(isLine) ? 24 : undefined,
            boxHeight: 6,
            generateLabels: () => legend(datasets, palette),
          },
        },
        tooltip: {
          displayColors: false,
          filter: ({ dataset }) => dataset.label !== '',
          callbacks: { title: () => '', label: (item) => tooltip(plot, item) },
        },
      },
    },
  };
}

const isLine = ({ mark }: Series): boolean => mark !== 'dots' && mark !== 'rings';

/** What a log axis cannot show gets a y of NaN, which breaks the line. */
function dotsOf(plot: Curves, { x, y, low, high }: Series, kept: readonly number[]): Dot[] {
  const height = (value: number | null | undefined): number =>
    plot.y.log && !(Number(value) > 0) ? NaN : toDrawn(plot.y, value ?? NaN);
  return kept.flatMap((k) => {
    const [at, value] = [toDrawn(plot.x, x[k]), y[k]];
    if (value === null || !Number.isFinite(at)) return [];
    return [
      {
        x: at,
        y: height(value),
        value,
        ...(low && { yMin: height(low[k] ?? value), yMax: height(high?.[k] ?? value) }),
      },
    ];
  });
}

function datasetsOf(series: Series, dots: Dot[], palette: Palette): Dataset[] {
  const { colour, dash } = lineStyle(palette, series.style);
  const common = { label: series.label, data: dots, borderColor: colour, backgroundColor: colour };
  if (!isLine(series)) {
    const radius = dots.length > 300 ? 1.5 : dots.length > 60 ? 2.2 : 3;
    const look =
      series.mark === 'rings' ? { backgroundColor: 'transparent', radius: radius + 2 } : { radius };
    const bars = series.low && {
      type: 'scatterWithErrorBars',
      errorBarColor: colour,
      errorBarWhiskerColor: colour,
      errorBarWhiskerSize: 2 * radius,
      errorBarLineWidth: 1.2,
    };
    return [{ ...common, ...look, ...bars, borderWidth: 1.2 } as Dataset];
  }
  const guide = series.mark === 'guide';
  const line: Dataset = {
    ...common,
    showLine: true,
    borderWidth: guide ? 1 : 1.8,
    borderDash: guide ? [4, 4] : dash,
    pointRadius: 0,
    pointStyle: 'line',
    pointHoverRadius: 0,
    ...(guide && { borderColor: palette.text }),
  };
  const edge = (field: 'yMin' | 'yMax'): Dataset => ({
    label: '',
    data: dots.map((dot) => ({ x: dot.x, y: dot[field] ?? NaN, value: dot.value })),
    showLine: true,
    borderWidth: 0,
    pointRadius: 0,
    pointHoverRadius: 0,
  });
  const marked = series.mark === 'line-dots' || (!guide && series.x.length <= 40);
  return [
    line,
    ...(marked ? [{ ...common, label: '', pointRadius: 2.2 }] : []),
    ...(series.low
      ? [edge('yMin'), { ...edge('yMax'), fill: '-1', backgroundColor: `${colour}2e` }]
      : []),
  ];
}

/** Triangles along the foot of a log axis, so that such values are seen and not silently dropped. */
function belowAxis(
  drawn: { series: Series; dots: Dot[] }[],
  palette: Palette,
  viewport: Viewport | null,
): Dataset[] {
  const heights = drawn.flatMap(({ dots }) => dots.map(({ y }) => y)).filter(Number.isFinite);
  const foot =
    viewport?.y[0] ??
    Math.floor(heights.reduce((least, y) => Math.min(least, y), heights[0] ?? 0)) - 1;
  return drawn
    .map(({ series, dots }) => ({
      series,
      data: dots.filter(({ y }) => Number.isNaN(y)).map((dot) => ({ ...dot, y: foot })),
    }))
    .filter(({ data }) => data.length > 0)
    .map(({ series, data }, k) => ({
      label: k === 0 ? BELOW_AXIS : '',
      data,
      pointStyle: 'triangle',
      pointRotation: 180,
      radius: 5,
      backgroundColor: 'transparent',
      borderColor: lineStyle(palette, series.style).colour,
      borderWidth: 1.4,
    }));
}

/** Chart.js would show a line's point style without its dash. */
function legend(datasets: readonly Dataset[], palette: Palette): LegendItem[] {
  return datasets.flatMap((own, datasetIndex) => {
    const look = {
      fillStyle: own.backgroundColor,
      strokeStyle: own.borderColor,
      lineWidth: own.borderWidth,
      lineDash: own.borderDash ?? [],
    };
    const key = { pointStyle: own.pointStyle ?? 'circle', rotation: own.pointRotation };
    return own.label
      ? [{ text: own.label, fontColor: palette.text, datasetIndex, ...look, ...key } as LegendItem]
      : [];
  });
}

function tooltip(plot: Curves, { raw, dataset }: TooltipItem<'scatter'>): string {
  const { x, value } = raw as Dot;
  const where = plot.x.names
    ? plot.x.names.shown(x)
    : `${plot.x.label} ${significant(fromDrawn(plot.x, x), 6)}`;
  return `${dataset.label}, ${where}: ${significant(value, 6)}`;
}
