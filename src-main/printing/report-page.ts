import type { Shape } from '../../src-shared/figures/drawing.ts';
import { clamp } from '../../src-shared/algebra/vector.ts';
import type { Page, TextShape } from '../../src-shared/contract/figure.ts';
import { drawPlot } from '../../src-shared/figures/draw-plot.ts';
import { at, pageOf, textAt, type Style } from '../../src-shared/figures/drawing.ts';
import { richWidth, shortened, type TextWidth } from '../../src-shared/figures/rich-text.ts';
import type { Report } from '../../src-shared/runs/report.ts';

/** A4, in points. What is printed also fits on US Letter. */
const PAGE = { width: 595.28, height: 841.89, margin: 48, foot: 770 };
const WIDTH = PAGE.width - 2 * PAGE.margin;
const TEXT = { title: 15, body: 9, small: 7.5, leading: 1.4, nameWidth: 52, maxLines: 6 };
const MUTED = '#555555';
const GAP = 14;

export const FIGURE_SIZE = { width: (WIDTH - GAP) / 2, height: 190 };

export function reportPage(
  { title, facts, figures, coefficients, footer }: Report,
  style: Style,
): Page {
  const { measure } = style;
  const left = PAGE.margin;
  const shapes: Shape[] = [];
  const write = (
    text: string,
    x: number,
    y: number,
    size: number,
    options: Partial<TextShape> = {},
  ): number => shapes.push(textAt(style, text, x, y, { size, anchor: 'start', ...options }));
  const rule = (x: number, y: number, width: number): number =>
    shapes.push({ kind: 'path', d: `M${at(x, y)}h${width}`, stroke: MUTED, width: 0.4 });

  let y = PAGE.margin;
  write(shortened(title, WIDTH, TEXT.title, measure), left, y, TEXT.title);
  rule(left, (y += TEXT.title), WIDTH);
  y += GAP;
  for (const [name, text] of facts) {
    write(name, left, y, TEXT.body, { fill: MUTED });
    for (const line of wrapped(text, WIDTH - TEXT.nameWidth, TEXT.body, measure)) {
      write(line, left + TEXT.nameWidth, y, TEXT.body);
      y += TEXT.leading * TEXT.body;
    }
    y += 2;
  }
  const drawn = figures.flatMap(
    (plot, k) =>
      drawPlot(plot, { x: left + k * (FIGURE_SIZE.width + GAP), y, ...FIGURE_SIZE }, null, style)
        .layers,
  );
  y += FIGURE_SIZE.height + GAP;

  const notes = footer.flatMap((text) => wrapped(text, WIDTH, TEXT.small, measure));
  const foot = PAGE.foot - notes.length * TEXT.leading * TEXT.small;
  rule(left, foot - TEXT.small, WIDTH);
  notes.forEach((line, k) =>
    write(line, left, foot + k * TEXT.leading * TEXT.small, TEXT.small, { fill: MUTED }),
  );

  const { font } = style;
  const rowHeight = TEXT.leading * font;
  const lines = Math.floor((foot - y) / rowHeight) - 4;
  const widthOf = (text: string): number => richWidth(text, font, measure);
  const widest = Math.max(
    ...coefficients(3 * lines).rows.map(([term, mu]) => widthOf(term) + widthOf(mu)),
  );
  const columns = clamp(Math.floor((WIDTH + GAP) / (widest + 2 * GAP)), 1, 3);
  const { rows, rest } = coefficients(columns * lines);
  const [length, width] = [Math.ceil(rows.length / columns), (WIDTH + GAP) / columns - GAP];
  rows.forEach(([term, mu], k) => {
    const [x, row] = [
      left + Math.floor(k / length) * (width + GAP),
      y + ((k % length) + 1.3) * rowHeight,
    ];
    if (k % length === 0) {
      write('term', x, y, font, { fill: MUTED });
      write('μ', x + width, y, font, { fill: MUTED, anchor: 'end' });
      rule(x, y + 0.6 * rowHeight, width);
    }
    write(shortened(term, width - widthOf(mu) - font, font, measure), x, row, font);
    write(mu, x + width, row, font, { anchor: 'end' });
  });
  if (rest) write(rest, left, y + (length + 1.6) * rowHeight, TEXT.small, { fill: MUTED });
  return pageOf(PAGE.width, PAGE.height, [{ shapes }, ...drawn]);
}

function wrapped(text: string, width: number, size: number, measure: TextWidth): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    const longer = `${lines.at(-1)} ${word}`;
    if (
      lines.length === TEXT.maxLines ||
      (lines.length > 0 && richWidth(longer, size, measure) <= width)
    )
      lines[lines.length - 1] = longer;
    else lines.push(word);
  }
  return lines.map((line) => shortened(line, width, size, measure));
}
