// Values on the sites and bonds of a lattice. Each panel has a hidden scale of its own, so that all can zoom together.

import type { Chart, ScaleOptions } from 'chart.js';
import { groups, sort } from 'd3-array';
import { clamp, maxAbs } from '../../algebra/vector.ts';
import type { Box } from '../../contract/figure.ts';
import { ifAny, significant } from '../../display.ts';
import { typeset } from '../../notation.ts';
import type { Place } from '../../physics/lattice.ts';
import type { Picture } from '../lattice-picture.ts';
import { inkOn, signedColour } from '../palette.ts';
import type { LatticePlot } from '../plot.ts';
import { colourBarOf } from './colour-bar.ts';
import {
  clipped,
  type Figure,
  holds,
  nearest,
  type Pen,
  type Span,
  type Style,
  type Viewport,
  write,
} from './figure.ts';

/** These are in the picture's own units. */
const SIZE = { site: 13, bond: 5, edge: 1.5 };
/** A small lattice is not magnified past this many of those units to the font's size. */
const MIN_UNITS_PER_FONT = 8;
/** Roughly what the colour bar takes, in units of the font's size. */
const BAR_WIDTH = 6;

/** A site or a bond where it lies on the page. */
type Placed = Picture['parts'][number] & Place & { value?: number };

export function latticeFigure(plot: LatticePlot, zoomed: Viewport | null, style: Style): Figure {
  const { picture, panels } = plot;
  const { box } = picture;
  const { font } = style;
  const limit = maxAbs(panels.flatMap(({ values }) => [...values.values()])) || 1;
  const bar = colourBarOf(limit, plot.label, style);
  const heading = panels.some(({ title }) => title) ? 1.5 * font : 0;
  const fitIn = (width: number, height: number): number =>
    Math.min(width / box.width, (height - heading) / box.height, font / MIN_UNITS_PER_FONT);
  const width = style.width - BAR_WIDTH * font;
  const stacked =
    fitIn(width / panels.length, style.height) >= fitIn(width, style.height / panels.length)
      ? 'x'
      : 'y';
  const scaleName = (axis: 'x' | 'y', panel: number): string =>
    axis === stacked && panel > 0 ? `${axis}${panel}` : axis;

  const scalesFor = (viewport: Viewport): Figure['scales'] => ({
    ...Object.fromEntries(
      panels.flatMap((_, panel) =>
        (['x', 'y'] as const).map((axis): [string, ScaleOptions<'linear'>] => [
          scaleName(axis, panel),
          {
            ...{ type: 'linear', display: false, bounds: 'data', axis, reverse: axis === 'y' },
            ...{ stack: 'panels', weight: axis === 'y' ? -panel : panel },
            ...{ min: viewport[axis][0], max: viewport[axis][1] },
          },
        ]),
      ),
    ),
    colour: bar.scale,
  });

  const panelOn = (chart: Chart, panel: number): { cell: Box; scale: number; parts: Placed[] } => {
    const [x, y] = [chart.scales[scaleName('x', panel)], chart.scales[scaleName('y', panel)]];
    const cell = { x: x.left, y: y.top, width: x.width, height: y.height };
    const scale = x.width / (x.max - x.min);
    const placed = (place: Place): Place => ({
      x: cell.x + scale * (place.x - x.min),
      y: cell.y + scale * (place.y - y.min),
    });
    const parts = picture.parts.map((part) => ({
      ...part,
      ...placed(part.at),
      curve: part.curve?.map(placed) ?? null,
      value: panels[panel].values.get(part.key),
    }));
    return { cell, scale, parts };
  };

  return {
    scales: scalesFor({ x: [0, 1], y: [0, 1] }),
    padding: { right: bar.padding },
    // One unit of the picture must be equally long on both axes.
    refitted({ scales: { x, y } }) {
      const scale = zoomed
        ? Math.min(x.width / lengthOf(zoomed.x), y.height / lengthOf(zoomed.y))
        : fitIn(x.width, y.height);
      const middle = zoomed
        ? [zoomed.x, zoomed.y].map(([from, to]) => (from + to) / 2)
        : [box.x + box.width / 2, box.y + (box.height - heading / scale) / 2];
      const [xSpan, ySpan] = [x.width, y.height].map((length, k): Span => [
        middle[k] - length / scale / 2,
        middle[k] + length / scale / 2,
      ]);
      return { scales: scalesFor({ x: xSpan, y: ySpan }) };
    },
    draw(chart, pen) {
      panels.forEach(({ title }, panel) => {
        const { cell, scale, parts } = panelOn(chart, panel);
        const below = { ...cell, y: cell.y + heading, height: cell.height - heading };
        clipped(pen, below, () => drawParts(pen, plot, parts, scale, limit, style));
        const top = Math.max(cell.y + scale * (box.y - chart.scales.y.min), below.y);
        write(pen, title, { x: cell.x + cell.width / 2, y: top - heading / 2 }, style);
      });
      bar.draw(chart, pen);
    },
    pointedAt(chart, place) {
      const under = panels
        .map((_, panel) => panelOn(chart, panel))
        .find(({ cell }) => holds(cell, place));
      const found = nearest(under?.parts ?? [], place, 2 * font);
      if (!found) return null;
      const sites = found.sites.map((site) => plot.names?.[site] ?? site).join('–');
      const values = panels.map(
        (panel) =>
          `${panel.title} ${typeset(ifAny(panel.values.get(found.key), significant) ?? 'none')}`,
      );
      return { ...found, text: `${found.curve ? 'Bond' : 'Site'} ${sites}: ${values.join(', ')}` };
    },
  };
}

