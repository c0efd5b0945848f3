import { printed } from '../../src-shared/figures/chart/printed.ts';
import { textRuns, type TextWidth } from '../../src-shared/figures/rich-text.ts';
import { escaped, PRINT_FONTS, writeSvg } from '../../src-shared/figures/svg.ts';
import type { Report, ReportPart } from '../../src-shared/runs/report.ts';
import { FIGURE_SIZE } from './report-pages.ts';

const STYLE = `
body { max-width: 500pt; margin: 24pt auto; font: 9pt/1.45 ${PRINT_FONTS}; color: #000; background: #fff; overflow-wrap: anywhere; }
h1, h2, th { font-weight: normal; text-align: left; }
h1 { font-size: 15pt; border-bottom: 0.5pt solid #555; }
h2 { font-size: 11pt; }
figure { display: flex; flex-wrap: wrap; justify-content: space-between; margin: 10pt 0; }
table { border-spacing: 0; }
th, td { padding: 0 14pt 0 0; }
th { color: #555; border-bottom: 0.5pt solid #555; }
pre { white-space: pre-wrap; font-size: 8pt; }
sub, sup { line-height: 0; }
.note { color: #555; font-size: 7.5pt; }`;

function html(text: string): string {
  return textRuns(text)
    .map(({ text: own, scale, drop }) =>
      scale === 1
        ? escaped(own)
        : drop > 0
          ? `<sub>${escaped(own)}</sub>`
          : `<sup>${escaped(own)}</sup>`,
    )
    .join('');
}

function partHtml(part: ReportPart, measure: TextWidth): string {
  const row = (cells: string[], tag: string): string =>
    `<tr>${cells.map((cell) => `<${tag}>${html(cell)}</${tag}>`).join('')}</tr>`;
  switch (part.kind) {
    case 'heading':
      return `<h2>${html(part.text)}</h2>`;
    case 'paragraph':
    case 'note':
      return `<p class="${part.kind}">${html(part.text)}</p>`;
    case 'listing':
      return `<pre>${part.text.split('\n').map(escaped).join('\n')}</pre>`;
    case 'table':
      return `<table>\n${[row(part.headers, 'th'), ...part.rows.map((cells) => row(cells, 'td'))].join('\n')}\n</table>`;
    case 'figures': {
      const svgs = part.plots.map((plot, k) => {
        const { layers } = printed(plot, { x: 0, y: 0, ...FIGURE_SIZE }, measure);
        return writeSvg({ ...FIGURE_SIZE, layers }, `figure-${k}`);
      });
      return `<figure>\n${svgs.join('')}</figure>`;
    }
  }
}

/** It is one file, which loads nothing else. */
export function reportHtml({ title, parts }: Report, measure: TextWidth): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${escaped(title)}</title>
<style>${STYLE}
</style>
<h1>${escaped(title)}</h1>
${parts.map((part) => partHtml(part, measure)).join('\n')}
</html>
`;
}
