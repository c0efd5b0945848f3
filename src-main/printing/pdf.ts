import { readFileSync } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import PDFDocument from 'pdfkit';
import type { Page, PathShape, TextShape } from '../../src-shared/contract/figure.ts';
import { channelsOf } from '../../src-shared/figures/palette.ts';
import { placedRuns, type TextWidth } from '../../src-shared/figures/rich-text.ts';

/** The build puts it beside this file's bundle. */
const FONT_FILE = 'DejaVuSans.ttf';

/** A document with its font embedded. */
export class Pdf {
  private readonly document: PDFKit.PDFDocument;

  constructor(title: string) {
    const font = readFileSync(new URL(FONT_FILE, import.meta.url));
    this.document = new PDFDocument({
      autoFirstPage: false,
      font: font as never,
      info: { Title: title, Creator: 'Gibbs Lab' },
    });
  }

  readonly measure: TextWidth = (text, size) => this.document.fontSize(size).widthOfString(text);

  async write(pages: readonly Page[]): Promise<Uint8Array> {
    for (const page of pages) this.page(page);
    this.document.end();
    return buffer(this.document);
  }

  private page({ width, height, layers }: Page): void {
    const { document } = this;
    document.addPage({ size: [width, height], margin: 0 }).lineJoin('round');
    for (const { clip, shapes } of layers) {
      document.save();
      if (clip) document.rect(clip.x, clip.y, clip.width, clip.height).clip();
      for (const shape of shapes) {
        document.save();
        if (shape.kind === 'path') this.path(shape);
        else this.text(shape);
        document.restore();
      }
      document.restore();
    }
  }

  private path({ d, stroke, fill, width = 1, dash = [], opacity }: PathShape): void {
    const { document } = this;
    document.lineWidth(width);
    if (opacity) document.opacity(opacity);
    if (dash.length > 0) document.dash(dash as never, {});
    if (fill) document.fillColor(channelsOf(fill));
    if (stroke) document.strokeColor(channelsOf(stroke));
    document.path(d)[fill && stroke ? 'fillAndStroke' : fill ? 'fill' : 'stroke']();
  }

  private text(shape: TextShape): void {
    const { document } = this;
    document.translate(shape.x, shape.y).fillColor(channelsOf(shape.fill));
    if (shape.upright) document.rotate(-90);
    for (const { text, size, x, y } of placedRuns(shape, this.measure))
      document
        .fontSize(size)
        .text(text.replace(/\p{Cc}/gu, ' '), x, y, { lineBreak: false, baseline: 'alphabetic' });
  }
}
