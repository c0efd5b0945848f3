import { clamp } from '../../algebra/vector.ts';
import type { Box } from '../../contract/figure.ts';
import { richWidth } from '../rich-text.ts';
import { holds, type Pen, type Pointed, strokeSegments, type Style, write } from './figure.ts';

/** The places that are tried for a label, from the nearest: its shift in its own widths, and in lines. */
const PLACES = [
  [0, -1],
  [0, 1],
  [1, 0],
  [-1, 0],
  ...[-1, 1, -2, 2, -3, 3, -4, 4].flatMap((lines) => [1, -1, 0].map((widths) => [widths, lines])),
];

/** Writes each text beside its point, clear of all obstacles and of the others. One with no free place is left out. */
export function drawLabels(
  pen: Pen,
  points: readonly Pointed[],
  obstacles: readonly Box[],
  frame: Box,
  style: Style,
): void {
  const size = 0.9 * style.font;
  const labels: Box[] = [];
  const leaders: Box[] = [];
  for (const { x, y, text } of points.filter((point) => holds(frame, point))) {
    const [width, height] = [richWidth(text, size, style.measure) + size / 3, 1.3 * size];
    const endOn = (box: Box): [x: number, y: number] => [
      clamp(x, box.x, box.x + width),
      clamp(y, box.y, box.y + height),
    ];
    const leaderTo = (box: Box): Box => {
      const [endX, endY] = endOn(box);
      return {
        x: Math.min(x, endX),
        y: Math.min(y, endY),
        width: Math.abs(endX - x),
        height: Math.abs(endY - y),
      };
    };
    const box = PLACES.map(([widths, lines]) => ({
      x: x + widths * (width / 2 + 0.6 * size) - width / 2,
      y: y + lines * 0.95 * height - height / 2,
      width,
      height,
    })).find(
      (place) =>
        holds(frame, place) &&
        holds(frame, { x: place.x + width, y: place.y + height }) &&
        [obstacles, labels, leaders].every(
          (boxes) => !boxes.some((other) => overlap(place, other)),
        ) &&
        !labels.some((other) => overlap(leaderTo(place), other)),
    );
    if (!box) continue;
    labels.push(box);
    leaders.push(leaderTo(box));
    const [endX, endY] = endOn(box);
    if (Math.hypot(endX - x, endY - y) > 0.7 * size)
      strokeSegments(pen, [[x, y, endX, endY]], style.palette.text, size / 20);
    write(pen, text, { x: box.x + width / 2, y: box.y + height / 2 - size / 12 }, style, { size });
  }
}

function overlap(a: Box, b: Box): boolean {
  return a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
}
