import { until } from '../support/command-line.ts';
import { hasHistory, UNENDING } from '../support/runs.ts';
import { csvRows, expect, test } from './app.ts';

test("the history shows the command line's runs, and searches, sorts, tags and deletes them", async ({
  app,
  page,
}) => {
  await app.go('History');
  await expect(page.getByText('No runs yet')).toBeVisible();
  for (const [name, qubits] of [
    ['Beta', 3],
    ['Alpha', 4],
    ['Gamma', 2],
  ])
    await app.scratch.run('learn', '--model', 'ising', '--qubits', qubits, '--name', name);
  await expect(app.rows('Runs')).toHaveText([/Gamma/, /Alpha/, /Beta/]);
  await expect(app.rows('Runs').first()).toContainText(/[XZ][₀-₉].*: −?\d.*ising/s);
  await app.button('Name').click();
  await expect(app.rows('Runs')).toHaveText([/Alpha/, /Beta/, /Gamma/]);

  await page.getByRole('link', { name: 'Beta' }).click();
  await app.tab('Details');
  await app.field('Notes').fill('the fridge was warm');
  await app.go('History');
  await page.getByRole('searchbox').fill('fridge');
  await expect(app.rows('Runs')).toHaveText([/Beta/]);
  await page.getByRole('searchbox').clear();
  await expect(app.rows('Runs')).toHaveCount(3);

  await page.getByLabel('Select run 2').click();
  await page.getByLabel('Select run 3').click({ modifiers: ['Shift'] });
  await expect(app.panel('3 runs, 3 selected')).toBeVisible();
  await page.getByLabel('Select run 1').click();
  await app.button('Tag…').click();
  await app.field('New tag').fill('draft');
  await app.button('Add tag').click();
  await app.button('Delete').click();
  await expect(app.rows('Runs')).toHaveText([/Beta/]);
  await app.button('Undo').click();
  await app.choice('Tag').selectOption('draft');
  await expect(app.rows('Runs')).toHaveText([/Alpha/, /Gamma/]);

  await app.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Notes' }).check();
  await until(async () =>
    (await app.server.call('preferences.get', { key: 'history-layout' }))?.shown.includes('notes'),
  );
  await app.restart();
  await app.go('History');
  await expect(app.rows('Runs')).toHaveText([/Alpha/, /Beta.*fridge/s, /Gamma/]);
});

test('the page says when its link drops, comes back by itself, and continues the run', async ({
  app,
  page,
}) => {
  const [id] = await app.server.call('runs.start', UNENDING);
  await until(async () => hasHistory(await app.server.call('runs.get', { id })));
  await page.goto(`${app.server.address}#run/${id}`);
  await app.expectStatus('running');
  const { port, pathname } = new URL(app.server.address);
  await app.server.stop('SIGKILL');
  await expect(page.getByRole('alert')).toContainText('The link to the lab is down');
  app.server = await app.scratch.serve({ port, token: pathname.slice(1, -1) });
  await app.expectStatus('interrupted');
  await expect(page.getByRole('alert')).toHaveCount(0);
  await app.button('Continue').click();
  await app.expectStatus('running');
  // The browser itself logs each request that found no server.
  app.errors = app.errors.filter((text) => !text.startsWith('Failed to load resource: net::ERR_'));
});

test('a study sweeps the design, and gives medians, a pivot table and a job array', async ({
  app,
  page,
}) => {
  await app.go('Studies');
  for (const [setting, values] of Object.entries({ qubits: '2..3', beta: '1, 2', seed: '1..3' })) {
    await app.choice('Add a setting to sweep').selectOption(setting);
    await page.keyboard.type(values);
  }
  await app.button('Do not sweep β').click();
  await expect(page.getByLabel('Size of the study')).toHaveText('6 runs');
  await app.button('Run study').click();
  await expect(page.getByText('finished · 6 of 6 runs')).toHaveCount(2);
  await app.choice('Result').selectOption('entropy');
  const entropies = (await app.scratch.json('runs'))
    .filter(({ qubits }) => qubits === 3)
    .map(({ entropy }) => entropy)
    .sort();
  expect(
    Number(csvRows(await app.download(() => app.button('CSV').click()))[1].entropy_median),
  ).toBe(entropies[1]);
  await app.button('Slurm…').click();
  expect(
    (await app.download(() => app.button('Save job array').click())).toString('latin1'),
  ).toContain('study.sbatch');
});

test('a study of shots has its guide and leads to its runs, and folds in the history', async ({
  app,
  page,
}) => {
  await app.scratch.run(
    ...'study run --model tfim --qubits 2 --set J=1 --name Shots --sweep shots=1e3,1e5'.split(' '),
  );
  await page.goto(`${app.server.address}#studies/1`);
  const { terms } = await app.scratch.json('show', 2);
  const rms = Math.hypot(...terms.map(({ mu, trueMu }) => mu - trueMu)) / Math.sqrt(terms.length);
  await app.button('Export chart').click();
  const guide = csvRows(await app.download(() => app.button('Save data as CSV').click())).filter(
    ({ series }) => series === '1/√N',
  );
  expect(Number(guide[0]['RMS of Δμ'])).toBeCloseTo(10 * rms, 10);
  await app.button('Close').click();

  // The point must still be in its place after an export, which draws with another font.
  const chart = page.locator('canvas');
  const { width, height } = await chart.boundingBox();
  await chart.click({ position: { x: width - 30, y: height - 61 } });
  await expect(page).toHaveURL(/#run\/2$/);

  await app.go('History');
  await expect(app.rows('Runs')).toHaveText([/Study\s+Shots\s+2 runs/]);
  await app.button('Runs of study 1').click();
  await page.getByLabel('Search runs').fill('100000');
  await expect(app.rows('Runs')).toHaveText([/1 of 2 runs/, /100000 shots/]);
  await page.getByRole('link', { name: '100000 shots' }).click();
  await app.expectStatus('converged');
  await page.goBack();
  await expect(page.getByLabel('Search runs')).toHaveValue('100000');
  await expect(app.rows('Runs')).toHaveCount(2);
});
