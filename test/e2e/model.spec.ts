import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parameterText } from '../../src-shared/runs/parameters.ts';
import { ROOT } from '../support/command-line.ts';
import { expect, test } from './app.ts';

const example = (name) => join(ROOT, 'examples', name);
const textOf = (page) => page.getByRole('textbox', { name: 'Text of the model file' });
const misfitOf = async (page) =>
  Number(/χ² = (\S+)/.exec(await page.getByLabel('Misfit').textContent())[1]);

/** Saves the open model beside a copy of its data, and fits it on the command line. */
async function fitSaved(app, data) {
  writeFileSync(
    app.scratch.path('saved.toml'),
    await app.download(() => app.button('Save…').click()),
  );
  copyFileSync(example(data), app.scratch.path(data));
  return app.scratch.json('learn', 'saved.toml', '--no-save');
}

async function expectParameters(app, parameters) {
  const texts = parameters
    .map(parameterText)
    .map(({ value, error }) => [value.replace('-', '−'), error]);
  await expect(app.rows('Parameters')).toHaveText(
    texts.map((cells) => new RegExp(cells.join('\\s*'))),
  );
  return texts.flat();
}

test('raw file, sample, template, sliders, fit and report', async ({ app, page }) => {
  const enter = async (name, text) => {
    await app.field(name).fill(text);
    await app.field(name).blur();
  };

  await test.step('see the file at once, describe the sample, and choose a range', async () => {
    await app.open(example('copper-dimer.dat'));
    await expect(app.panel('M against field').locator('canvas')).toHaveAttribute(
      'data-points',
      '14',
    );
    await app.panel('χT against temperature').getByRole('button', { name: '1/χ' }).click();
    await enter('Mass (mg)', '9.2');
    await expect(app.panel('First look')).toContainText('C = 1.61');
    await enter('Mass (mg)', '18.4');
    await enter('Error of the mass (mg)', '0.1');
    await app.button('Estimate the diamagnetism').click();
    await expect(app.panel('First look')).toContainText('2 spins of 1/2 with g = 2.1');

    const chart = app.panel('1/χ against temperature');
    const { x, y, width, height } = await chart.locator('canvas').boundingBox();
    await page.mouse.move(x + 0.75 * width, y + height / 2);
    await page.mouse.down();
    await page.mouse.move(x + 10, y + height / 2, { steps: 5 });
    await page.mouse.up();
    await expect(chart).toContainText(/The fit takes \S+ to 2\d\d K/);
    await app.expectAccessible();
  });

  await test.step('take the template that the data suggest, and move a slider', async () => {
    await app.button('Choose a model…').click();
    await expect(app.choice('Template')).toHaveValue('dimer');
    await app.button('Use this template').click();
    const before = await misfitOf(page);
    await page.getByRole('slider', { name: 'g' }).fill('2.16');
    await page.getByRole('slider', { name: 'J' }).fill('-12');
    await expect.poll(() => misfitOf(page)).toBeLessThan(before / 1000);
    await expect(textOf(page)).toContainText('J = -12');
    await app.expectAccessible();
  });

  const { parameters, blocks } = await fitSaved(app, 'copper-dimer.dat');
  expect(blocks[0].points).toBeLessThan(60);
  expect(parameters[0].value).toBeCloseTo(-12, 1);

  await test.step('fit, and find the numbers of the command line on the page and in the report', async () => {
    await app.button('Fit').click();
    await app.expectStatus('converged');
    const texts = await expectParameters(app, parameters);
    await expect(app.panel('Residuals of χT')).toBeVisible();
    const report = (await app.exported('Report (HTML)')).toString();
    for (const text of [...texts, 'Energy levels', 'diamagnetism = -0.00021'])
      expect(report).toContain(text);
    await app.tab('Levels');
    await expect(app.panel('Zeeman diagram').locator('canvas')).toHaveAttribute(
      'data-points',
      String(4 * 57),
    );
    await app.expectAccessible();
  });

  await test.step('lock g, fit again, and compare the two models', async () => {
    await app.button('Add to Compare').click();
    await page.goBack();
    await app.button('Edit the model').click();
    await enter('Value of g', '2');
    await app.button('Lock g').click();
    await app.button('Fit').click();
    await expect(page.getByRole('alert')).toContainText('The model is rejected');
    await app.button('Add to Compare').click();
    await expect(page.getByRole('main')).toContainText('The larger model is justified');
    await expect(app.panel(/^M against field/).locator('canvas')).toHaveAttribute(
      'data-points',
      String(3 * 14),
    );
  });
});

