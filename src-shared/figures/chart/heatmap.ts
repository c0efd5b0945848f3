// Chart.js lays out the axes. The cells are drawn here, since an element for each would be too slow.

import type { Box } from '../../contract/figure.ts';
import { significant } from '../../display.ts';
import { typeset } from '../../notation.ts';
import { channelsOf, PALETTES, shadeOf, SHADES, UNKNOWN_SHADE, ZERO_SHADE } from '../palette.ts';
import { type Heatmap, positions } from '../plot.ts';
import { axesOf } from './axes.ts';
import { colourBarOf } from './colour-bar.ts';
import {
  areaOf,
  clipped,
  type Figure,
  holds,
  type Pen,
  pixelOf,
  type Style,
  type Viewport,
} from './figure.ts';
import { drawLabels } from './labels.ts';

/** Labels keep clear of up to this many strongly coloured cells. */
const MAX_OBSTACLES = 2000;

interface Cells {
  side: number;
  /** Row by row, as indices into `SHADES`. */
  shades: Uint8Array;
  /** The size of the value that has the strongest colour. */
  limit: number;
  image?: OffscreenCanvas;
}

const known = new WeakMap<Heatmap['values'], Cells>();

function cellsOf({ values }: Heatmap): Cells {
  let cells = known.get(values);
  if (cells) return cells;
  const side = values.length;
  let limit = 0;
  for (const row of values) for (const value of row) limit = Math.max(limit, Math.abs(value ?? 0));
  limit ||= 1;
  const shades = new Uint8Array(side * side);
  values.forEach((row, i) =>
    row.forEach(
      (value, j) =>
        (shades[i * side + j] = value === null ? UNKNOWN_SHADE : shadeOf(value / limit)),
    ),
  );
  known.set(values, (cells = { side, shades, limit }));
  return cells;
}

export function heatmapFigure(plot: Heatmap, zoomed: Viewport | null, style: Style): Figure {
  const { names, values, labelled = [] } = plot;
  const cells = cellsOf(plot);
  const { side, shades } = cells;
  const axis = { label: plot.axisLabel ?? '', names };
  const viewport = zoomed ?? { x: [-0.5, side - 0.5], y: [-0.5, side - 0.5] };
  const axes = axesOf(axis, axis, viewport, style, true);
  const bar = colourBarOf(cells.limit, plot.label, style);
  return {
    scales: { ...axes.scales, colour: bar.scale },
    padding: { right: bar.padding },
    refitted({ chartArea: { width, height } }) {
      const spare = Math.max(width - height, 0) / 2;
      return {
        padding: { left: spare, right: bar.padding + spare, bottom: Math.max(height - width, 0) },
      };
    },
    draw(chart, pen) {
      const area = areaOf(chart);
      // The corners may lie too far outside for Chart.js, so they are found from the viewport.
      const width = area.width / (viewport.x[1] - viewport.x[0]);
      const height = area.height / (viewport.y[1] - viewport.y[0]);
      const box = {
        x: area.x - width * (viewport.x[0] + 0.5),
        y: area.y - height * (viewport.y[0] + 0.5),
        width: width * side,
        height: height * side,
      };
      clipped(pen, area, () =>
        (style.palette === PALETTES.paper ? fillCells : drawImage)(pen, cells, box),
      );
      axes.drawFrame(chart, pen);
      bar.draw(chart, pen);

      // The axes name large cells well enough, and a label would cover them.
      if (width > style.font || labelled.length === 0) return;
      const strong = positions(shades.length)
        .filter((k) => Math.abs(shades[k] - ZERO_SHADE) > ZERO_SHADE / 2)
        .slice(0, MAX_OBSTACLES)
        .map((k) => ({
          x: box.x + (k % side) * width,
          y: box.y + Math.floor(k / side) * height,
          width,
          height,
        }));
      const points = labelled.map(({ row, column, text }) => ({
        ...pixelOf(chart, { x: column, y: row }),
        text,
      }));
      drawLabels(pen, points, strong, area, { ...style, palette: PALETTES.paper });
    },
    pointedAt(chart, place) {
      const column = Math.round(chart.scales.x.getValueForPixel(place.x) ?? NaN);
      const row = Math.round(chart.scales.y.getValueForPixel(place.y) ?? NaN);
      const value = holds(areaOf(chart), place) ? values[row]?.[column] : undefined;
      if (value === undefined) return null;
      const text = `${names.shown(row)}, ${names.shown(column)}: ${value === null ? 'unbounded' : typeset(significant(value))}`;
      return { ...pixelOf(chart, { x: column, y: row }), text };
    },
  };
}

/** On a screen, the cells are one image. */
function drawImage(pen: Pen, cells: Cells, { x, y, width, height }: Box): void {
  if (!cells.image) {
    const colours = SHADES.map((colour) => [...channelsOf(colour), 255]);
    const pixels = new ImageData(cells.side, cells.side);
    cells.shades.forEach((shade, k) => pixels.data.set(colours[shade], 4 * k));
    cells.image = new OffscreenCanvas(cells.side, cells.side);
    cells.image.getContext('2d')?.putImageData(pixels, 0, 0);
  }
  pen.imageSmoothingEnabled = false;
  pen.drawImage(cells.image, x, y, width, height);
}

/** On paper, each shade is one path over a ground of zero. Cells overlap a little, so that no seams show. */
function fillCells(pen: Pen, { side, shades }: Cells, box: Box): void {
  const [width, height] = [box.width / side, box.height / side];
  const grown = 1 + Math.min(side / 1500, 0.05);
  pen.fillStyle = SHADES[ZERO_SHADE];
  pen.fillRect(box.x, box.y, box.width, box.height);
  for (const [shade, members] of Map.groupBy(shades.keys(), (k) => shades[k])) {
    if (shade === ZERO_SHADE) continue;
    pen.fillStyle = SHADES[shade];
    pen.beginPath();
    for (const k of members)
      pen.rect(
        box.x + (k % side) * width,
        box.y + Math.floor(k / side) * height,
        grown * width,
        grown * height,
      );
    pen.fill();
  }
}
