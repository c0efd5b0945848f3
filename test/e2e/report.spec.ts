import { getDocument } from 'pdfjs-dist/legacy/build/pdf.mjs';
import { roundToError } from '../../src-shared/number-text.ts';
import { typeset } from '../../src-shared/notation.ts';
import { quantityText } from '../../src-shared/runs/quantity-text.ts';
import { pValueText } from '../../src-shared/runs/verdict.ts';
import { IsingGrid } from '../support/ising-grid.ts';
import { until } from '../support/command-line.ts';
import { expect, test } from './app.ts';

const tight = (text) => text.replace(/\s/g, '');

async function readPdf(bytes) {
  const document = await getDocument({ data: new Uint8Array(bytes) }).promise;
  const page = await document.getPage(1);
  const { items } = await page.getTextContent();
  return {
    pages: document.numPages,
    size: page.view.slice(2),
    text: tight(items.map(({ str }) => str).join('')),
  };
}

test('file, mapping, discovery, verdict, quantities, figure and report', async ({ app, page }) => {
  const grid = new IsingGrid(2, 2, 5);
  const samples = (seed) => grid.sample(20_000, seed).map((bits) => [...bits].map(Number));
  const name = '<b>spins & co.json';
  const exportChart = () =>
    app.panel('Learned μ').getByRole('button', { name: 'Export chart' }).click();
  let run;

  await test.step('say which part of the file to read', async () => {
    const buffer = Buffer.from(JSON.stringify({ before: samples(1), after: samples(2) }));
    await app.open({ name, mimeType: 'application/json', buffer });
    await expect(page.getByRole('alert')).not.toContainText('--');
    await app.choice('Role of after').selectOption('bits');
    await expect(app.panel('Preview of')).toContainText('20,000 shots');
    await expect(app.panel('Preview of')).toContainText('and 4 more rows');
    await app.button('Keep and choose terms').click();
  });

  await test.step('discover the model, and open on it', async () => {
    await app.button(/Discover/).click();
    await app.expectStatus('converged');
    run = await app.scratch.json('show', 1);
    const pairs = ({ terms }) =>
      terms.flatMap(({ term }) => (term.includes(' ') ? term : [])).sort();
    expect(pairs(run)).toEqual(pairs(grid.model));
    await expect(page.getByRole('main')).toContainText(
      `consistent with the held-out data: χ² = ${run.goodness.chi2.toFixed(1)}`,
    );
    for (const { term, mu, error } of run.terms) {
      const rounded = roundToError(Math.abs(mu), error);
      expect(tight(await app.panel('Hamiltonian').textContent())).toContain(
        tight(`(${rounded.value} ± ${rounded.error}) ${term}`),
      );
    }
  });

  const { entropy } = await app.scratch.json('quantities', 1);
  await test.step('read the quantities', async () => {
    await expect(app.panel('The state')).toContainText(quantityText(entropy));
    await app.tab('Quantities');
    await app.field('Qubits').fill('0-1');
    await app.button('Compute').click();
    const { purity } = await app.scratch.json('quantities', 1, '--sites', '0-1');
    await expect(app.rows('Quantities').filter({ hasText: 'Purity' })).toContainText(
      quantityText(purity),
    );
  });

  await test.step('edit a figure, and find the edits after a restart', async () => {
    await app.tab('Overview');
    await exportChart();
    const edits = {
      Title: 'Fields <and> bonds',
      'y label': 'J_{ij} / kHz',
      'y from': '-1',
      'y to': '1',
      'Legend for learned μ': 'this work',
    };
    for (const [field, text] of Object.entries(edits)) await app.field(field).fill(text);
    await until(async () =>
      JSON.stringify(await app.server.call('preferences.get', { key: 'figure-edits' })).includes(
        'this work',
      ),
    );
    await app.restart();
    await page.goto(`${app.server.address}#run/1`);
    await exportChart();
    await expect(app.field('Title')).toHaveValue(edits.Title);
  });

  const words = [
    'Fields<and>bonds',
    'Jij/kHz',
    'thiswork',
    '−1.0',
    '0.5',
    ...run.terms.map(({ term }) => tight(term)),
  ];
  await test.step('read every μ and error back off the SVG, by its own axis', async () => {
    const svg = (await app.download(() => app.button('Save SVG').click())).toString();
    const { texts, bars } = await page.evaluate((source) => {
      const root = new DOMParser().parseFromString(source, 'image/svg+xml');
      return {
        texts: [...root.querySelectorAll('text')].map((own) => [
          own.textContent,
          own.getAttribute('transform'),
        ]),
        bars: root.querySelector('g path[stroke="#0072b2"]').getAttribute('d'),
      };
    }, svg);
    expect(svg).toContain('width="244.8pt"');
    expect(texts.map(([text]) => tight(text))).toEqual(expect.arrayContaining(words));
    const [bottom, top] = ['−1.0', '1.0'].map((label) =>
      Number(/ ([\d.]+)\)/.exec(texts.find(([text]) => text === label)[1])[1]),
    );
    const ends = [...bars.matchAll(/M([\d.]+) ([\d.]+)L\1 ([\d.]+)/g)].map((own) =>
      own.slice(2).map((y) => (2 * (y - bottom)) / (top - bottom) - 1),
    );
    expect(ends).toEqual(
      run.terms.map(({ mu, error }) => [
        expect.closeTo(mu - error, 3),
        expect.closeTo(mu + error, 3),
      ]),
    );
  });

  await test.step('find the same text in the PDF', async () => {
    const { pages, size, text } = await readPdf(
      await app.download(() => app.button('Save PDF').click()),
    );
    expect([pages, size]).toEqual([1, [244.8, 187.2]]);
    for (const word of words) expect(text).toContain(word);
    await app.button('Close').click();
  });

  await test.step('export the report, in both forms', async () => {
    const pdf = await readPdf(await app.exported('Report (PDF)'));
    const html = (await app.exported('Report (HTML)')).toString();
    const { version } = await app.server.call('lab.info');
    expect([pdf.pages, html.match(/<b>|<script|<link|src=|href=/)]).toEqual([1, null]);
    const shown = await page.evaluate(
      (source) =>
        new DOMParser().parseFromString(source.replace(/<style>[^<]*/, '<style>'), 'text/html').body
          .textContent,
      html,
    );
    const facts = [
      ...[
        name,
        '20,000 shots',
        'discovered',
        'is consistent with',
        `p = ${pValueText(run.goodness.p)}`,
        quantityText(entropy),
      ],
      ...['exp(−β Σ μj Hj) / Z', `Gibbs Lab ${version}`, 'arXiv:2407.11473', 'pull (σ)'],
      ...run.terms.map(({ term, mu, error }) => term + typeset(quantityText({ value: mu, error }))),
    ];
    for (const text of [pdf.text, tight(shown)])
      for (const fact of facts) expect(text).toContain(tight(fact));
  });
});