test('shots in one basis give a field that they never measure', async ({ app, page }) => {
  await app.open(example('z-shots.json'));
  await app.button('Choose a model…').click();
  await expect(app.field('Sites')).toHaveValue('6');
  await app.button('Use this template').click();
  await expect(app.panel('Measured values and the model')).toBeVisible();
  const { parameters } = await fitSaved(app, 'z-shots.json');
  expect(Math.abs(parameters[1].value - 0.7)).toBeLessThan(2 * parameters[1].error);

  await app.button('Fit').click();
  await app.expectStatus('converged');
  await expectParameters(app, parameters);
  await expect(page.getByRole('main')).toContainText('do not fix the sign of h');
  await app.tab('Fit');
  await app.choice('Parameter').selectOption('h');
  await expect(app.panel('Profile')).toContainText('At each value of h');
  await app.tab('Minima');
  await expect(app.rows('Minima').nth(1)).toContainText(/−0\.68.*as well/s);
  await expect(app.panel('Measured values and minimum 1').locator('canvas')).toBeVisible();
});

test('the designer fits a family on a chain to those shots too', async ({ app, page }) => {
  await app.open(example('z-shots.json'));
  await app.button('Keep and choose terms').click();
  await app.button('Edit in the designer').click();
  await app.choice('Start from').selectOption('tfim');
  await expect(app.choice('Lattice')).toHaveValue('chain');
  await app.button('Uniform').click();
  await app.button('Run').click();
  await app.expectStatus('converged');
  await expect(app.panel('Parameters')).toContainText('h multiplies X0 + X1');
  await expect(page.getByRole('main')).toContainText('The model is consistent with the data');
});

test('the form and the text stay in step, a mistake is marked, and comments are kept', async ({
  app,
  page,
}) => {
  await app.open(example('cobalt.toml'));
  await expect(page.getByRole('main')).toContainText('did not come with the model');
  await app.open(['susceptibility', 'magnetisation'].map((name) => example(`cobalt-${name}.csv`)));
  await expect(page.getByLabel('Misfit')).toContainText('on 67 points');
  const saved = async () => (await app.download(() => app.button('Save…').click())).toString();
  const original = readFileSync(example('cobalt.toml'), 'utf8');
  expect(await saved()).toBe(original);

  await app.field('Sites').fill('2');
  await app.choice('Spin of site 1').selectOption('Cu2+');
  await app.button('Site 0').dragTo(app.button('Site 1'));
  await expect(page.getByRole('math')).toContainText(/− 2\sJ01\sS0·S1/);
  await expect(page.getByRole('slider', { name: 'J01' })).toBeVisible();
  expect((await saved()).match(/#.*/g)).toEqual(original.match(/#.*/g));

  await textOf(page).getByText('S0.S1').click();
  await page.keyboard.press('End');
  await page.keyboard.press('ArrowLeft');
  await page.keyboard.type(' + Dz*Sz1');
  await expect(page.locator('.cm-lintRange-error')).toHaveText('Dz');
  await expect(app.button('Fit')).toBeDisabled();
  await app.button('Undo').click();
  await expect(app.button('Fit')).toBeEnabled();

  await expect
    .poll(async () => (await app.server.call('preferences.get', { key: 'model-draft' }))?.text)
    .toBe(await saved());
  await app.restart();
  await app.go('Design');
  await expect(app.choice('Spin of site 1')).toHaveValue('Cu2+');
  await expect(page.getByLabel('Misfit')).toContainText('on 67 points');
});
