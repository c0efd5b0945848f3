import type { Box } from '../contract/figure.ts';
import { drawCurves } from './draw-curves.ts';
import { drawHeatmap } from './draw-heatmap.ts';
import { drawLatticePlot } from './draw-lattice.ts';
import { textAt, type Drawing, type Style, type Viewport } from './drawing.ts';
import { PALETTES } from './palette.ts';
import type { Plot } from './plot.ts';
import { shortened, type TextWidth } from './rich-text.ts';

/** Journals ask for lettering of about 8 points. */
export function paperStyle(measure: TextWidth, font = 8): Style {
  return { palette: PALETTES.paper, font, measure, maxPoints: 30_000 };
}

/** Lays out any plot within a box, for a screen and for paper alike. */
export function drawPlot(plot: Plot, box: Box, viewport: Viewport | null, style: Style): Drawing {
  const { font, measure } = style;
  const heading = plot.title ? 1.7 * font : 0;
  const room = { ...box, y: box.y + heading, height: box.height - heading };
  const drawing =
    plot.kind === 'curves'
      ? drawCurves(plot, room, viewport, style)
      : plot.kind === 'heatmap'
        ? drawHeatmap(plot, room, viewport, style)
        : drawLatticePlot(plot, room, viewport, style);
  const size = 1.1 * font;
  const title = textAt(
    style,
    shortened(plot.title ?? '', box.width, size, measure),
    box.x + box.width / 2,
    box.y + heading / 2,
    { size },
  );
  const layers = [...drawing.layers, { shapes: [title] }].map((layer) => ({
    ...layer,
    shapes: layer.shapes.filter(
      (shape) => shape.kind === 'cells' || (shape.kind === 'path' ? shape.d : shape.text) !== '',
    ),
  }));
  return { ...drawing, layers };
}
