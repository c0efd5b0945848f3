import type { PathShape, TextShape } from '../../src-shared/contract/figure.ts';
import { rectangle, type CellsShape, type Layer } from '../../src-shared/figures/drawing.ts';
import { channelsOf, SHADES } from '../../src-shared/figures/palette.ts';
import { placedRuns, type TextWidth } from '../../src-shared/figures/rich-text.ts';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export const SCREEN_FONTS = '"Inter Variable", "STIX Two Math", sans-serif';

const MEASURED_SIZE = 100;
const MAX_WIDTHS_KEPT = 5000;

/** Of fonts that have loaded. */
export function textWidth(fonts: string): TextWidth {
  const context = new OffscreenCanvas(1, 1).getContext('2d') as Context;
  const widths = new Map<string, number>();
  return (text, size) => {
    if (widths.size > MAX_WIDTHS_KEPT) widths.clear();
    if (!widths.has(text)) {
      context.font = `${MEASURED_SIZE}px ${fonts}`;
      widths.set(text, context.measureText(text).width / MEASURED_SIZE);
    }
    return size * (widths.get(text) ?? 0);
  };
}

export function paint(
  context: Context,
  layers: readonly Layer[],
  fonts: string,
  measure: TextWidth,
): void {
  for (const { clip, shapes } of layers) {
    context.save();
    context.lineJoin = 'round';
    // Hinted advances would space small text unevenly once it is scaled up.
    context.textRendering = 'geometricPrecision';
    if (clip) context.clip(new Path2D(rectangle(clip)));
    for (const shape of shapes)
      if (shape.kind === 'path') paintPath(context, shape);
      else if (shape.kind === 'text') paintText(context, shape, fonts, measure);
      else paintCells(context, shape);
    context.restore();
  }
}

function paintPath(
  context: Context,
  { d, stroke, fill, width = 1, dash = [], opacity = 1 }: PathShape,
): void {
  const path = new Path2D(d);
  Object.assign(context, {
    globalAlpha: opacity,
    fillStyle: fill,
    strokeStyle: stroke,
    lineWidth: width,
  });
  context.setLineDash(dash);
  if (fill) context.fill(path);
  if (stroke) context.stroke(path);
  context.globalAlpha = 1;
}

function paintText(context: Context, shape: TextShape, fonts: string, measure: TextWidth): void {
  context.save();
  context.translate(shape.x, shape.y);
  if (shape.upright) context.rotate(-Math.PI / 2);
  context.fillStyle = shape.fill;
  for (const { text, size, x, y } of placedRuns(shape, measure)) {
    context.font = `${size}px ${fonts}`;
    context.fillText(text, x, y);
  }
  context.restore();
}

const images = new WeakMap<Uint8Array, OffscreenCanvas>();

function paintCells(context: Context, { box, side, shades }: CellsShape): void {
  let image = images.get(shades);
  if (!image) {
    const colours = SHADES.map((colour) => [...channelsOf(colour), 255]);
    const pixels = new ImageData(side, side);
    shades.forEach((shade, k) => pixels.data.set(colours[shade], 4 * k));
    images.set(shades, (image = new OffscreenCanvas(side, side)));
    image.getContext('2d')?.putImageData(pixels, 0, 0);
  }
  context.imageSmoothingEnabled = false;
  context.drawImage(image, box.x, box.y, box.width, box.height);
}
