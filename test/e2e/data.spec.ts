import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/command-line.ts';
import { hasShared, sharedPath } from '../support/reference.ts';
import { expect, test } from './app.ts';

test('counts become coefficients, and a missing term is found and added', async ({ app, page }) => {
  await app.open(join(ROOT, 'examples/counts.json'));
  await expect(app.panel('Preview of')).toContainText('on the left');
  await app.button('Keep and choose terms').click();
  await app.choice('Terms').selectOption('1-local');
  await expect(app.panel('9 terms in the model')).toBeVisible();
  await app.button('Fit').click();
  await app.expectStatus('converged');
  const banner = page.getByRole('alert');
  await expect(banner).toContainText(/rejected.* for ⟨Z₀Z₁⟩, and −0.469 was measured.*biased/s);
  await expect(banner).not.toContainText('matches every');
  await app.tab('Model check');
  await expect(app.rows('Values that test the model').first()).toContainText(/Z0Z1.*significant/s);
  await app.button('Refit with Z₀Z₁').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('counts.json + Z0 Z1');
  await app.expectStatus('converged');

  await app.tab('State');
  await app.field('Observable').fill('Z0 Z1');
  await app.button('Predict').click();
  await expect(page.getByLabel('Prediction')).toContainText(/= −0\.4\d+ ± 0\.0\d+/);
  expect((await app.exported('Density matrix (.npy)')).length).toBe(128 + 64 * 16);
});

test('pasted labels follow the qubit order that is chosen, and a dropped file is previewed', async ({
  app,
  page,
}) => {
  await app.go('Data');
  await app.field('Pasted data').fill('pauli\tmean\nXZI\t0,31\nIIY\t−0,2');
  await app.button('Preview').click();
  await expect(app.rows('The first rows, as understood')).toHaveText([
    /X0 Z1\s*0\.31/,
    /Y2\s*-0\.2/,
  ]);
  await app.choice('Qubit 0 stands on the').selectOption('right');
  await expect(app.rows('The first rows, as understood')).toHaveText([/Z1 X2/, /Y0/]);

  const dataTransfer = await page.evaluateHandle(
    (text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'h.csv'));
      return transfer;
    },
    readFileSync(join(ROOT, 'examples/hamiltonian.csv'), 'utf8'),
  );
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  await app.button('Open as a design').click();
  await expect(app.field('Term 5')).toHaveValue('X1 Y2');
});

test('a bad file is refused with its line', async ({ app, page }) => {
  await app.open(
    app.scratch.path(app.scratch.write('bad.csv', 'term,value\nX0,0.1\n<img src=x>,0.2')),
  );
  await expect(page.getByRole('alert')).toContainText(/line 3.*<img src=x>/);
  await expect(app.button('Keep and choose terms')).toBeDisabled();
});

test('roles are picked from the tree of a file, and saved as a mapping for the next', async ({
  app,
  page,
}) => {
  const fixture = (name) => join(ROOT, 'test/fixtures/formats', name);
  await app.open(fixture('mixed.mat'));
  await expect(page.getByRole('alert')).toContainText('not clear what to read');
  await expect(app.rows('What the file holds').filter({ hasText: 'unitaries' })).toContainText(
    '2 × 3 × 2 × 2',
  );
  await app.expectAccessible();
  await app.choice('Role of numbers').selectOption('bits');
  await app.choice('Role of unitaries').selectOption('basis');
  await expect(app.panel('Preview of')).toContainText('4 shots in 2 bases on 3 qubits');
  await app.field('Sites to keep').fill('1-2');
  await page.keyboard.press('Enter');
  await app.button('Save as a mapping…').click();
  await app.field('Name').fill('Our trap');
  await app.button('Save').click();
  await app.button('Discard').click();

  await app.open(fixture('mixed-7.3.mat'));
  await app.choice('Saved mapping').selectOption('Our trap');
  await expect(app.panel('Preview of')).toContainText('on 2 qubits (1-2)');
  await app.button('Keep and choose terms').click();
  await app.choice('Terms').selectOption('1-local');
  await expect(app.rows('Terms of the model')).toHaveText([/Y1/, /Z1/, /Y2/, /Z2/]);
});

