import { join } from 'node:path';
import { ROOT } from '../support/command-line.ts';
import { expect, test } from './app.ts';

/** Opens a run, and gives the means to work one of its charts by shares of its width and height. */
async function chartOf(app, title) {
  await app.page.goto(`${app.server.address}#run/1`);
  const canvas = app.panel(title).last().locator('canvas');
  await expect(canvas).toHaveAttribute('data-range', /\d/);
  const { mouse } = app.page;
  const point = async (right, down) => {
    const { x, y, width, height } = await canvas.boundingBox();
    await mouse.move(x + right * width, y + down * height, { steps: 4 });
  };
  return {
    canvas,
    point,
    range: async () => (await canvas.getAttribute('data-range')).split(',').map(Number),
    /** The values that the crosshair shows. */
    async read(right, down) {
      await point(right, down);
      const texts = ['x', 'y'].map((axis) =>
        app.page.getByLabel(`${axis} at the pointer`).textContent(),
      );
      return (await Promise.all(texts)).map((text) => Number(text.replace('−', '-')));
    },
    async drag(from, to) {
      await point(...from);
      await mouse.down();
      await point(...to);
      await mouse.up();
    },
  };
}

test('a chart answers each gesture', async ({ app, page }) => {
  const { blocks } = await app.scratch.json(
    'learn',
    join(ROOT, 'examples/cobalt.toml'),
    '--starts',
    1,
  );
  const chart = await chartOf(app, /^M against field/);
  const whole = await chart.range();

  await test.step('the crosshair reads the axes, and the nearest point its value', async () => {
    const [[left, top], [right, bottom]] = [await chart.read(0.3, 0.3), await chart.read(0.8, 0.7)];
    const { B, values } = blocks[1].curve;
    await chart.point(
      0.3 + (0.5 * (B[4] - left)) / (right - left),
      0.3 + (0.4 * (values[4] - top)) / (bottom - top),
    );
    await expect(page.getByRole('tooltip')).toHaveText(
      `2 K, B (T) 3: ${values[4].toFixed(4)} ± 0.0050`,
    );
  });

  await test.step('a dragged box is zoomed to, and a double click shows all', async () => {
    const [[left, top], [right, bottom]] = [await chart.read(0.3, 0.3), await chart.read(0.6, 0.6)];
    await chart.drag([0.3, 0.3], [0.6, 0.6]);
    await expect
      .poll(chart.range)
      .toEqual([left, right, bottom, top].map((end) => expect.closeTo(end, 1)));
    await chart.canvas.dblclick();
    await expect.poll(chart.range).toEqual(whole);
  });

  await test.step('Shift and a drag pan, and Ctrl and the wheel zoom', async () => {
    await page.keyboard.down('Shift');
    await chart.drag([0.7, 0.5], [0.3, 0.5]);
    await page.keyboard.up('Shift');
    const [from, to] = await chart.range();
    expect(from).toBeGreaterThan(whole[0] + 1);
    expect(to - from).toBeCloseTo(whole[1] - whole[0], 6);
    await page.keyboard.down('Control');
    await page.mouse.wheel(0, -100);
    await page.keyboard.up('Control');
    await expect.poll(async () => (await chart.range())[0]).toBeGreaterThan(from);
    await chart.canvas.press('0');
    await expect.poll(chart.range).toEqual(whole);
  });

  await test.step('a click on a legend entry hides its data and its fit, in the export too', async () => {
    await expect(chart.canvas).toHaveAttribute('data-points', '54');
    const { width } = await chart.canvas.boundingBox();
    await chart.canvas.click({ position: { x: width - 20, y: 10 } });
    await expect(chart.canvas).toHaveAttribute('data-points', '36');
    await app
      .panel(/^M against field/)
      .getByRole('button', { name: 'Export chart' })
      .click();
    const svg = (await app.download(() => app.button('Save SVG').click())).toString();
    expect(['2 K', '4 K', '8 K'].map((label) => svg.includes(`>${label}<`))).toEqual([
      true,
      true,
      false,
    ]);
    await app.button('Close').click();
    await chart.canvas.press('3');
    await expect(chart.canvas).toHaveAttribute('data-points', '54');
  });
});

test('a heat map and a lattice name what is pointed at, and zoom to a box', async ({
  app,
  page,
}) => {
  await app.scratch.json(
    ...'learn --model tfim --lattice grid --qubits 9 --set J=0.5,h=0.25'.split(' '),
  );
  const chart = await chartOf(app, 'Learned μ');
  await app.choice('View of μ').selectOption('matrix');
  await expect(chart.canvas).toHaveAttribute('data-points', '81');
  await chart.point(0.45, 0.3);
  await expect(page.getByRole('tooltip')).toHaveText(/^\d, \d: (0|0\.5)$/);

  await app.choice('View of μ').selectOption('lattice');
  await expect(chart.canvas).toHaveAttribute('data-points', '21');
  const [from, to] = await chart.range();
  await chart.drag([0.55, 0.45], [0.62, 0.55]);
  await expect
    .poll(async () => (await chart.range())[1] - (await chart.range())[0])
    .toBeLessThan((to - from) / 3);
  await chart.canvas.dblclick();
  await chart.point(0.22, 0.52);
  await expect(page.getByRole('tooltip')).toHaveText(
    /^(Site \d: learned 0.25, true 0.25|Bond .*: learned 0.5, true 0.5)$/,
  );
});
