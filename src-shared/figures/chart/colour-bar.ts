// A bar of the signed colours, on a scale of its own at the right of a heat map or a lattice.

import type { Chart, ScaleOptions } from 'chart.js';
import { signedColour } from '../palette.ts';
import { squeezed } from '../rich-text.ts';
import { scaleOf } from './axes.ts';
import { type Pen, type Segment, strokeSegments, type Style, write } from './figure.ts';
import { ticksOf } from './ticks.ts';

/** In units of the font's size. */
const BAR = { gap: 0.7, width: 0.9, label: 1.5 };
const STEPS = 64;

export interface ColourBar {
  scale: ScaleOptions<'linear'>;
  /** The room that its label needs on the right. */
  padding: number;
  draw(chart: Chart, pen: Pen): void;
}

/** The bar runs from −limit to limit. */
export function colourBarOf(limit: number, label: string, style: Style): ColourBar {
  const { font, palette, measure } = style;
  const ticks = ticksOf({ label }, [-limit, limit], 5);
  return {
    scale: {
      ...scaleOf('', [-limit, limit], ticks, style, {}),
      axis: 'y',
      position: 'right',
      // The bar is drawn in the room that Chart.js leaves for the tick marks.
      grid: { drawOnChartArea: false, tickWidth: 0, tickLength: (BAR.gap + BAR.width) * font },
    },
    padding: BAR.label * font,
    draw({ scales: { colour: scale } }, pen) {
      const { left, right, top, height } = scale;
      const [x, width] = [left + BAR.gap * font, BAR.width * font];
      // Each step lies over the next, so that no seams show between them.
      for (let k = 0; k < STEPS; k++) {
        pen.fillStyle = signedColour(1 - (2 * k + 1) / STEPS);
        pen.fillRect(
          x,
          top + (k * height) / STEPS,
          width,
          (Math.min(2, STEPS - k) * height) / STEPS,
        );
      }
      const marks = ticks.major
        .map(({ at }) => scale.getPixelForValue(at))
        .map((y): Segment => [x + width, y, x + width - font / 3, y]);
      strokeSegments(pen, marks, palette.axis, font / 12);
      pen.strokeRect(x, top, width, height);
      const { text, size } = squeezed(label, height + 2 * font, font, measure);
      write(pen, text, { x: right + 0.5 * font, y: top + height / 2 }, style, {
        size,
        upright: true,
      });
    },
  };
}
