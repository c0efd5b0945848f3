// Sets a report on pages of A4, from the top down.

import { sum } from '../../src-shared/algebra/vector.ts';
import type { Page } from '../../src-shared/contract/figure.ts';
import { printed } from '../../src-shared/figures/chart/printed.ts';
import type { Plot } from '../../src-shared/figures/plot.ts';
import { richWidth, shortened, type TextWidth } from '../../src-shared/figures/rich-text.ts';
import { coordinates } from '../../src-shared/figures/svg.ts';
import type { Report } from '../../src-shared/runs/report.ts';

/** In points. What is printed also fits on US Letter. */
const PAGE = { width: 595.28, height: 841.89, margin: 48, foot: 760 };
const WIDTH = PAGE.width - 2 * PAGE.margin;
const SIZES = { title: 15, heading: 11, paragraph: 8.5, table: 8.5, note: 7.5, listing: 7.5 };
const LEADING = 1.4;
const MUTED = '#555555';
const GAP = 14;

export const FIGURE_SIZE = { width: (WIDTH - GAP) / 2, height: 170 };

export function reportPages({ title, parts }: Report, measure: TextWidth): Page[] {
  const sheet = new Sheet(measure);
  sheet.text(shortened(title, WIDTH, SIZES.title, measure), SIZES.title);
  sheet.rule(WIDTH);
  for (const part of parts) {
    sheet.skip(part.kind === 'heading' ? 9 : 4);
    // A heading stays with the first lines under it.
    if (part.kind === 'heading') sheet.reserve(5 * SIZES.heading);
    if (part.kind === 'table') sheet.table(part.headers, part.rows);
    else if (part.kind === 'figures') sheet.figures(part.plots);
    else
      for (const line of part.text.split('\n'))
        sheet.text(line, SIZES[part.kind], part.kind === 'note' ? MUTED : undefined);
  }
  return sheet.pages;
}

class Sheet {
  readonly pages: Page[] = [];
  private readonly measure: TextWidth;
  private y = Infinity;

  constructor(measure: TextWidth) {
    this.measure = measure;
  }

  skip(height: number): void {
    this.y += height;
  }

  /** Starts a new page unless this height still fits on the present one. */
  reserve(height: number): void {
    if (this.y + height <= PAGE.foot) return;
    this.pages.push({ width: PAGE.width, height: PAGE.height, layers: [{ shapes: [] }] });
    this.y = PAGE.margin;
  }

  text(text: string, size: number, fill?: string): void {
    for (const line of this.wrapped(text, size)) this.row([line], [0], size, fill);
  }

  rule(width: number): void {
    const d = `M${coordinates(PAGE.margin, this.y)}h${width}`;
    this.layers[0].shapes.push({ kind: 'path', d, stroke: MUTED, width: 0.4 });
    this.skip(2);
  }

  table(headers: string[], rows: string[][]): void {
    const size = SIZES.table;
    const widths = headers.map(
      (_, k) =>
        GAP + Math.max(...[headers, ...rows].map((row) => richWidth(row[k], size, this.measure))),
    );
    // Where the columns are too wide together, the widest gives way.
    widths[widths.indexOf(Math.max(...widths))] -= Math.max(sum(widths) - WIDTH - GAP, 0);
    const starts = widths.map((_, k) => sum(widths.slice(0, k)));
    this.row(headers, starts, size, MUTED);
    this.rule(sum(widths) - GAP);
    for (const row of rows)
      this.row(
        row.map((cell, k) => shortened(cell, widths[k] - GAP / 2, size, this.measure)),
        starts,
        size,
      );
  }

  figures(plots: readonly Plot[]): void {
    plots.forEach((plot, k) => {
      if (k % 2 === 0) this.reserve(FIGURE_SIZE.height);
      const x = PAGE.margin + (k % 2) * (FIGURE_SIZE.width + GAP);
      this.layers.push(...printed(plot, { x, y: this.y, ...FIGURE_SIZE }, this.measure).layers);
      if (k % 2 === 1 || k === plots.length - 1) this.skip(FIGURE_SIZE.height + GAP / 3);
    });
  }

  private get layers(): Page['layers'] {
    return this.pages[this.pages.length - 1].layers;
  }

  private row(cells: string[], starts: number[], size: number, fill = '#000000'): void {
    this.reserve(LEADING * size);
    const y = this.y + (LEADING * size) / 2;
    cells.forEach((text, k) =>
      this.layers[0].shapes.push({
        kind: 'text',
        text,
        x: PAGE.margin + starts[k],
        y,
        size,
        fill,
        anchor: 'start',
      }),
    );
    this.skip(LEADING * size);
  }

  /** A word that is longer than a line, such as a formula with no spaces, is broken where the line ends. */
  private wrapped(text: string, size: number): string[] {
    const fits = (line: string): boolean => richWidth(line, size, this.measure) <= WIDTH;
    const lines = [''];
    for (const word of text.split(/(?<= )/))
      for (const piece of fits(word) ? [word] : word) {
        if (fits(lines[lines.length - 1] + piece.trimEnd())) lines[lines.length - 1] += piece;
        else lines.push(piece);
      }
    return lines;
  }
}
