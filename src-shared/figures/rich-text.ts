// Fonts draw ³ and ⁴ in different styles, so every raised or lowered character is an ordinary one, made small.

import { clamp, sum } from '../algebra/vector.ts';
import type { TextShape } from '../contract/figure.ts';

/** The width of plain text at a size. */
export type TextWidth = (text: string, size: number) => number;

export interface TextRun {
  text: string;
  /** Both as shares of the whole text's size. The drop is from its middle to the run's baseline. */
  scale: number;
  drop: number;
}

const LEVELS = {
  plain: { scale: 1, drop: 0.35 },
  _: { scale: 0.72, drop: 0.57 },
  '^': { scale: 0.72, drop: -0.03 },
};
const SCRIPTS = /([_^]\{[^{}]*\}|[₀-₋ᵢⱼ]+(?:,[₀-₉]+)*|[⁰¹²³⁴-⁻]+)/;

/** Splits at Unicode's subscripts and superscripts, and at `_{…}` and `^{…}`. */
export function textRuns(text: string): TextRun[] {
  return text.split(SCRIPTS).flatMap((piece, k) => {
    if (k % 2 === 0) return piece === '' ? [] : [{ text: piece, ...LEVELS.plain }];
    if (piece[0] === '_' || piece[0] === '^')
      return [{ text: piece.slice(2, -1), ...LEVELS[piece[0]] }];
    return [{ text: piece.normalize('NFKC'), ...LEVELS[/[₀-₋ᵢⱼ]/.test(piece) ? '_' : '^'] }];
  });
}

export function richWidth(text: string, size: number, measure: TextWidth): number {
  return sum(textRuns(text).map((run) => measure(run.text, size * run.scale)));
}

/** Each run's baseline, from the text's own point and along its own direction. */
export function placedRuns(
  { text, size, anchor }: TextShape,
  measure: TextWidth,
): { text: string; size: number; x: number; y: number }[] {
  let x = -{ start: 0, middle: 0.5, end: 1 }[anchor] * richWidth(text, size, measure);
  return textRuns(text).map((run) => {
    const placed = { text: run.text, size: size * run.scale, x, y: size * run.drop };
    x += measure(placed.text, placed.size);
    return placed;
  });
}

/** Cut short, with an ellipsis, where it is wider than `width`. */
export function shortened(text: string, width: number, size: number, measure: TextWidth): string {
  if (richWidth(text, size, measure) <= width) return text;
  const kept = [...text].slice(0, Math.ceil((4 * width) / size));
  while (kept.length > 1 && richWidth(`${kept.join('')}…`, size, measure) > width) kept.pop();
  return `${kept.join('')}…`;
}

const LEAST_SCALE = 0.7;

/** Made smaller where it is wider than `width`, and only then cut short. */
export function squeezed(
  text: string,
  width: number,
  size: number,
  measure: TextWidth,
): { text: string; size: number } {
  const smaller = size * clamp((0.99 * width) / richWidth(text, size, measure), LEAST_SCALE, 1);
  return { text: shortened(text, width, smaller, measure), size: smaller };
}

/** The settings of a canvas's context that place and colour its text. */
interface TextSettings {
  font: string;
  textAlign: string;
  textBaseline: string;
  fillStyle: unknown;
}

const MIDDLE_BELOW_BASELINE: Record<string, number> = { top: 0.5, middle: 0, bottom: -0.5 };

function sizeOf({ font }: TextSettings): number {
  return Number(/([\d.]+)px/.exec(font)?.[1]);
}

/** What `fillText` is asked to draw, in the form that `placedRuns` takes. */
export function textShapeOf(settings: TextSettings, text: string, x: number, y: number): TextShape {
  const { textAlign, textBaseline, fillStyle } = settings;
  const size = sizeOf(settings);
  return {
    kind: 'text',
    text,
    x,
    y: y + size * (MIDDLE_BELOW_BASELINE[textBaseline] ?? -LEVELS.plain.drop),
    size,
    fill: String(fillStyle),
    anchor: textAlign === 'center' ? 'middle' : /right|end/.test(textAlign) ? 'end' : 'start',
  };
}

/** What `measureText` gives. Chart.js strikes out a hidden legend entry by its bounding box. */
export function richMetrics(settings: TextSettings, text: string, measure: TextWidth): TextMetrics {
  const width = richWidth(text, sizeOf(settings), measure);
  return {
    ...{ width, actualBoundingBoxLeft: 0, actualBoundingBoxRight: width },
    ...{ actualBoundingBoxAscent: 0, actualBoundingBoxDescent: 0 },
  } as TextMetrics;
}
