import type { Chart, ChartConfiguration, Plugin } from 'chart.js';
import { maxAbs } from '../../src-shared/algebra/vector.ts';
import { significant } from '../../src-shared/display.ts';
import { typeset } from '../controls/notation.ts';
import type { Viewport } from './curves-config.ts';
import { signedColour } from './palette.ts';
import type { Palette } from './palette.ts';
import type { Heatmap } from './plot.ts';
import { scaleOptions } from './scale.ts';

interface Picture {
  /** One pixel a cell. */
  cells: OffscreenCanvas;
  limit: number;
  label: string;
  ink: string;
}

const KEY = { gap: 12, width: 10, room: 78 };
const pictures = new WeakMap<Heatmap['values'], Pick<Picture, 'cells' | 'limit'>>();

export function heatmapConfig(
  plot: Heatmap,
  palette: Palette,
  viewport: Viewport | null,
): ChartConfiguration<'scatter'> {
  const axis = { label: '', names: plot.names };
  const whole: Viewport['x'] = [-0.5, plot.values.length - 0.5];
  const picture: Picture = { ...paint(plot), label: plot.label, ink: palette.text };
  return {
    type: 'scatter',
    data: { datasets: [] },
    options: {
      animation: false,
      maintainAspectRatio: false,
      layout: { padding: { right: KEY.room, top: 8 } },
      scales: {
        x: scaleOptions(axis, viewport?.x ?? whole, palette, true),
        y: { ...scaleOptions(axis, viewport?.y ?? whole, palette), reverse: true },
      },
      plugins: { legend: { display: false }, ...{ heatmap: { picture } } },
    },
  };
}

/** Draws the cells as one image: an element for each would be too slow past a hundred terms. */
export const heatmapPlugin: Plugin<'scatter', { picture?: Picture }> = {
  id: 'heatmap',
  afterDatasetsDraw(chart, _, { picture }) {
    if (!picture) return;
    const { ctx, chartArea, scales } = chart;
    const [left, top] = [scales.x.getPixelForValue(-0.5), scales.y.getPixelForValue(-0.5)];
    const end = picture.cells.width - 0.5;
    ctx.save();
    ctx.beginPath();
    ctx.rect(chartArea.left, chartArea.top, chartArea.width, chartArea.height);
    ctx.clip();
    ctx.imageSmoothingEnabled = false;
    ctx.drawImage(
      picture.cells,
      left,
      top,
      scales.x.getPixelForValue(end) - left,
      scales.y.getPixelForValue(end) - top,
    );
    ctx.restore();
    drawKey(chart, picture);
  },
};

function paint({ values }: Heatmap): Pick<Picture, 'cells' | 'limit'> {
  const known = pictures.get(values);
  if (known) return known;
  const limit = maxAbs(values.map(maxAbs)) || 1;
  const shades = Array.from({ length: 255 }, (_, k) => [
    ...(signedColour(k / 127 - 1).match(/\d+/g) ?? []).map(Number),
    255,
  ]);
  const image = new ImageData(values.length, values.length);
  values
    .flat()
    .forEach((value, k) => image.data.set(shades[Math.round(127 * (1 + value / limit))], 4 * k));
  const cells = new OffscreenCanvas(values.length, values.length);
  cells.getContext('2d')?.putImageData(image, 0, 0);
  pictures.set(values, { cells, limit });
  return { cells, limit };
}

function drawKey(
  { ctx, chartArea: { right, top, height } }: Chart,
  { limit, label, ink }: Picture,
): void {
  const left = right + KEY.gap;
  const gradient = ctx.createLinearGradient(0, top, 0, top + height);
  for (let k = 0; k <= 20; k++) gradient.addColorStop(k / 20, signedColour(1 - k / 10));
  ctx.save();
  ctx.fillStyle = gradient;
  ctx.fillRect(left, top, KEY.width, height);
  Object.assign(ctx, {
    fillStyle: ink,
    font: '11px "Inter Variable", "STIX Two Math"',
    textBaseline: 'middle',
    textAlign: 'left',
  });
  [limit, 0, -limit].forEach((value, k) =>
    ctx.fillText(typeset(significant(value, 2)), left + KEY.width + 4, top + (k * height) / 2),
  );
  ctx.translate(right + KEY.room - 12, top + height / 2);
  ctx.rotate(-Math.PI / 2);
  ctx.textAlign = 'center';
  ctx.fillText(label, 0, 0);
  ctx.restore();
}
