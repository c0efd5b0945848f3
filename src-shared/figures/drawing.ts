import { least } from 'd3-array';
import type { Box, Page, PathShape, TextShape } from '../contract/figure.ts';
import type { Place } from '../physics/lattice.ts';
import { SHADES, ZERO_SHADE, type Palette } from './palette.ts';
import type { TextWidth } from './rich-text.ts';

/** A square of coloured cells, row by row. A screen draws it as one image. */
export interface CellsShape {
  kind: 'cells';
  box: Box;
  side: number;
  /** Indices into `SHADES`. */
  shades: Uint8Array;
}

export type Shape = PathShape | TextShape | CellsShape;

export interface Layer {
  clip?: Box;
  shapes: Shape[];
}

export interface Style {
  palette: Palette;
  /** The size of text. Lines and markers are in proportion to it. */
  font: number;
  measure: TextWidth;
  /** Of all series of dots together. A line keeps a share of as many. */
  maxPoints: number;
}

export type Span = [from: number, to: number];

/** The part in sight, in drawn units: a log axis counts exponents. */
export interface Viewport {
  x: Span;
  y: Span;
}

export interface Pointed {
  x: number;
  y: number;
  text: string;
  /** The run behind it. */
  run?: number | null;
}

/** A plot, laid out. */
export interface Drawing {
  layers: Layer[];
  /** The box that `viewport` fills. */
  frame: Box;
  viewport: Viewport;
  pointedAt(x: number, y: number): Pointed | null;
}

/** For a path: finer than any printer, and short. */
export const at = (x: number, y: number): string =>
  `${Math.round(100 * x) / 100} ${Math.round(100 * y) / 100}`;

export function rectangle({ x, y, width, height }: Box): string {
  return `M${at(x, y)}L${at(x + width, y)}L${at(x + width, y + height)}L${at(x, y + height)}Z`;
}

export function holds(box: Box, x: number, y: number, margin = 0): boolean {
  return (
    x >= box.x - margin &&
    x <= box.x + box.width + margin &&
    y >= box.y - margin &&
    y <= box.y + box.height + margin
  );
}

export function textAt(
  { font, palette }: Style,
  text: string,
  x: number,
  y: number,
  options: Partial<TextShape> = {},
): TextShape {
  return { kind: 'text', text, x, y, size: font, fill: palette.text, anchor: 'middle', ...options };
}

export function nearest<T extends Place>(
  places: readonly T[],
  x: number,
  y: number,
  within: number,
): T | undefined {
  const distance = (place: Place): number => Math.hypot(place.x - x, place.y - y);
  const found = least(places, distance);
  return found && distance(found) <= within ? found : undefined;
}

export function pageOf(width: number, height: number, layers: readonly Layer[]): Page {
  const plain = (shape: Shape): (PathShape | TextShape)[] =>
    shape.kind === 'cells' ? cellPaths(shape) : [shape];
  return {
    width,
    height,
    layers: layers.map(({ clip, shapes }) => ({ clip, shapes: shapes.flatMap(plain) })),
  };
}

/** One path a shade, over a ground of zero. Cells overlap a little, so that no seams show. */
function cellPaths({ box, side, shades }: CellsShape): PathShape[] {
  const [width, height] = [box.width / side, box.height / side];
  const overlap = Math.min(0.1, width / 20);
  const paths = new Map([[ZERO_SHADE, rectangle(box)]]);
  shades.forEach((shade, k) => {
    if (shade === ZERO_SHADE) return;
    const [x, y] = [box.x + (k % side) * width, box.y + Math.floor(k / side) * height];
    paths.set(
      shade,
      (paths.get(shade) ?? '') +
        rectangle({ x, y, width: width + overlap, height: height + overlap }),
    );
  });
  return [...paths].map(([shade, d]) => ({ kind: 'path', d, fill: SHADES[shade] }));
}