test('several files make one data set, whose subsystem keeps its names', async ({ app }) => {
  const folder = join(ROOT, 'test/fixtures/inputs/bases-in-second-file');
  await app.open(['samples.txt', 'bases.txt'].map((name) => join(folder, name)));
  await expect(app.panel('Preview of')).toContainText('540 shots in 27 bases');
  await app.field('Sites to keep').fill('0,2');
  await app.field('Sites to keep').press('Enter');
  await expect(app.panel('Preview of')).toContainText('on 2 qubits (0,2)');
  await app.button('Keep and choose terms').click();
  await app.button('Fit').click();
  await app.expectStatus('converged');
  await app.tab('Coefficients');
  await expect(app.rows('Coefficients').last()).toContainText('Z0Z2');
  await app.button('Export chart').click();
  const svg = (await app.download(() => app.button('Save SVG').click())).toString();
  expect(svg.match(/(?<=>)\d(?=<)/g).slice(0, 2)).toEqual(['0', '2']);
});

test.describe('public measurements come in through the preview, unedited', () => {
  test.skip(!hasShared, 'The measurements are not beside this checkout.');

  test("Rigetti's original table", async ({ app, page }) => {
    await app.open(sharedPath('data/rigetti-bell-2q/bell-state-tomography.csv'));
    await expect(page.getByRole('alert')).toContainText('more than one column could be the value');
    await app.button('Choose the options yourself…').click();
    await app.choice('value').selectOption('expectation');
    await expect(app.choice('error')).toHaveValue('std_err');
    await app.button('Keep and choose terms').click();
    await app.button('Fit').click();
    await app.expectStatus('regularized');
    await expect(page.getByRole('main')).toContainText(/χ² = 6[89]\.\d/);
  });

  for (const [path, holds] of [
    [
      'ions-10q-random-bases/unitaries_10_T_5_flr_1.mat',
      '75,000 shots in 500 rotated bases on 10 qubits',
    ],
    ['dwave-62/dwave_samples.zip', '500,000 shots in 1 basis on 62 qubits'],
    ['retina-160/bint_fishmovie32_100.mat', '283,041 shots in 1 basis on 160 qubits'],
    ['cortex-37/neural-recording.p', '703 values on 37 qubits'],
  ]) {
    test(path, async ({ app }) => {
      await app.open(sharedPath(`data/${path}`));
      await app.button('Keep and choose terms').click();
      await expect(app.panel('terms in the model')).toBeVisible();
      await expect(app.panel(path.split('/')[1])).toContainText(holds);
    });
  }

  test("the ions' wide table", async ({ app }) => {
    await app.open(sharedPath('data/ion-3q-tomograms/ions_024_counts.derived.csv'));
    await expect(app.panel('Preview of')).toContainText('54,000 shots in 27 bases');
    await app.button('Keep and choose terms').click();
    await app.button('Fit').click();
    await app.expectStatus('converged');
    const [, wanted] = JSON.parse(
      readFileSync(sharedPath('reference/cases/measured.json'), 'utf8'),
    );
    expect((await app.scratch.json('show', 1)).entropy).toBeCloseTo(wanted.entropy, 7);
  });
});

test('advice is a button, and the options that it sets have controls', async ({ app }) => {
  const holds = (text: string) => expect(app.panel('Preview of')).toContainText(text);
  await app.open(join(ROOT, 'test/fixtures/inputs/spike-times-per-line/spikes.txt'));
  await expect(app.panel('How to read it')).toHaveCount(0);
  await app.button(/^Read 200 shots in 1 basis on 3 qubits/).click();
  await expect(app.field('Bin width for spike times')).toHaveValue('20');
  await app.field('Bin width for spike times').fill('40');
  await app.field('Bin width for spike times').blur();
  await holds('100 shots in 1 basis');

  await app.open(join(ROOT, 'test/fixtures/inputs/votes-yes-no/votes.data'));
  await app.button('Choose the options yourself…').click();
  await app.choice('Missing entries').selectOption('drop');
  await holds('129 shots in 1 basis on 5 qubits');
});
