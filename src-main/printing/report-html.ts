import { drawPlot } from '../../src-shared/figures/draw-plot.ts';
import { pageOf, type Style } from '../../src-shared/figures/drawing.ts';
import { textRuns } from '../../src-shared/figures/rich-text.ts';
import { escaped, PRINT_FONTS, writeSvg } from '../../src-shared/figures/svg.ts';
import type { Report } from '../../src-shared/runs/report.ts';
import { FIGURE_SIZE } from './report-page.ts';

const MAX_ROWS = 120;

const STYLE = `
body { max-width: 500pt; margin: 24pt auto; font: 9pt/1.45 ${PRINT_FONTS}; color: #000; background: #fff; }
h1 { font-size: 15pt; font-weight: normal; border-bottom: 0.5pt solid #555; overflow-wrap: anywhere; }
dl { display: grid; grid-template-columns: 52pt 1fr; gap: 2pt 0; }
dt, footer, .rest { color: #555; }
dd { margin: 0; overflow-wrap: anywhere; }
figure { display: flex; flex-wrap: wrap; justify-content: space-between; margin: 10pt 0; }
ul { columns: 150pt; column-gap: 14pt; column-rule: 0.5pt solid #bbb; padding: 0; font-size: 8pt; }
li { display: flex; gap: 8pt; justify-content: space-between; break-inside: avoid; }
li span:last-child { white-space: nowrap; }
sub, sup { line-height: 0; }
footer { border-top: 0.5pt solid #555; font-size: 7.5pt; }`;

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

/** One file, which loads nothing else. */
export function reportHtml(
  { title, facts, figures, coefficients, footer }: Report,
  style: Style,
): string {
  const { rows, rest } = coefficients(MAX_ROWS);
  const { width, height } = FIGURE_SIZE;
  const svgs = figures.map((plot, k) =>
    writeSvg(
      pageOf(width, height, drawPlot(plot, { x: 0, y: 0, width, height }, null, style).layers),
      `figure-${k}`,
    ),
  );
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<title>${escaped(title)}</title>
<style>${STYLE}
</style>
<h1>${escaped(title)}</h1>
<dl>
${facts.map(([name, text]) => `<dt>${name}</dt><dd>${escaped(text)}</dd>`).join('\n')}
</dl>
<figure>
${svgs.join('')}</figure>
<ul aria-label="Terms and their μ">
${rows.map(([term, mu]) => `<li><span>${html(term)}</span> <span>${escaped(mu)}</span></li>`).join('\n')}
</ul>
${rest ? `<p class="rest">${escaped(rest)}</p>\n` : ''}<footer>
${footer.map((text) => `<p>${html(text)}</p>`).join('\n')}
</footer>
</html>
`;
}
