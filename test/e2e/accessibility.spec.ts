import { join } from 'node:path';
import { EXAMPLES } from '../../src-renderer/start/examples.ts';
import { ROOT } from '../support/command-line.ts';
import { expect, test } from './app.ts';

for (const colorScheme of ['light', 'dark']) {
  test(`no view has a serious axe finding in the ${colorScheme} theme`, async ({ app, page }) => {
    await page.emulateMedia({ colorScheme });
    await app.expectAccessible();
    await app.button(/From shots/).click();
    await app.expectStatus('converged');
    for (const [tab, panel] of Object.entries({
      Overview: 'Hamiltonian',
      Convergence: 'Convergence',
      Coefficients: 'Learned μ',
      Fit: 'Correlations',
      'Model check': 'Measured less predicted',
      State: 'Spectrum',
      Analysis: 'Theory',
      Details: 'Settings',
    })) {
      await app.tab(tab);
      await expect(app.panel(panel)).toBeVisible();
      await app.expectAccessible();
    }
    await app.button('Add to Compare').click();
    await app.button('Export chart').click();
    await app.expectAccessible();
    await app.button('Close').click();
    await app.expectAccessible();

    await app.go('Help');
    await app.expectAccessible();
    await app.go('Design');
    await app.field('Term 1').fill('Q');
    await app.expectAccessible();
    await app.open(join(ROOT, 'examples/values.csv'));
    await expect(app.button('Keep and choose terms')).toBeEnabled();
    await app.expectAccessible();
    await app.button('Keep and choose terms').click();
    await expect(app.button('Fit')).toBeEnabled();
    await app.expectAccessible();

    await app.go('Studies');
    await app.expectAccessible();
    await app.button('Run the paper’s study').click();
    await app.button('Pause').click();
    await expect(app.rows('Table 1').nth(2)).toContainText('1913');
    await app.expectAccessible();
    for (const tab of ['Figures', 'Explore']) {
      await app.tab(tab);
      await app.expectAccessible();
    }
    await app.go('History');
    await page.getByLabel('Select all runs').click();
    await app.expectAccessible();
  });
}

test('every example gives a result in one click', async ({ app, page }) => {
  for (const { title, work, next } of EXAMPLES) {
    await app.go('Start');
    await app.button(new RegExp(title.replace(/[()?]/g, '\\$&'))).click();
    await expect(page.getByRole('main')).toContainText(title);
    await expect(page.getByText(next)).toBeVisible({ timeout: 90_000 });

    await expect(page.locator('[data-status=converged], [data-status=regularized]')).toHaveCount(
      Array.isArray(work) ? 1 : work().setups.length,
      { timeout: 90_000 },
    );
  }
});
