import { _electron, expect, test } from '@playwright/test';
import { electronBinary, hasDisplay } from '../../scripts/electron-binary.ts';
import { ROOT, Scratch } from '../support/command-line.ts';

const executablePath = electronBinary();

test('real Electron opens its window and fits in a utility process', async () => {
  test.skip(
    !(executablePath && hasDisplay()) && !process.env.REQUIRE_ELECTRON,
    "Electron's binary, or a display, is missing.",
  );
  // Without a path, Playwright would start a download.
  expect(executablePath).not.toBeNull();
  const scratch = new Scratch();
  const app = await _electron.launch({
    executablePath,
    args: [ROOT, `--user-data-dir=${scratch.path('profile')}`],
    env: { ...process.env, GIBBS_LAB_DB: scratch.database },
  });
  try {
    const page = await app.firstWindow();
    const errors = [];
    page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
    await page.getByRole('button', { name: '3 × 3 grid' }).click();
    await expect(page.locator('header [data-status]')).toHaveText('converged');
    expect(await page.evaluate(() => [location.protocol, typeof require, typeof process])).toEqual([
      'app:',
      'undefined',
      'undefined',
    ]);
    expect([(await scratch.json('show', 1)).warnings, errors]).toEqual([[], []]);
  } finally {
    await app.close();
    await scratch.remove();
  }
});
