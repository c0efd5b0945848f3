import { PNG } from 'pngjs';
import { until } from '../support/command-line.ts';
import { referenceCases } from '../support/reference.ts';
import { csvRows, expect, test } from './app.ts';

test('design, run, watch, cancel, restart, compare and export', async ({ app, page }) => {
  await test.step('run two solvers on a design', async () => {
    await app.go('Design');
    await app.field('Design name').fill('=Ising <b>six</b>');
    await app.choice('Start from').selectOption('ising');
    await page.getByLabel('Draw μ as in the paper').check();
    await app.field('Seed of μ').fill('100');
    for (const solver of ['auto', 'qis', 'am-qis']) await app.button(solver).click();
    await app.field('Or loss tolerance').fill('1e-7');
    await expect(page.getByLabel('Estimate')).toContainText('exact engine');
    await app.button('Run 2 solvers').click();
    await expect(page.locator('[data-status=converged]')).toHaveCount(2);
  });

  await test.step('watch a slow run, and cancel it', async () => {
    await app.go('Design');
    for (const solver of ['qis', 'am-qis', 'gd']) await app.button(solver).click();
    await app.field('Step size').fill('0.0001');
    await app.field('Maximum iterations').fill('100000000');
    await app.button('Run').click();
    await app.expectStatus('running');
    const chart = app.panel('Convergence').locator('canvas');
    const points = async () => Number(await chart.getAttribute('data-points'));
    await expect.poll(points).toBeGreaterThan(0);
    const [before, picture] = [await points(), await chart.screenshot()];
    await expect.poll(points).toBeGreaterThan(before);
    // A few more points can fall within one pixel.
    await expect.poll(async () => (await chart.screenshot()).equals(picture)).toBe(false);
    await expect(app.panel('Queue')).toContainText('1 running');
    await app.button('Cancel').click();
    await app.expectStatus('cancelled');
    await expect.poll(points).toBe((await app.server.call('runs.get', { id: 3 })).iterations + 1);
  });

  await test.step('find the history and the draft after a restart', async () => {
    await until(
      async () =>
        (await app.server.call('preferences.get', { key: 'draft' })).options.maxIterations,
    );
    await app.restart();
    await app.go('Design');
    await expect(app.field('Step size')).toHaveValue('0.0001');
    await app.go('History');
    await expect(app.rows('Runs')).toHaveText([
      /=Ising <b>six<\/b>\s*cancelled.*gd/s,
      /converged.*am-qis/s,
      /converged.*qis/s,
    ]);
  });

  const wanted = (solver) =>
    referenceCases('paper')[0].runs.find((run) => run.solver === solver && !run.complete);

  await test.step('compare against a baseline', async () => {
    for (const id of [1, 2]) await page.getByLabel(`Select run ${id}`).check();
    await app.button('Compare').click();
    const table = page.getByRole('table', { name: 'Runs compared' });
    await expect(table.getByRole('columnheader').last()).toHaveText('Solver');
    await expect(app.rows('Runs compared').nth(1)).toContainText(
      `${(wanted('qis').iterations / wanted('am-qis').iterations).toPrecision(3)}×`,
    );
    await expect(table).not.toContainText('Qubits');
    await page.getByLabel('Show equal settings too').check();
    await expect(table).toContainText('Qubits');
    await app.button('Pin run 2 as the baseline').click();
    await expect(app.rows('Runs compared').first()).toContainText('0.0314×');
  });

  await test.step('export the numbers', async () => {
    const history = csvRows(await app.exported('History (CSV)')).filter(
      ({ solver }) => solver === 'qis',
    );
    expect(history).toHaveLength(wanted('qis').iterations + 1);
    wanted('qis').firstLosses.forEach((loss, k) =>
      expect(Number(history[k].loss)).toBeCloseTo(loss, 10),
    );
    const coefficients = csvRows(await app.exported('Coefficients (CSV)'));
    const stored = [
      ...(await app.scratch.json('show', 1)).terms,
      ...(await app.scratch.json('show', 2)).terms,
    ];
    expect(coefficients.map(({ mu }) => Number(mu))).toEqual(stored.map(({ mu }) => mu));
    expect(coefficients[0].name).toBe("'=Ising <b>six</b>");
  });

  await test.step('export the chart, white even from the dark theme', async () => {
    await app.button('Dark theme').click();
    await app.button('Export chart').click();
    await app.button('One column').click();
    await app.field('Resolution (dpi)').fill('600');
    const bytes = await app.download(() => app.button('Save PNG').click());
    const { width, height, data } = PNG.sync.read(bytes);
    expect([width, height, bytes.readUInt32BE(bytes.indexOf('pHYs') + 4)]).toEqual([
      2040, 1560, 23622,
    ]);
    const share = (colour, [left, top, right, bottom] = [0, 0, 1, 1]) => {
      let found = 0;
      for (let y = Math.ceil(top * height); y < bottom * height; y++) {
        for (let x = Math.ceil(left * width); x < right * width; x++)
          found += +(data.readUInt32BE(4 * (y * width + x)) === colour);
      }
      return found / (width * height);
    };
    const [WHITE, BLACK, BLUE, ORANGE] = [0xffffffff, 0x000000ff, 0x0072b2ff, 0xd55e00ff];
    expect(share(WHITE)).toBeGreaterThan(0.85);
    for (const curve of [BLUE, ORANGE]) {
      expect(share(curve, [0.2, 0.3, 1, 0.8])).toBeGreaterThan(5e-4);
      expect(share(curve, [0, 0, 1, 0.1])).toBeGreaterThan(1e-4);
    }
    expect(share(BLACK, [0, 0.3, 0.06, 0.7])).toBeGreaterThan(5e-5);
    expect(share(BLACK, [0.4, 0.92, 0.7, 1])).toBeGreaterThan(5e-5);

    const points = csvRows(await app.download(() => app.button('Save data as CSV').click()));
    expect(points).toHaveLength(wanted('qis').iterations + wanted('am-qis').iterations + 2);
  });
});
