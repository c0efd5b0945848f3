import { minIndex } from 'd3-array';
import { clamp } from '../algebra/vector.ts';
import type { Box } from '../contract/figure.ts';
import type { Place } from '../physics/lattice.ts';
import { at, holds, rectangle, textAt, type Pointed, type Shape, type Style } from './drawing.ts';
import { signedColour } from './palette.ts';
import { positions } from './plot.ts';
import { richWidth, shortened } from './rich-text.ts';
import { ticksOf, type Ticks } from './ticks.ts';

/** Corners, in units of a circle's radius, for about the same area. The first marker is the circle. */
const POLYGONS = [
  [
    [-0.9, -0.9],
    [0.9, -0.9],
    [0.9, 0.9],
    [-0.9, 0.9],
  ],
  [
    [0, -1.35],
    [1.2, 0.75],
    [-1.2, 0.75],
  ],
  [
    [0, -1.3],
    [1.15, 0],
    [0, 1.3],
    [-1.15, 0],
  ],
  [
    [0, 1.35],
    [1.2, -0.75],
    [-1.2, -0.75],
  ],
];

export const DOWNWARD_TRIANGLE = POLYGONS.length;

export function marker(style: number, x: number, y: number, radius: number): string {
  const corners = POLYGONS[(style % (POLYGONS.length + 1)) - 1];
  if (corners)
    return `M${corners.map(([dx, dy]) => at(x + dx * radius, y + dy * radius)).join('L')}Z`;
  // An arc too small for its chord grows to an exact half circle, however that chord was rounded.
  const arc = `A${at(radius / 2, radius / 2)} 0 0 1 `;
  return `M${at(x - radius, y)}${arc}${at(x + radius, y)}${arc}${at(x - radius, y)}Z`;
}

export interface LegendEntry {
  label: string;
  /** Its sample, centred on a point. */
  sample(x: number, y: number): Shape[];
  isLine: boolean;
}

/** In rows over the plot, in at most a third of its height. An entry with no label is left out. */
export function drawLegend(
  entries: readonly LegendEntry[],
  room: Box,
  style: Style,
): { shapes: Shape[]; height: number } {
  const { font, measure } = style;
  const [rowHeight, gap] = [1.4 * font, 1.1 * font];
  const rows: { entry: LegendEntry; label: string; sample: number; from: number; to: number }[][] =
    [];
  for (const entry of entries.filter(({ label }) => label !== '')) {
    const sample = font * (entry.isLine ? 2.5 : 1.3);
    const label = shortened(entry.label, room.width - sample - gap, font, measure);
    const width = sample + richWidth(label, font, measure);
    const after = (rows.at(-1)?.at(-1)?.to ?? Infinity) + gap;
    const from = after + width <= room.width - font ? after : 0;
    if (from === 0) rows.push([]);
    rows[rows.length - 1].push({ entry, label, sample, from, to: from + width });
  }
  const most = Math.max(Math.floor(room.height / 3 / rowHeight), 2);
  const shown = rows.length > most ? rows.slice(0, most - 1) : rows;
  const right = room.x + room.width - font;
  const shapes = shown.flatMap((row, r) => {
    const [left, y] = [right - row[row.length - 1].to, room.y + (r + 0.5) * rowHeight];
    return row.flatMap(({ entry, label, sample, from }) => [
      ...entry.sample(left + from + sample / 2 - font / 4, y),
      textAt(style, label, left + from + sample, y, { anchor: 'start' }),
    ]);
  });
  const others = rows.slice(shown.length).flat().length;
  if (others > 0)
    shapes.push(
      textAt(style, `and ${others} more`, right, room.y + (most - 0.5) * rowHeight, {
        anchor: 'end',
      }),
    );
  return { shapes, height: Math.min(rows.length, most) * rowHeight };
}

/** Writes each text beside its point, where it covers the fewest `obstacles`. After the first, one with no free place is left out. */
export function drawLabels(
  points: readonly Pointed[],
  obstacles: readonly Place[],
  frame: Box,
  style: Style,
): Shape[] {
  const { measure, palette } = style;
  const size = 0.9 * style.font;
  const taken: Box[] = [];
  return points
    .filter(({ x, y }) => holds(frame, x, y))
    .flatMap(({ x, y, text }): Shape[] => {
      const [width, height] = [richWidth(text, size, measure), 1.25 * size];
      const places = [-1, 1, -2.2, 2.2, -3.4, 3.4, -4.6, 4.6].flatMap((rise) =>
        [-width / 2, size / 2, -width - size / 2].map((shift) => ({
          x: x + shift,
          y: y + (rise * 0.9 - 0.5) * height,
          width,
          height,
        })),
      );
      const cost = (box: Box, k: number): number =>
        1e3 * +!(holds(frame, box.x, box.y) && holds(frame, box.x + width, box.y + height)) +
        1e2 *
          taken.filter(
            (other) =>
              box.x < other.x + other.width + size / 3 &&
              other.x < box.x + width + size / 3 &&
              Math.abs(box.y - other.y) < height,
          ).length +
        Math.min(obstacles.filter((own) => holds(box, own.x, own.y, size / 4)).length, 20) +
        k / 30;
      const box = places[minIndex(places, cost)];
      if (taken.length > 0 && cost(box, 0) > 0) return [];
      taken.push(box);
      const end = at(clamp(x, box.x, box.x + width), clamp(y, box.y, box.y + height));
      return [
        { kind: 'path', d: `M${at(x, y)}L${end}`, stroke: palette.text, width: size / 20 },

        textAt(style, text, box.x, box.y + height / 2 - size / 12, { anchor: 'start', size }),
      ];
    });
}

/** The width that a colour bar and its labels take. */
export function colourBarWidth(limit: number, { font, measure }: Style): number {
  return (
    3.7 * font + Math.max(...colourTicks(limit).map(({ text }) => richWidth(text, font, measure)))
  );
}

const colourTicks = (limit: number): Ticks['major'] =>
  ticksOf({ label: '' }, [-limit, limit], 5).major;

/** From −limit to limit, on the right of a frame. */
export function drawColourBar(
  { x, y, width, height }: Box,
  limit: number,
  label: string,
  style: Style,
): Shape[] {
  const { font, palette } = style;
  const steps = 64;
  const bar = { x: x + width + 0.7 * font, y, width: 0.9 * font, height };
  const ticks = colourTicks(limit).map((tick) => ({
    ...tick,
    y: y + (height * (1 - tick.at / limit)) / 2,
  }));
  return [
    ...positions(steps).map((k): Shape => ({
      kind: 'path',
      d: rectangle({
        ...bar,
        y: y + (k * height) / steps,
        height: (Math.min(2, steps - k) * height) / steps,
      }),
      fill: signedColour(1 - (2 * k + 1) / steps),
    })),
    {
      kind: 'path',
      d:
        rectangle(bar) +
        ticks.map((tick) => `M${at(bar.x + bar.width, tick.y)}h${-font / 3}`).join(''),
      stroke: palette.axis,
      width: font / 12,
    },
    ...ticks.map((tick) =>
      textAt(style, tick.text, bar.x + bar.width + font / 3, tick.y, { anchor: 'start' }),
    ),
    textAt(style, label, x + width + colourBarWidth(limit, style) - 0.8 * font, y + height / 2, {
      upright: true,
    }),
  ];
}
