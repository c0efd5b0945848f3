import type { Box } from '../contract/figure.ts';
import { significant } from '../display.ts';
import { typeset } from '../notation.ts';
import { holds, type Drawing, type Style, type Viewport } from './drawing.ts';
import { drawFrame } from './frame.ts';
import { colourBarWidth, drawColourBar, drawLabels } from './marks.ts';
import { PALETTES, shadeOf, UNKNOWN_SHADE, ZERO_SHADE } from './palette.ts';
import { positions, type Heatmap } from './plot.ts';

const painted = new WeakMap<Heatmap['values'], { shades: Uint8Array; limit: number }>();

function paint({ values }: Heatmap): { shades: Uint8Array; limit: number } {
  const known = painted.get(values);
  if (known) return known;
  const limit =
    values.reduce(
      (most, row) => row.reduce<number>((own, value) => Math.max(own, Math.abs(value ?? 0)), most),
      0,
    ) || 1;
  const shades = new Uint8Array(values.length ** 2);
  values.forEach((row, i) =>
    row.forEach(
      (value, j) =>
        (shades[i * values.length + j] = value === null ? UNKNOWN_SHADE : shadeOf(value / limit)),
    ),
  );
  painted.set(values, { shades, limit });
  return { shades, limit };
}

export function drawHeatmap(
  plot: Heatmap,
  room: Box,
  zoomed: Viewport | null,
  style: Style,
): Drawing {
  const { names, values, labelled = [] } = plot;
  const { shades, limit } = paint(plot);
  const side = values.length;
  const viewport = zoomed ?? { x: [-0.5, side - 0.5], y: [side - 0.5, -0.5] };
  const axis = { label: plot.axisLabel ?? '', names };
  const { frame, toX, toY, before } = drawFrame(
    { ...room, width: room.width - colourBarWidth(limit, style) },
    axis,
    axis,
    viewport,
    style,
    true,
  );
  const box = {
    x: toX(-0.5),
    y: toY(-0.5),
    width: toX(side - 0.5) - toX(-0.5),
    height: toY(side - 0.5) - toY(-0.5),
  };
  // Large cells are told by the axes, and a label would cover them.
  const cell = box.width / side;
  const strong =
    cell > style.font || labelled.length === 0
      ? null
      : positions(shades.length)
          .filter((k) => Math.abs(shades[k] - ZERO_SHADE) > ZERO_SHADE / 2)
          .slice(0, 2000);
  const obstacles = strong?.map((k) => ({ x: toX(k % side), y: toY(Math.floor(k / side)) })) ?? [];
  const points = (strong ? labelled : []).map(({ row, column, text }) => ({
    x: toX(column),
    y: toY(row),
    text,
  }));
  return {
    frame,
    viewport,
    layers: [
      { clip: frame, shapes: [{ kind: 'cells', box, side, shades }] },
      {
        shapes: [
          ...before,
          ...drawColourBar(frame, limit, plot.label, style),
          ...drawLabels(points, obstacles, frame, { ...style, palette: PALETTES.paper }),
        ],
      },
    ],
    pointedAt(x, y) {
      const [column, row] = [(x - box.x) / box.width, (y - box.y) / box.height].map((share) =>
        Math.floor(side * share),
      );
      const value = holds(frame, x, y) ? values[row]?.[column] : undefined;
      if (value === undefined) return null;
      const text = `${names.shown(row)}, ${names.shown(column)}: ${value === null ? 'unbounded' : typeset(significant(value))}`;
      return { x: toX(column), y: toY(row), text };
    },
  };
}
