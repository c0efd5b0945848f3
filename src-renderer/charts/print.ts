import fontAddress from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import type { Page } from '../../src-shared/contract/figure.ts';
import { drawingProblem, drawPlot, paperStyle } from '../../src-shared/figures/draw-plot.ts';
import { pageOf, type Layer, type Viewport } from '../../src-shared/figures/drawing.ts';
import type { Plot } from '../../src-shared/figures/plot.ts';
import type { TextWidth } from '../../src-shared/figures/rich-text.ts';
import { PRINT_FONTS } from '../../src-shared/figures/svg.ts';
import { paint, textWidth } from './canvas.ts';

export interface PrintSize {
  /** In inches. */
  width: number;
  height: number;
  dpi: number;
  /** In points. */
  font: number;
}

const POINTS_PER_INCH = 72;
const INCHES_PER_METRE = 1 / 0.0254;
/** The signature and the header chunk. */
const PNG_HEAD_BYTES = 33;

let loading: Promise<TextWidth> | undefined;

function printFont(): Promise<TextWidth> {
  loading ??= new FontFace('DejaVu Sans', `url(${fontAddress})`).load().then((face) => {
    document.fonts.add(face);
    return textWidth(PRINT_FONTS);
  });
  loading.catch(() => (loading = undefined));
  return loading;
}

export function pixelSize({ width, height, dpi }: PrintSize): [number, number] {
  return [Math.round(width * dpi), Math.round(height * dpi)];
}

/** The plot in black on white, laid out afresh for the size. A lattice is shown whole, since its view has the screen's shape. */
export async function laidOut(
  plot: Plot,
  viewport: Viewport | null,
  size: PrintSize,
): Promise<{ layers: Layer[]; problem: string | null }> {
  const [width, height] = [size.width, size.height].map((inches) => inches * POINTS_PER_INCH);
  const style = paperStyle(await printFont(), size.font);
  const drawing = drawPlot(
    plot,
    { x: 1, y: 1, width: width - 2, height: height - 2 },
    plot.kind === 'lattice' ? null : viewport,
    style,
  );
  return { layers: drawing.layers, problem: drawingProblem(drawing, plot, style) };
}

export async function plotPage(
  plot: Plot,
  viewport: Viewport | null,
  size: PrintSize,
): Promise<Page> {
  return pageOf(
    size.width * POINTS_PER_INCH,
    size.height * POINTS_PER_INCH,
    (await laidOut(plot, viewport, size)).layers,
  );
}

export async function plotPng(
  plot: Plot,
  viewport: Viewport | null,
  size: PrintSize,
): Promise<Blob> {
  const { layers } = await laidOut(plot, viewport, size);
  const sheet = new OffscreenCanvas(...pixelSize(size));
  const context = sheet.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.fillStyle = '#ffffff';
  context.fillRect(0, 0, sheet.width, sheet.height);
  context.scale(size.dpi / POINTS_PER_INCH, size.dpi / POINTS_PER_INCH);
  paint(context, layers, PRINT_FONTS, await printFont());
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
