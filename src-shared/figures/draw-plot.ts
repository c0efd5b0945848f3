import type { Box } from '../contract/figure.ts';
import { drawCurves } from './draw-curves.ts';
import { drawHeatmap } from './draw-heatmap.ts';
import { drawLatticePlot } from './draw-lattice.ts';
import { textAt, type Drawing, type Style, type Viewport } from './drawing.ts';
import { legendOf } from './edits.ts';
import { PALETTES } from './palette.ts';
import type { Plot } from './plot.ts';
import { squeezed, type TextWidth } from './rich-text.ts';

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
  const title = textAt(
    style,
    '',
    box.x + box.width / 2,
    box.y + heading / 2,
    squeezed(plot.title ?? '', box.width, 1.1 * font, measure),
  );
  const layers = [...drawing.layers, { shapes: [title] }].map((layer) => ({
    ...layer,
    shapes: layer.shapes.filter(
      (shape) => shape.kind === 'cells' || (shape.kind === 'path' ? shape.d : shape.text) !== '',
    ),
  }));
  return { ...drawing, layers };
}

/** What a figure at this size cannot show, for whoever is about to print it. */
export function drawingProblem(
  { layers, frame }: Drawing,
  plot: Plot,
  { font }: Style,
): string | null {
  if (frame.width < 8 * font || frame.height < 4 * font)
    return 'There is too little room for the plot. Make the figure larger, or its text smaller.';
  const drawn = new Set(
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
  const cut = wanted.find((text) => text && !drawn.has(text));
  return cut
    ? `“${cut.slice(0, 40)}${cut.length > 40 ? '…' : ''}” does not fit. Shorten it, or make the figure larger.`
    : null;
}
