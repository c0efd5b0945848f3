// Paints text with subscripts, and recorded pages, on a real canvas.

import type { Page, PathShape, TextShape } from '../../src-shared/contract/figure.ts';
import {
  placedRuns,
  richMetrics,
  textShapeOf,
  type TextWidth,
} from '../../src-shared/figures/rich-text.ts';

type Context = CanvasRenderingContext2D | OffscreenCanvasRenderingContext2D;

export const SCREEN_FONTS = '"Inter Variable", "STIX Two Math", sans-serif';

const MEASURED_SIZE = 100;
const MAX_WIDTHS_KEPT = 5000;

/** The fonts must have loaded. */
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

/** Makes everything that Chart.js writes on this context keep its subscripts. */
export function useRichText(context: Context, fonts: string, measure: TextWidth): void {
  context.measureText = (text) => richMetrics(context, text, measure);
  context.fillText = (text, x, y) =>
    paintText(context, textShapeOf(context, text, x, y), fonts, measure);
}

export function paint(context: Context, { layers }: Page, fonts: string, measure: TextWidth): void {
  for (const { clip, shapes } of layers) {
    context.save();
    context.lineJoin = 'round';
    if (clip) {
      context.beginPath();
      context.rect(clip.x, clip.y, clip.width, clip.height);
      context.clip();
    }
    for (const shape of shapes)
      if (shape.kind === 'path') paintPath(context, shape);
      else paintText(context, shape, fonts, measure);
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
  const plain = Object.getPrototypeOf(context) as Context;
  context.save();
  context.translate(shape.x, shape.y);
  if (shape.upright) context.rotate(-Math.PI / 2);
  Object.assign(context, {
    fillStyle: shape.fill,
    textAlign: 'left',
    textBaseline: 'alphabetic',
    // Hinted advances would space small text unevenly once it is scaled up.
    textRendering: 'geometricPrecision',
  });
  for (const { text, size, x, y } of placedRuns(shape, measure)) {
    context.font = `${size}px ${fonts}`;
    plain.fillText.call(context, text, x, y);
  }
  context.restore();
}
