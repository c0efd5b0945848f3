import { rollups, sort } from 'd3-array';
import { clamp, maxAbs } from '../algebra/vector.ts';
import type { Box } from '../contract/figure.ts';
import { ifAny, significant } from '../display.ts';
import { typeset } from '../notation.ts';
import type { Place } from '../physics/lattice.ts';
import {
  holds,
  nearest,
  textAt,
  type Drawing,
  type Shape,
  type Span,
  type Style,
  type Viewport,
} from './drawing.ts';
import { bondPath } from './lattice-picture.ts';
import { colourBarWidth, drawColourBar, marker } from './marks.ts';
import { inkOn, signedColour } from './palette.ts';
import type { LatticePlot } from './plot.ts';

/** In the picture's own units. */
const SIZE = { site: 13, bond: 5, edge: 1.5 };
/** A small lattice is not blown up past this many picture units to the font's size. */
const MIN_UNITS_PER_FONT = 8;

export function drawLatticePlot(
  plot: LatticePlot,
  room: Box,
  zoomed: Viewport | null,
  style: Style,
): Drawing {
  const {
    picture: { parts, box },
    panels,
    names,
  } = plot;
  const { font, palette } = style;
  const limit = maxAbs(panels.flatMap(({ values }) => [...values.values()])) || 1;
  const heading = panels.some(({ title }) => title) ? 1.5 * font : 0;
  const width = room.width - colourBarWidth(limit, style);
  const layouts = [
    [panels.length, 1],
    [1, panels.length],
  ].map(([columns, rows]) => {
    const cell = { width: width / columns, height: room.height / rows - heading };
    return {
      columns,
      rows,
      cell,
      fit: Math.min(cell.width / box.width, cell.height / box.height, font / MIN_UNITS_PER_FONT),
    };
  });
  const { columns, cell, fit } = layouts[layouts[0].fit >= layouts[1].fit ? 0 : 1];
  const around = (middle: number, length: number): Span => [
    middle - length / fit / 2,
    middle + length / fit / 2,
  ];
  const viewport = zoomed ?? {
    x: around(box.x + box.width / 2, cell.width),
    y: around(box.y + box.height / 2, -cell.height),
  };
  const scale = Math.min(
    cell.width / (viewport.x[1] - viewport.x[0]),
    cell.height / (viewport.y[0] - viewport.y[1]),
  );
  // In a large lattice, bonds must stay wide enough to show their colour.
  const bond = clamp(font / 4, SIZE.bond * scale, SIZE.site * scale);
  const nameOf = (site: number): number => names?.[site] ?? site;
  /** Thousands of paths are slow to paint. The strongest come last, and so lie on top. */
  const pathsByColour = (marks: { d: string; value?: number }[]): [colour: string, d: string][] =>
    rollups(
      sort(marks, ({ value = 0 }) => Math.abs(value)),
      (own) => own.map(({ d }) => d).join(''),
      ({ value }) => (value === undefined ? palette.ground : signedColour(value / limit)),
    );

  const drawn = panels.map(({ title, values }, p) => {
    const frame = {
      ...cell,
      x: room.x + (p % columns) * cell.width,
      y: room.y + heading + Math.floor(p / columns) * (cell.height + heading),
    };
    const place = ({ x, y }: Place): Place => ({
      x: frame.x + cell.width / 2 + scale * (x - (viewport.x[0] + viewport.x[1]) / 2),
      y: frame.y + cell.height / 2 + scale * (y - (viewport.y[0] + viewport.y[1]) / 2),
    });
    const placed = parts.map((part) => ({
      ...part,
      ...place(part.at),
      value: values.get(part.key),
    }));
    const bonds = placed.flatMap(({ curve, value }) =>
      curve ? [{ d: bondPath(curve.map(place)), value }] : [],
    );
    const sites = placed.filter(({ curve }) => !curve);
    const discs = sites.map(({ x, y, value }) => ({
      d: marker(0, x, y, SIZE.site * scale),
      value,
    }));
    const [bare, coupled] = [true, false].map((isBare) =>
      bonds.filter(({ value }) => (value === undefined) === isBare),
    );
    const shapes: Shape[] = [
      {
        kind: 'path',
        d: bare.map(({ d }) => d).join(''),
        stroke: palette.axis,
        width: scale,
        dash: [3 * scale, 3 * scale],
      },
      {
        kind: 'path',
        d: coupled.map(({ d }) => d).join(''),
        stroke: palette.axis,
        width: bond + SIZE.edge * scale,
        opacity: 0.6,
      },
      ...pathsByColour(coupled).map(([stroke, d]): Shape => ({
        kind: 'path',
        d,
        stroke,
        width: bond,
      })),
      ...pathsByColour(discs).map(([fill, d]): Shape => ({
        kind: 'path',
        d,
        fill,
        stroke: palette.axis,
        width: Math.min(scale, font / 12),
      })),
      ...sites.flatMap(({ x, y, value, sites: [site] }): Shape[] => {
        const text = String(nameOf(site));
        const size = Math.min(font, (SIZE.site * scale * 2.6) / Math.max(text.length, 2.4));
        const fill = value === undefined ? palette.text : inkOn(value / limit);
        return size > 0.55 * font ? [textAt(style, text, x, y, { size, fill })] : [];
      }),
    ];
    const top = Math.max(place(box).y, frame.y);
    return {
      frame,
      placed,
      shapes,
      title: textAt(style, title, frame.x + cell.width / 2, top - heading / 2),
    };
  });
  const height = Math.min(room.height - font, 22 * font);
  const bar = drawColourBar(
    { x: room.x, y: room.y + (room.height - height) / 2, width, height },
    limit,
    plot.label,
    style,
  );
  return {
    frame: drawn[0].frame,
    viewport,
    layers: [
      ...drawn.map(({ frame, shapes }) => ({ clip: frame, shapes })),
      { shapes: [...bar, ...drawn.map(({ title }) => title)] },
    ],
    pointedAt(x, y) {
      const found = nearest(
        drawn.find(({ frame }) => holds(frame, x, y))?.placed ?? [],
        x,
        y,
        2 * font,
      );
      if (!found) return null;
      const values = panels.map(
        ({ title, values: own }) =>
          `${title} ${typeset(ifAny(own.get(found.key), significant) ?? 'none')}`,
      );
      return {
        ...found,
        text: `${found.curve ? 'Bond' : 'Site'} ${found.sites.map(nameOf).join('–')}: ${values.join(', ')}`,
      };
    },
  };
}