function lengthOf([from, to]: Span): number {
  return to - from;
}

function drawParts(
  pen: Pen,
  { names }: LatticePlot,
  parts: readonly Placed[],
  scale: number,
  limit: number,
  style: Style,
): void {
  const { font, palette } = style;
  const radius = SIZE.site * scale;
  // In a large lattice, bonds must stay wide enough to show their colour.
  const bondWidth = clamp(font / 4, SIZE.bond * scale, radius);
  const trace = (members: readonly Placed[]): void => {
    pen.beginPath();
    for (const { curve, x, y } of members)
      if (curve) {
        pen.moveTo(curve[0].x, curve[0].y);
        pen.quadraticCurveTo(curve[1].x, curve[1].y, curve[2].x, curve[2].y);
      } else {
        pen.moveTo(x + radius, y);
        pen.arc(x, y, radius, 0, 2 * Math.PI);
      }
  };
  const stroke = (members: readonly Placed[], strokeStyle: string, lineWidth: number): void => {
    trace(members);
    Object.assign(pen, { strokeStyle, lineWidth }).stroke();
  };
  // Thousands of paths are slow to paint, so each colour has one. The strongest come last, and lie on top.
  const byColour = (members: readonly Placed[]): [string, Placed[]][] =>
    groups(
      sort(members, ({ value = 0 }) => Math.abs(value)),
      ({ value }) => (value === undefined ? palette.ground : signedColour(value / limit)),
    );

  const bare = parts.filter(({ curve, value }) => curve && value === undefined);
  const coupled = parts.filter(({ curve, value }) => curve && value !== undefined);
  pen.setLineDash([3 * scale, 3 * scale]);
  stroke(bare, palette.axis, scale);
  pen.setLineDash([]);
  pen.globalAlpha = 0.6;
  stroke(coupled, palette.axis, bondWidth + SIZE.edge * scale);
  pen.globalAlpha = 1;
  for (const [colour, bonds] of byColour(coupled)) stroke(bonds, colour, bondWidth);

  const sites = parts.filter(({ curve }) => !curve);
  Object.assign(pen, { strokeStyle: palette.axis, lineWidth: Math.min(scale, font / 12) });
  for (const [colour, discs] of byColour(sites)) {
    trace(discs);
    pen.fillStyle = colour;
    pen.fill();
    pen.stroke();
  }
  for (const site of sites) {
    const text = String(names?.[site.sites[0]] ?? site.sites[0]);
    const size = Math.min(font, (2.6 * radius) / Math.max(text.length, 2.4));
    const colour = site.value === undefined ? palette.text : inkOn(site.value / limit);
    if (size > 0.55 * font) write(pen, text, site, style, { size, colour });
  }
}
