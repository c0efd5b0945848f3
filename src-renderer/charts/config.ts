import {
  Chart,
  Filler,
  Legend,
  LinearScale,
  LineElement,
  PointElement,
  ScatterController,
  Tooltip,
} from 'chart.js';
import type { ChartConfiguration } from 'chart.js';
import { PointWithErrorBar, ScatterWithErrorBarsController } from 'chartjs-chart-error-bars';
import zoom from 'chartjs-plugin-zoom';
import { curvesConfig } from './curves-config.ts';
import type { Viewport } from './curves-config.ts';
import { heatmapConfig, heatmapPlugin } from './heatmap-config.ts';
import type { Palette } from './palette.ts';
import type { Plot } from './plot.ts';

Chart.register(
  ScatterController,
  ScatterWithErrorBarsController,
  LineElement,
  PointElement,
  PointWithErrorBar,
);
Chart.register(LinearScale, Filler, Legend, Tooltip, zoom, heatmapPlugin);
Chart.defaults.font.family = '"Inter Variable", "STIX Two Math", sans-serif';
Chart.defaults.font.size = 11.5;

export function chartConfig(
  plot: Plot,
  palette: Palette,
  viewport: Viewport | null,
  maxPoints?: number,
): ChartConfiguration<'scatter'> {
  return plot.kind === 'curves'
    ? curvesConfig(plot, palette, viewport, maxPoints)
    : heatmapConfig(plot, palette, viewport);
}
