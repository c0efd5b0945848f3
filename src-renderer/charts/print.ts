import fontAddress from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import type { Page } from '../../src-shared/contract/figure.ts';
import type { Viewport } from '../../src-shared/figures/chart/figure.ts';
import { printed } from '../../src-shared/figures/chart/printed.ts';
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

/** A lattice is shown whole, since the part in sight has the screen's shape. */
export async function laidOut(
  plot: Plot,
  viewport: Viewport | null,
  size: PrintSize,
): Promise<{ page: Page; problem: string | null }> {
  const [width, height] = [size.width, size.height].map((inches) => inches * POINTS_PER_INCH);
  const { layers, problem } = printed(
    plot,
    { x: 1, y: 1, width: width - 2, height: height - 2 },
    await printFont(),
    { font: size.font, viewport: plot.kind === 'lattice' ? null : viewport },
  );
  return { page: { width, height, layers }, problem };
}

export async function pngOf(page: Page, dpi: number): Promise<Blob> {
  const scale = dpi / POINTS_PER_INCH;
  const sheet = new OffscreenCanvas(
    Math.round(page.width * scale),
    Math.round(page.height * scale),
  );
  const context = sheet.getContext('2d') as OffscreenCanvasRenderingContext2D;
  context.fillStyle = '#ffffff';
  context.fillRect(0, 0, sheet.width, sheet.height);
  context.scale(scale, scale);
  paint(context, page, PRINT_FONTS, await printFont());
  const png = await sheet.convertToBlob();
  return new Blob([png.slice(0, PNG_HEAD_BYTES), resolutionChunk(dpi), png.slice(PNG_HEAD_BYTES)], {
    type: png.type,
  });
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
