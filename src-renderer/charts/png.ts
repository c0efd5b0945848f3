import { Chart } from 'chart.js';
import { chartConfig } from './config.ts';
import type { Viewport } from './curves-config.ts';
import { PALETTES } from './palette.ts';
import type { Plot } from './plot.ts';

export interface PrintSize {
  /** In inches. */
  width: number;
  height: number;
  dpi: number;
}

/** At this scale the chart's text prints at about 8 points, whatever the resolution. */
const LAYOUT_PIXELS_PER_INCH = 104;
const MAX_PRINTED = 15_000;
const INCHES_PER_METRE = 1 / 0.0254;
/** The signature and the header chunk. */
const PNG_HEAD_BYTES = 33;

export function pixelSize({ width, height, dpi }: PrintSize): [number, number] {
  return [Math.round(width * dpi), Math.round(height * dpi)];
}

/** The plot in black on white, laid out afresh for the size. */
export async function plotPng(
  plot: Plot,
  viewport: Viewport | null,
  size: PrintSize,
): Promise<Blob> {
  const layout = (inches: number): number => Math.round(inches * LAYOUT_PIXELS_PER_INCH);
  const drawing = Object.assign(document.createElement('canvas'), {
    width: layout(size.width),
    height: layout(size.height),
  });
  const config = chartConfig(plot, PALETTES.paper, viewport, MAX_PRINTED);
  const options = {
    ...config.options,
    responsive: false,
    devicePixelRatio: size.dpi / LAYOUT_PIXELS_PER_INCH,
  };
  const chart = new Chart(drawing, { ...config, options });
  const sheet = new OffscreenCanvas(...pixelSize(size));
  const context = sheet.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.fillStyle = '#ffffff';
  context.fillRect(0, 0, sheet.width, sheet.height);
  context.drawImage(drawing, 0, 0, sheet.width, sheet.height);
  chart.destroy();
  const png = await sheet.convertToBlob();
  return new Blob(
    [png.slice(0, PNG_HEAD_BYTES), resolutionChunk(size.dpi), png.slice(PNG_HEAD_BYTES)],
    { type: png.type },
  );
}

/** A pHYs chunk, so that LaTeX and editors place the picture at its true size. */
function resolutionChunk(dpi: number): Uint8Array<ArrayBuffer> {
  const chunk = new Uint8Array(21);
  const view = new DataView(chunk.buffer);
  view.setUint32(0, 9);
  chunk.set(new TextEncoder().encode('pHYs'), 4);
  for (const at of [8, 12]) view.setUint32(at, Math.round(dpi * INCHES_PER_METRE));
  chunk[16] = 1;
  let crc = -1;
  for (const byte of chunk.subarray(4, 17)) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  view.setUint32(17, ~crc);
  return chunk;
}
