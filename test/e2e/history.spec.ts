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
  await app.button('Qubits').click();
  await expect(app.rows('Runs')).toHaveText([/Gamma/, /Beta/, /Alpha/]);

  await page.getByRole('link', { name: 'Beta' }).click();
  await app.tab('Details');
  await app.field('Notes').fill('the fridge was warm');
  await app.go('History');
  await page.getByRole('searchbox').fill('fridge');
  await expect(app.rows('Runs')).toHaveText([/Beta/]);
  await page.getByRole('searchbox').clear();
  await expect(app.rows('Runs')).toHaveCount(3);

  await page.getByLabel('Select run 3').click();
  await page.getByLabel('Select run 2').click({ modifiers: ['Shift'] });
  await expect(app.panel('3 runs, 3 selected')).toBeVisible();
  await page.getByLabel('Select run 1').click();
  await app.button('Tag…').click();
  await app.field('New tag').fill('draft');
  await app.button('Add tag').click();
  await app.button('Delete').click();
  await expect(app.rows('Runs')).toHaveText([/Beta/]);
  await app.button('Undo').click();
  await app.choice('Tag').selectOption('draft');
  await expect(app.rows('Runs')).toHaveText([/Gamma/, /Alpha/]);

  await app.button('Columns').click();
  await page.getByRole('checkbox', { name: 'Notes' }).check();
  await until(async () =>
    (await app.server.call('preferences.get', { key: 'history-layout' }))?.shown.includes('notes'),
  );
  await app.restart();
  await app.go('History');
  await expect(app.rows('Runs')).toHaveText([/Gamma/, /Beta.*fridge/s, /Alpha/]);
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
  await app.field('qubits').fill('2..3');
  await app.field('seed').fill('1..3');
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
