import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/command-line.ts';
import { hasShared, sharedPath } from '../support/reference.ts';
import { expect, test } from './app.ts';

test('counts become coefficients, and a missing term is found and added', async ({ app, page }) => {
  await app.open(join(ROOT, 'examples/counts.json'));
  await expect(app.panel('Preview of')).toContainText('on the left');
  await app.button('Keep and choose a model').click();
  await app.choice('Terms').selectOption('1-local');
  await expect(app.panel('9 terms in the model')).toBeVisible();
  await app.button('Fit').click();
  await app.expectStatus('converged');
  await app.tab('Model check');
  await expect(app.rows('Held-out strings').first()).toContainText(/Z0Z1.*significant/s);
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
  await expect(app.button('Keep and choose a model')).toBeDisabled();
});

test.describe('public measurements come in through the preview, unedited', () => {
  test.skip(!hasShared, 'The measurements are not beside this checkout.');

  test("Rigetti's original table", async ({ app, page }) => {
    await app.open(sharedPath('data/rigetti-bell-2q/bell-state-tomography.csv'));
    await expect(page.getByRole('alert')).toContainText('more than one column could be the value');
    await app.choice('value').selectOption('expectation');
    await expect(app.choice('error')).toHaveValue('std_err');
    await app.button('Keep and choose a model').click();
    await app.button('Fit').click();
    await app.expectStatus('regularized');
    await expect(page.getByRole('main')).toContainText(/χ² = 6[89]\.\d/);
  });

  test("the ions' wide table", async ({ app }) => {
    await app.open(sharedPath('data/ion-3q-tomograms/ions_024_counts.derived.csv'));
    await expect(app.panel('Preview of')).toContainText('54,000 shots in 27 bases');
    await app.button('Keep and choose a model').click();
    await app.button('Fit').click();
    await app.expectStatus('converged');
    const [, wanted] = JSON.parse(
      readFileSync(sharedPath('reference/cases/measured.json'), 'utf8'),
    );
    expect((await app.scratch.json('show', 1)).entropy).toBeCloseTo(wanted.entropy, 7);
  });
});
