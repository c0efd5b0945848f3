// Chart.js draws every plot, on a screen and on paper alike.

import {
  Chart,
  type ChartConfiguration,
  type ChartItem,
  type ChartOptions,
  Filler,
  Legend as LegendPlugin,
  LinearScale,
  LineController,
  LineElement,
  PointElement,
  ScatterController,
  Title,
} from 'chart.js';
import { merge } from 'chart.js/helpers';
import { PointWithErrorBar, ScatterWithErrorBarsController } from 'chartjs-chart-error-bars';
import type { Place } from '../../physics/lattice.ts';
import type { Plot } from '../plot.ts';
import { squeezed } from '../rich-text.ts';
import { curvesFigure } from './curves.ts';
import type { Figure, Pen, Pointed, Span, Style, Viewport } from './figure.ts';
import { heatmapFigure } from './heatmap.ts';
import { latticeFigure } from './lattice.ts';
import { Legend } from './legend.ts';

Chart.register(
  ...[LinearScale, LineController, LineElement, ScatterController, PointElement],
  ...[ScatterWithErrorBarsController, PointWithErrorBar, Filler, LegendPlugin, Title],
);

/** The gap that Chart.js leaves under a legend, in pixels. */
const LEGEND_GAP = 10;

const FIXED_OPTIONS = {
  animation: false,
  responsive: false,
  maintainAspectRatio: false,
  parsing: false,
} as const;

export class PlotChart {
  readonly chart: Chart;
  private figure?: Figure;
  private legend?: Legend;
  private font?: { family: string; size: number };
  private isMeasuring = false;

  constructor(canvas: unknown, { platform, plugins = [] }: Partial<ChartConfiguration> = {}) {
    // Chart.js reads the font from defaults that all charts share, so each chart sets its own before any work.
    const useFont = (): void => void Object.assign(Chart.defaults.font, this.font);
    this.chart = new Chart(canvas as ChartItem, {
      type: 'scatter',
      data: { datasets: [] },
      options: { ...FIXED_OPTIONS },
      platform,
      plugins: [
        {
          id: 'figure',
          beforeInit({ legend }) {
            // Chart.js leaves a fixed gap under the legend, which is too small beside large text.
            const box = legend as unknown as { height: number; fit(): void };
            const fit = box.fit.bind(box);
            box.fit = () => {
              fit();
              if (box.height > 0)
                box.height += Math.max((Chart.defaults.font.size ?? 0) - LEGEND_GAP, 0) / 2;
            };
          },
          beforeUpdate: useFont,
          beforeDraw: useFont,
          beforeRender: () => !!this.figure && !this.isMeasuring,
          afterDatasetsDraw: (chart) => {
            const pen = chart.ctx as unknown as Pen;
            pen.save();
            this.figure?.draw(chart, pen);
            this.legend?.drawSamples(chart, pen);
            pen.restore();
          },
        },
        ...plugins,
      ],
    });
  }

  /** A viewport of null shows all. `gestures` are further options, which a screen needs. */
  show(plot: Plot, viewport: Viewport | null, style: Style, gestures: ChartOptions = {}): void {
    const { chart } = this;
    const { font, fonts, palette, measure } = style;
    const figure = (this.figure = figureOf(plot, viewport, style));
    const legend = (this.legend = new Legend(figure.legend ?? [], style));
    const title = squeezed(plot.title ?? '', style.width, 1.1 * font, measure);
    this.font = { family: fonts, size: font };
    const layOut = ({ scales, padding, datasets = [] }: Figure): void => {
      // Chart.js draws the lowest order last, and later series should lie on top.
      chart.data.datasets = datasets.map((dataset, k) => ({ ...dataset, order: -k, clip: 0 }));
      const options: ChartOptions = {
        ...FIXED_OPTIONS,
        scales,
        layout: { autoPadding: false, padding: { right: font / 2, ...padding } },
        plugins: {
          legend: legend.options,
          title: {
            display: title.text !== '',
            text: title.text,
            color: palette.text,
            font: { size: title.size, weight: 'normal' },
            padding: 0.2 * font,
          },
        },
      };
      chart.options = merge(options, gestures);
      chart.update('none');
    };

    this.isMeasuring = true;
    if (chart.width !== style.width || chart.height !== style.height)
      chart.resize(style.width, style.height);
    if (figure.refitted) layOut(figure);
    this.isMeasuring = false;
    layOut({ ...figure, ...figure.refitted?.(chart) });
  }

  pointedAt(place: Place): Pointed | null {
    return this.figure?.pointedAt(this.chart, place) ?? null;
  }

  /** The label of the series that has this place in the legend. */
  seriesInLegend(index: number): string | undefined {
    return this.legend?.entries[index]?.series;
  }

  /** The part in sight, in the panel that holds the place or else in the first. */
  viewportAt(place?: Place): Viewport {
    const { scales } = this.chart;
    const spanOf = (axis: 'x' | 'y'): Span => {
      const under = Object.values(scales).find(({ id, left, right, top, bottom }) => {
        const [from, to] = axis === 'x' ? [left, right] : [top, bottom];
        return id.startsWith(axis) && place && place[axis] >= from && place[axis] <= to;
      });
      const { min, max } = under ?? scales[axis];
      return [min, max];
    };
    return { x: spanOf('x'), y: spanOf('y') };
  }
}

function figureOf(plot: Plot, viewport: Viewport | null, style: Style): Figure {
  if (plot.kind === 'curves') return curvesFigure(plot, viewport, style);
  return plot.kind === 'heatmap'
    ? heatmapFigure(plot, viewport, style)
    : latticeFigure(plot, viewport, style);
}
