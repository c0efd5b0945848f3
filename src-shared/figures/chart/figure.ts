// A figure is a plot in the form that Chart.js takes, for one size and one part in sight.

import type { Chart, ChartDataset, ScaleOptions } from 'chart.js';
import { least } from 'd3-array';
import type { Box } from '../../contract/figure.ts';
import type { Place } from '../../physics/lattice.ts';
import type { Palette } from '../palette.ts';
import type { TextWidth } from '../rich-text.ts';

/** A canvas's context, or the recorder that stands in for one. */
export type Pen = OffscreenCanvasRenderingContext2D;

export interface Style {
  width: number;
  height: number;
  palette: Palette;
  fonts: string;
  /** The size of text. Lines and markers are in proportion to it. */
  font: number;
  measure: TextWidth;
  /** The most dots that all series together may draw. A line keeps a share of this number. */
  maxPoints: number;
}

export type Span = [from: number, to: number];

/** The part in sight. On a logarithmic axis it is given by exponents. */
export interface Viewport {
  x: Span;
  y: Span;
}

/** The point, cell or site under the pointer. */
export interface Pointed extends Place {
  text: string;
  /** The run that it leads to. */
  run?: number | null;
}

export interface LegendEntry {
  text: string;
  /** The label of the series that a click hides or shows. */
  series?: string;
  hidden?: boolean;
  hasLine: boolean;
  drawSample(pen: Pen, middle: Place): void;
}

export type Dataset = ChartDataset<'line' | 'scatter' | 'scatterWithErrorBars', Place[]>;

export interface Figure {
  scales: Record<string, ScaleOptions<'linear'>>;
  datasets?: Dataset[];
  legend?: LegendEntry[];
  padding?: Partial<Record<'left' | 'right' | 'top' | 'bottom', number>>;
  /** What must change once the room for the axes is known, so that squares come out square. */
  refitted?(chart: Chart): Partial<Figure>;
  /** Draws what Chart.js has no element for, over the data sets. */
  draw(chart: Chart, pen: Pen): void;
  pointedAt(chart: Chart, place: Place): Pointed | null;
}

export function areaOf({ chartArea: { left, top, width, height } }: Chart): Box {
  return { x: left, y: top, width, height };
}

export function pixelOf({ scales }: Chart, { x, y }: Place): Place {
  return { x: scales.x.getPixelForValue(x), y: scales.y.getPixelForValue(y) };
}

export function holds(box: Box, { x, y }: Place): boolean {
  return x >= box.x && x <= box.x + box.width && y >= box.y && y <= box.y + box.height;
}

export function nearest<T extends Place>(
  places: readonly T[],
  { x, y }: Place,
  within: number,
): T | undefined {
  const distance = (place: Place): number => Math.hypot(place.x - x, place.y - y);
  const found = least(places, distance);
  return found && distance(found) <= within ? found : undefined;
}

export function clipped(pen: Pen, { x, y, width, height }: Box, draw: () => void): void {
  pen.save();
  pen.beginPath();
  pen.rect(x, y, width, height);
  pen.clip();
  draw();
  pen.restore();
}

export type Segment = readonly [x0: number, y0: number, x1: number, y1: number];

export function strokeSegments(
  pen: Pen,
  segments: readonly Segment[],
  colour: string,
  width: number,
): void {
  Object.assign(pen, { strokeStyle: colour, lineWidth: width });
  pen.beginPath();
  for (const [x0, y0, x1, y1] of segments) {
    pen.moveTo(x0, y0);
    pen.lineTo(x1, y1);
  }
  pen.stroke();
}

/** Writes text that is centred on a place. Upright text reads from bottom to top. */
export function write(
  pen: Pen,
  text: string,
  { x, y }: Place,
  { font, fonts, palette }: Style,
  { size = font, colour = palette.text, upright = false } = {},
): void {
  pen.save();
  pen.translate(x, y);
  if (upright) pen.rotate(-Math.PI / 2);
  Object.assign(pen, {
    font: `${size}px ${fonts}`,
    fillStyle: colour,
    textAlign: 'center',
    textBaseline: 'middle',
  });
  pen.fillText(text, 0, 0);
  pen.restore();
}
