// How one series looks: its data sets for Chart.js, and its sample in the legend.

import type { PointStyle } from 'chart.js';
import { drawPoint } from 'chart.js/helpers';
import type { Place } from '../../physics/lattice.ts';
import { channelsOf, lineStyle } from '../palette.ts';
import type { Series } from '../plot.ts';
import { type Dataset, type Pen, strokeSegments, type Style } from './figure.ts';

/** A point in the axes' own units, with the ends of its error bar. A y of NaN breaks a line. */
export interface Dot extends Place {
  k: number;
  yMin?: number;
  yMax?: number;
}

/** The radii give all markers about the same area. */
const MARKERS: { pointStyle: PointStyle; size: number; rotation?: number }[] = [
  { pointStyle: 'circle', size: 1 },
  { pointStyle: 'rect', size: 1.27 },
  { pointStyle: 'triangle', size: 1.35 },
  { pointStyle: 'rectRot', size: 1.25 },
  { pointStyle: 'triangle', size: 1.35, rotation: 180 },
];
export const DOWNWARD_TRIANGLE = 4;
/** Dots get smaller once this many of them share a plot of the usual width. */
const CROWD = { many: 70, dense: 400 };
const BAND_OPACITY = 0.18;

export function isLine({ mark }: Series): boolean {
  return mark !== 'dots' && mark !== 'rings';
}

export class Look {
  private readonly series: Series;
  private readonly colour: string;
  private readonly unit: number;
  private readonly crowd: number;
  private readonly line: { borderColor: string; borderWidth: number; borderDash: number[] };
  private readonly marker: Parameters<typeof drawPoint>[1] & {
    backgroundColor: string;
    borderColor: string;
  };

  constructor(series: Series, { font, palette }: Style, crowd = 1, shape = series.style) {
    const { mark } = series;
    const { colour, dash } = lineStyle(palette, series.style);
    const unit = font / 11.5;
    const isCrowded = crowd > CROWD.many;
    const [isRing, isGuide] = [mark === 'rings', mark === 'guide'];
    const radius = isLine(series) ? 2.6 : crowd > CROWD.dense ? 1.4 : isCrowded ? 2.1 : 3;
    const { pointStyle, size, rotation = 0 } = MARKERS[Math.max(shape, 0) % MARKERS.length];
    [this.series, this.colour, this.unit, this.crowd] = [series, colour, unit, crowd];
    this.line = {
      borderColor: isGuide ? palette.text : colour,
      borderWidth: unit * (isGuide ? 0.9 : mark === 'curve' ? 1.3 : 1.6),
      borderDash: (isGuide ? [4, 3] : mark === 'curve' && !series.isDashed ? [] : dash).map(
        (length) => length * unit,
      ),
    };
    this.marker = {
      pointStyle,
      rotation,
      radius: size * unit * (radius + (isRing ? (isCrowded ? 1 : 2) : 0)),
      backgroundColor: isRing ? 'transparent' : colour,
      borderColor: colour,
      borderWidth: isRing ? unit * (isCrowded ? 0.7 : 1.1) : 0,
    };
  }

  get radius(): number {
    return this.marker.radius;
  }

  /** A line through the dots, over a band between the ends of their errors. */
  lineThrough(dots: Dot[]): Dataset[] {
    // With a `segment` option, Chart.js draws through the context, where a recorder can follow it.
    const line = { type: 'line', pointRadius: 0, borderJoinStyle: 'round', segment: {} } as const;
    const ranged = dots.filter(({ yMin, yMax }) => yMin !== undefined && yMax !== undefined);
    const edge = (end: 'yMin' | 'yMax'): Dataset => ({
      ...line,
      borderWidth: 0,
      data: ranged.map((dot) => ({ x: dot.x, y: dot[end] ?? NaN })),
    });
    const backgroundColor = `rgba(${channelsOf(this.colour).join(', ')}, ${BAND_OPACITY})`;
    return [
      ...(ranged.length > 0
        ? [edge('yMin'), { ...edge('yMax'), fill: '-1', backgroundColor }]
        : []),
      { ...line, ...this.line, data: dots },
    ];
  }

  markersOn(dots: Dot[]): Dataset[] {
    if (!this.hasMarkers) return [];
    if (isLine(this.series) || !this.series.low)
      return [{ type: 'scatter', ...this.marker, data: dots }];
    const width = this.unit * (this.crowd > CROWD.dense ? 0.6 : 1.1);
    return [
      {
        type: 'scatterWithErrorBars',
        ...this.marker,
        errorBarColor: this.colour,
        errorBarWhiskerColor: this.colour,
        errorBarLineWidth: width,
        errorBarWhiskerLineWidth: width,
        errorBarWhiskerSize: this.crowd > CROWD.many ? 0 : 6 * this.unit,
        data: dots,
      },
    ];
  }

  /** The sample is centred on the place, and a line reaches `reach` to either side. */
  drawSample(pen: Pen, { x, y }: Place, reach: number): void {
    pen.save();
    if (isLine(this.series)) {
      pen.setLineDash(this.line.borderDash);
      strokeSegments(
        pen,
        [[x - reach, y, x + reach, y]],
        this.line.borderColor,
        this.line.borderWidth,
      );
      pen.setLineDash([]);
    }
    const { backgroundColor, borderColor, borderWidth } = this.marker;
    Object.assign(pen, {
      fillStyle: backgroundColor,
      strokeStyle: borderColor,
      lineWidth: borderWidth,
    });
    if (this.hasMarkers) drawPoint(pen as never, this.marker, x, y);
    pen.restore();
  }

  private get hasMarkers(): boolean {
    return this.series.mark !== 'guide' && this.series.mark !== 'curve';
  }
}
