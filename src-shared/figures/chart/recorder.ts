// A stand-in for a canvas's context, which keeps what Chart.js draws as the paths and text of a page.

import type { Box, Page, PathShape } from '../../contract/figure.ts';
import type { Place } from '../../physics/lattice.ts';
import { richMetrics, textShapeOf, type TextWidth } from '../rich-text.ts';
import { coordinates } from '../svg.ts';

/** The part of a context that `save` keeps. */
class State {
  fillStyle = '#000000';
  strokeStyle = '#000000';
  lineWidth = 1;
  globalAlpha = 1;
  font = '10px';
  textAlign = 'start';
  textBaseline = 'alphabetic';
  protected dash: number[] = [];
  protected origin: Place = { x: 0, y: 0 };
  protected angle = 0;
  protected clipBox: Box | undefined = undefined;
}

const STATE_KEYS = Object.keys(new State()) as (keyof State)[];

export class Recorder extends State {
  readonly layers: Page['layers'] = [];
  readonly canvas: { width: number; height: number; getContext: () => Recorder };
  private readonly box: Box;
  private readonly magnification: number;
  private readonly measure: TextWidth;
  private readonly saved: Partial<State>[] = [];
  private path = '';
  private lastRectangle: Box | undefined;
  /** The latest opaque paths of one colour, by their style. Their order cannot show, so each style needs only one. */
  private run = { colour: '', paths: new Map<string, PathShape>() };

  /** The canvas is larger than `box` by `magnification`, and all that is drawn on it is shrunk into that box. */
  constructor(box: Box, magnification: number, measure: TextWidth) {
    super();
    [this.box, this.magnification, this.measure] = [box, magnification, measure];
    this.canvas = {
      width: Math.floor(box.width * magnification),
      height: Math.floor(box.height * magnification),
      getContext: () => this,
    };
  }

  save(): void {
    const state: Record<string, unknown> = {};
    for (const key of STATE_KEYS) state[key] = this[key];
    this.saved.push(state);
  }

  restore(): void {
    Object.assign(this, this.saved.pop());
  }

  // Chart.js calls these three only to set up and to clear the whole canvas.
  setTransform(): void {}
  resetTransform(): void {}
  clearRect(): void {}

  translate(x: number, y: number): void {
    this.origin = this.onCanvas(x, y);
  }

  rotate(angle: number): void {
    this.angle += angle;
  }

  setLineDash(dash: number[]): void {
    this.dash = dash;
  }

  beginPath(): void {
    this.path = '';
  }

  // As on a real canvas, a point that is not finite is passed over.
  moveTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `M${this.at(x, y)}`;
  }

  lineTo(x: number, y: number): void {
    if (Number.isFinite(x + y)) this.path += `${this.path ? 'L' : 'M'}${this.at(x, y)}`;
  }

  quadraticCurveTo(controlX: number, controlY: number, x: number, y: number): void {
    this.path += `Q${this.at(controlX, controlY)} ${this.at(x, y)}`;
  }

  /** Only whole circles are drawn. An arc too small for its chord grows to an exact half circle, however that was rounded. */
  arc(x: number, y: number, radius: number): void {
    const size = radius / 2 / this.magnification;
    const half = `A${coordinates(size, size)} 0 0 1 `;
    const [left, right] = [this.at(x - radius, y), this.at(x + radius, y)];
    this.path += `M${left}${half}${right}${half}${left}Z`;
  }

  rect(x: number, y: number, width: number, height: number): void {
    const [right, bottom] = [x + width, y + height];
    this.path += `M${this.at(x, y)}L${this.at(right, y)}L${this.at(right, bottom)}L${this.at(x, bottom)}Z`;
    const shrunk = { width: width / this.magnification, height: height / this.magnification };
    this.lastRectangle = { ...this.onPage(x, y), ...shrunk };
  }

  closePath(): void {
    if (this.path && !this.path.endsWith('Z')) this.path += 'Z';
  }

  /** Only rectangles clip. */
  clip(): void {
    const [outer, inner] = [this.clipBox, this.lastRectangle];
    if (!outer || !inner) return void (this.clipBox = outer ?? inner);
    const [x, y] = [Math.max(outer.x, inner.x), Math.max(outer.y, inner.y)];
    const width = Math.min(outer.x + outer.width, inner.x + inner.width) - x;
    const height = Math.min(outer.y + outer.height, inner.y + inner.height) - y;
    this.clipBox = { x, y, width: Math.max(width, 0), height: Math.max(height, 0) };
  }

  fill(): void {
    this.addPath(this.fillStyle, (fill) => ({ fill }));
  }

  stroke(): void {
    const dash = this.dash.map((length) => length / this.magnification);
    const width = this.lineWidth / this.magnification;
    if (width > 0) this.addPath(this.strokeStyle, (stroke) => ({ stroke, width, dash }));
  }

  fillRect(...box: [x: number, y: number, width: number, height: number]): void {
    this.beginPath();
    this.rect(...box);
    this.fill();
  }

  strokeRect(...box: [x: number, y: number, width: number, height: number]): void {
    this.beginPath();
    this.rect(...box);
    this.stroke();
  }

  measureText(text: string): ReturnType<typeof richMetrics> {
    return richMetrics(this, text, this.measure);
  }

  fillText(text: string, x: number, y: number): void {
    if (text === '') return;
    const shape = textShapeOf(this, text, x, y);
    this.shapes().push({
      ...shape,
      ...this.onPage(shape.x, shape.y),
      size: shape.size / this.magnification,
      ...(this.angle !== 0 && { upright: true }),
    });
    this.run.paths.clear();
  }

  private addPath(paint: string, styleOf: (colour: string) => Partial<PathShape>): void {
    if (this.path === '' || paint === 'transparent') return;
    const [, channels, alpha = 1] = /^rgba\((.*), ([\d.]+)\)$/.exec(paint) ?? [];
    const [colour, opacity] = [channels ? `rgb(${channels})` : paint, this.globalAlpha * +alpha];
    const shapes = this.shapes();
    if (colour !== this.run.colour || opacity < 1) this.run = { colour, paths: new Map() };
    const style = styleOf(colour);
    const key = JSON.stringify(style);
    const earlier = this.run.paths.get(key);
    if (earlier) return void (earlier.d += this.path);
    const shape: PathShape = {
      kind: 'path',
      d: this.path,
      ...style,
      ...(opacity < 1 && { opacity }),
    };
    shapes.push(shape);
    if (opacity === 1) this.run.paths.set(key, shape);
  }

  /** The shapes of the last layer. A new layer is begun if the clipping rectangle has changed. */
  private shapes(): Page['layers'][number]['shapes'] {
    const [last, clip] = [this.layers.at(-1), this.clipBox];
    if (last && (last.clip === clip || JSON.stringify(last.clip) === JSON.stringify(clip)))
      return last.shapes;
    this.run.paths.clear();
    return this.layers[this.layers.push({ clip, shapes: [] }) - 1].shapes;
  }

  private onCanvas(x: number, y: number): Place {
    const [cos, sin] = [Math.cos(this.angle), Math.sin(this.angle)];
    return { x: this.origin.x + cos * x - sin * y, y: this.origin.y + sin * x + cos * y };
  }

  private onPage(canvasX: number, canvasY: number): Place {
    const { x, y } = this.onCanvas(canvasX, canvasY);
    return { x: this.box.x + x / this.magnification, y: this.box.y + y / this.magnification };
  }

  private at(canvasX: number, canvasY: number): string {
    const { x, y } = this.onPage(canvasX, canvasY);
    return coordinates(x, y);
  }
}
