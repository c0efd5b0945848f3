import { BasicPlatform } from 'chart.js';
import type { Box, Page } from '../../contract/figure.ts';
import { legendOf } from '../edits.ts';
import { PALETTES } from '../palette.ts';
import type { Plot } from '../plot.ts';
import type { TextWidth } from '../rich-text.ts';
import { PRINT_FONTS } from '../svg.ts';
import type { Viewport } from './figure.ts';
import { PlotChart } from './plot-chart.ts';
import { Recorder } from './recorder.ts';

/** Chart.js rounds to whole pixels, and merges the points of a line within one. So a point on paper is many pixels. */
const PIXELS_PER_POINT = 8;
/** Journals ask for lettering of about this many points. */
const PRINT_FONT = 8;
const MAX_POINTS = 30_000;

export interface Printed {
  layers: Page['layers'];
  /** What the figure cannot show at this size, for whoever is about to print it. */
  problem: string | null;
}

/** The plot in black on white, as paths and text within a box of a page. Hidden series are left out. */
export function printed(
  whole: Plot,
  box: Box,
  measure: TextWidth,
  { font = PRINT_FONT, viewport = null }: { font?: number; viewport?: Viewport | null } = {},
): Printed {
  const plot =
    whole.kind === 'curves'
      ? { ...whole, series: whole.series.filter(({ hidden }) => !hidden) }
      : whole;
  const { canvas, layers } = new Recorder(box, PIXELS_PER_POINT, measure);
  const drawn = new PlotChart(canvas, { platform: BasicPlatform });
  drawn.show(plot, viewport, {
    ...{ width: canvas.width, height: canvas.height, font: font * PIXELS_PER_POINT },
    ...{ palette: PALETTES.paper, fonts: PRINT_FONTS, measure, maxPoints: MAX_POINTS },
  });
  const { width, height } = drawn.chart.chartArea;
  drawn.chart.destroy();
  const isCramped = Math.min(width / 8, height / 4) < font * PIXELS_PER_POINT;
  return {
    layers,
    problem: isCramped
      ? 'There is too little room for the plot. Make the figure larger, or its text smaller.'
      : textProblem(plot, layers),
  };
}

function textProblem(plot: Plot, layers: Page['layers']): string | null {
  const written = new Set(
    layers.flatMap(({ shapes }) =>
      shapes.flatMap((shape) =>
        shape.kind === 'text' ? shape.text.replace(/ \(1 in \d+\)$/, '') : [],
      ),
    ),
  );
  const wanted = [
    plot.title,
    ...legendOf(plot),
    ...(plot.kind === 'curves' ? [plot.x.label, plot.y.label] : []),
  ];
  const cut = wanted.find((text) => text && !written.has(text));
  return cut
    ? `“${cut.slice(0, 40)}${cut.length > 40 ? '…' : ''}” does not fit. Shorten it, or make the figure larger.`
    : null;
}
