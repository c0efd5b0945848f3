// Chart.js lays the legend out and handles its clicks. The samples are drawn here, since it cannot put a marker on a line.

import type { Chart, ChartOptions } from 'chart.js';
import { richWidth, shortened } from '../rich-text.ts';
import type { LegendEntry, Pen, Style } from './figure.ts';

/** In units of the font's size: the widths of the two kinds of sample, and the gaps before a sample and round an entry. */
const SIZE = { line: 2, marker: 0.8, lead: 0.5, padding: 0.35 };

type LegendOptions = NonNullable<NonNullable<ChartOptions['plugins']>['legend']>;

export class Legend {
  /** The entries that fit into a third of the chart's height. If some do not, a last entry counts them. */
  readonly entries: LegendEntry[] = [];
  private readonly style: Style;
  private readonly sampleWidth: number;

  constructor(all: readonly LegendEntry[], style: Style) {
    const { font, measure } = style;
    this.style = style;
    this.sampleWidth = font * (all.some(({ hasLine }) => hasLine) ? SIZE.line : SIZE.marker);
    const beside = this.sampleWidth + font * (SIZE.lead + 0.5 + 2 * SIZE.padding);
    const room = style.width - font;
    let rowsLeft = Math.max(Math.floor(style.height / 3 / (1.4 * font)), 2);
    let used = 0;
    for (const [k, entry] of all.entries()) {
      const text = shortened(entry.text, room - beside, font, measure);
      const width = beside + richWidth(text, font, measure);
      if ((used += width) > room) [rowsLeft, used] = [rowsLeft - 1, width];
      const isLastPlace = rowsLeft === 1 && used + beside + 7 * font > room && k < all.length - 1;
      if (rowsLeft === 0 || isLastPlace) {
        this.entries.push({ text: `and ${all.length - k} more`, hasLine: false, drawSample() {} });
        break;
      }
      this.entries.push({ ...entry, text });
    }
  }

  get options(): LegendOptions {
    const { font, palette } = this.style;
    return {
      display: this.entries.length > 0,
      align: 'end',
      maxHeight: this.style.height,
      labels: {
        boxWidth: this.sampleWidth + SIZE.lead * font,
        boxHeight: font,
        padding: SIZE.padding * font,
        generateLabels: () =>
          this.entries.map(({ text, hidden }, index) => ({
            ...{ text, hidden, index, fontColor: palette.text },
            ...{ fillStyle: 'transparent', lineWidth: 0 },
          })),
      },
    };
  }

  drawSamples({ legend }: Chart, pen: Pen): void {
    const boxes = (legend as { legendHitBoxes?: Record<'left' | 'top' | 'height', number>[] })
      .legendHitBoxes;
    const shift = SIZE.lead * this.style.font + this.sampleWidth / 2;
    this.entries.forEach((entry, k) => {
      const box = boxes?.[k];
      pen.globalAlpha = entry.hidden ? 0.3 : 1;
      if (box) entry.drawSample(pen, { x: box.left + shift, y: box.top + box.height / 2 });
    });
    pen.globalAlpha = 1;
  }
}
