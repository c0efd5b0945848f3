import { expect, test } from './app.ts';

test('a design is built on the lattice, tied, mended, undone and saved', async ({ app, page }) => {
  await app.go('Design');
  await app.choice('Start from').selectOption('nothing');
  await app.field('Qubits').fill('3');
  await expect(app.button('Run')).toBeDisabled();
  await app.button('All sites').click();
  await app.button('Add X').click();
  await app.button('None').click();
  await page.getByRole('checkbox', { name: 'Bond 1–2' }).click({ force: true });
  await app.button('Add ZY').click();
  for (const row of [1, 2]) await page.getByLabel(`Select row ${row}`).check();
  await app.button('Tie').click();
  await page.getByLabel('Fix row 2').check();
  await app.button('Text').click();
  const text = page.getByRole('textbox', { name: 'Terms as text' });
  await expect(text).toHaveValue('X0 + X1, 0.5\nX2, 0.5, fixed\nZ1 Y2, 0.5');

  await text.fill('X0 + X1, 0.5\nX2, 0.5, fixed\nZ1 Y1, -0.25');
  await expect(app.panel('Terms')).toContainText('Row 3: qubit 1 is repeated');
  await expect(app.button('Run')).toBeDisabled();
  await app.button('Go there').click();
  await expect(app.field('Term 3')).toBeFocused();
  await app.field('Term 3').fill('Z1 Y0');
  await page.keyboard.press('Control+z');
  await expect(app.field('Term 3')).toHaveValue('Z1 Y1');
  await app.button('Redo').click();

  await app.field('Design name').fill('Mine');
  await app.button('Save').click();
  await app.choice('Start from').selectOption('local1d');
  await app.button('Open').click();
  await app.button('Mine').click();
  await app.button('Run').click();
  await app.expectStatus('converged');
  await app.tab('Coefficients');
  await expect(app.rows('Coefficients')).toHaveText([
    /X0 \+ X1\s*0\.50000000/,
    /X2\s*0\.50000000\s*fixed/,
    /Z1Y0\s*−0\.25000000/,
  ]);
  await app.button('learned μ').click();
  await expect(app.rows('Coefficients').first()).toContainText('Z1Y0');
});

test('a uniform 3 × 3 XXZ model takes five controls, and Shift selects a range', async ({
  app,
  page,
}) => {
  await app.go('Design');
  await page.getByLabel('Select row 2', { exact: true }).click();
  await page.getByLabel('Select row 5', { exact: true }).click({ modifiers: ['Shift'] });
  await expect(app.rows('Terms').and(page.locator('.selected'))).toHaveCount(4);

  await app.choice('Start from').selectOption('xxz');
  await app.choice('Lattice').selectOption('grid');
  await app.field('Qubits').fill('9');
  await app.button('Uniform').click();
  await app.button('Run').click();
  await expect(page.getByRole('heading', { level: 1 })).toHaveText('Uniform XXZ, 3 × 3 grid');
  await expect(app.panel('Hamiltonian')).toContainText(/J =\s*1\s*Δ =\s*0\.5/);
});

test('at 1100 × 700 no view scrolls as a whole, and F6 visits every panel', async ({
  app,
  page,
}) => {
  await page.setViewportSize({ width: 1100, height: 700 });
  for (const view of ['Start', 'Data', 'History', 'Compare', 'Studies', 'Help', 'Design']) {
    await app.go(view);
    await expect(page.getByRole('navigation').locator('[aria-current]')).toHaveText(view);
    const overflow = await page
      .locator('main > .scroll')
      .evaluate((own) => [own.scrollWidth - own.clientWidth, own.scrollHeight - own.clientHeight]);
    expect([view, overflow]).toEqual([view, [0, 0]]);
  }
  for (const name of ['Model', 'Lattice', 'Terms', 'Expectation values', 'Solvers', 'Engine']) {
    await page.keyboard.press('F6');
    await expect(page.getByRole('region', { name, exact: true })).toBeFocused();
  }
  await page.keyboard.press('Shift+F6');
  await expect(app.panel('Solvers')).toBeFocused();
});

test('a design is rehearsed, and too large a one is refused before it starts', async ({
  app,
  page,
}) => {
  await app.go('Design');
  await app.button('Plan shots…').click();
  await app.field('Largest standard error of μ to allow').fill('0.02');
  await expect(
    app
      .rows('Expected errors')
      .filter({ hasText: /0\.02$/ })
      .first(),
  ).toBeVisible();
  await app.button('Simulate that many').click();
  await expect(app.field('Total shots')).toHaveValue(/^\d{4,5}$/);

  await app.choice('Start from').selectOption('xyz');
  await app.choice('Lattice').selectOption('all-pairs');
  await app.field('Qubits').fill('30');
  await expect(page.getByLabel('Estimate')).toContainText('What fits');
});

test('a number is never taken from part of what was typed, and typed μ survive a new size', async ({
  app,
  page,
}) => {
  await app.go('Design');
  await app.field('β').clear();
  await app.field('β').pressSequentially('2,5');
  await expect(page.getByRole('alert')).toHaveText('Not a number');
  await app.field('μ 1').fill('0.25');
  await expect(app.field('β')).toHaveValue('1');
  await expect(page.getByText('“2,5” was not taken')).toBeVisible();
  await app.field('Qubits').fill('7');
  await expect(app.field('μ 1')).toHaveValue('0.25');
  await expect(app.panel('Terms')).toContainText('Row 7: simulating needs a μ');
  await page.keyboard.press('Control+z');
  await expect(app.field('Qubits')).toHaveValue('6');
});

test('everything from design to export works by keyboard', async ({ app, page }) => {
  const tabTo = async (target) => {
    await target.waitFor({ state: 'attached' });
    for (let presses = 0; presses < 200; presses++) {
      if (await target.evaluate((element) => element === document.activeElement)) return;
      await page.keyboard.press('Tab');
    }
    throw new Error('Tab never got there.');
  };
  const press = async (target, key = 'Enter') => {
    await tabTo(target);
    await page.keyboard.press(key);
  };
  await press(page.getByRole('navigation').getByRole('link', { name: 'Design' }));
  await press(page.getByRole('checkbox', { name: 'Bond 0–1' }), 'ArrowRight');
  await page.keyboard.press('Space');
  await press(app.button('Add XY'));
  await expect(app.field('Term 12')).toHaveValue('X1 Y2');
  await page.keyboard.press('Control+Enter');
  await app.expectStatus('converged');

  const chart = app.panel('Learned μ');
  await press(chart.locator('canvas'), '+');
  await expect(chart.getByRole('button', { name: 'Show all' })).toBeEnabled();
  await page.keyboard.press('0');
  await expect(chart.getByRole('button', { name: 'Show all' })).toBeDisabled();
  await press(page.getByRole('tab', { name: 'Overview' }), 'ArrowRight');
  await expect(app.rows('Coefficients')).toHaveCount(12);

  await page.keyboard.press('Alt+4');
  await press(page.getByLabel('Select run 1'), 'Space');
  await page.keyboard.press('Alt+e');
  expect((await app.download(() => press(app.button('LaTeX table')))).toString()).toContain(
    '\\begin{tabular}',
  );
});
