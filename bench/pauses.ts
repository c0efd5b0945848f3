// The longest time between two frames of the page, from choosing a file to its model being ready.
import { existsSync } from 'node:fs';
import { chromium } from '@playwright/test';
import type { Page } from '@playwright/test';
import { browserOptions } from '../scripts/browser.ts';
import { RandomState } from '../src-shared/physics/random.ts';
import { ANNEALER, RETINA } from './files.ts';
import { openLab } from './open-lab.ts';
import { report } from './report.ts';

const TARGET_MS = 100;

function millionShots(): string {
  const random = new RandomState(1);
  const reading = (): string =>
    `${'XYZ'[Math.floor(3 * random.uniform())]} ${random.uniform() < 0.5 ? 1 : -1}`;
  const shots = Array.from({ length: 1e6 }, () => Array.from({ length: 10 }, reading).join(' '));
  return `10\n${shots.join('\n')}\n`;
}

async function longestPause(page: Page, path: string): Promise<number> {
  const [chooser] = await Promise.all([
    page.waitForEvent('filechooser'),
    page.getByRole('button', { name: 'Open a file' }).click(),
  ]);
  await page.evaluate(`window.longest = 0;
    (function frame(last) { requestAnimationFrame((now) => { longest = Math.max(longest, now - (last ?? now)); frame(now); }); })();`);
  await chooser.setFiles(path);
  await page.getByText('Holds', { exact: true }).waitFor({ timeout: 120_000 });
  await page.getByRole('button', { name: 'Keep and choose' }).click({ timeout: 120_000 });
  await page.getByText('terms in the model').waitFor({ timeout: 120_000 });
  return Math.round(await page.evaluate('longest'));
}

export async function benchPauses(): Promise<void> {
  const lab = await openLab();
  const browser = await chromium.launch(await browserOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    const files = {
      'a million shots': lab.write('shadow.txt', millionShots()),
      'the retina': RETINA,
      'the annealer': ANNEALER,
    };
    for (const [name, path] of Object.entries(files).filter(([, path]) => existsSync(path))) {
      await page.goto(`${lab.address}#data`);
      await page.reload();
      const longest = await longestPause(page, path);
      report(
        `Importing ${name}`,
        `longest pause ${longest} ms`,
        `${TARGET_MS} ms`,
        longest <= TARGET_MS,
      );
    }
  } finally {
    await browser.close();
    await lab.close();
  }
}
