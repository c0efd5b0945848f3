import { randomUUID } from 'node:crypto';
import { chromium } from '@playwright/test';
import type { Page } from '@playwright/test';
import { browserOptions } from '../scripts/browser.ts';
import type { Archive } from '../src-shared/contract/archive.ts';
import { familyModel } from '../src-shared/physics/families.ts';
import { COBALT_DIMER } from './magnets.ts';
import { openLab } from './open-lab.ts';
import type { BenchLab } from './open-lab.ts';
import { median, report } from './report.ts';

const REPEATS = 7;
const TARGET_MS = 100;

/** Something a user does, as a script for the page, and what must then be true of the page. */
type Step = [name: string, act: string, done: string];

/** Milliseconds from acting until the frame after the answer is there. */
function respond(page: Page, [name, act, done]: Step, k: number): Promise<number> {
  return page.evaluate(`(async () => {
    const k = ${k};
    const one = (selector) => document.querySelector(selector);
    const button = (name) => [...document.querySelectorAll('button:not([popover] *)')].find((own) => (own.ariaLabel ?? own.textContent).trim().startsWith(name));
    const type = (field, value) => Object.assign(field, { value }).dispatchEvent(new Event('input', { bubbles: true }));
    const rows = () => one('tr.line a, tr.line span') && !one('tr.pending') && one('tbody').textContent;
    const [before, began] = [rows(), performance.now()];
    ${act};
    do {
      await new Promise(requestAnimationFrame);
      if (performance.now() - began > 10000) throw new Error('No answer to: ${name} ' + k + ' ' + before);
    } while (!(${done}));
    await new Promise((painted) => setTimeout(painted));
    return performance.now() - began;
  })()`);
}

async function measure(page: Page, work: string, steps: Step[]): Promise<void> {
  const times = steps.map((): number[] => []);
  for (let k = 0; k < REPEATS; k++) {
    for (const [s, step] of steps.entries()) {
      await page.waitForTimeout(250);
      times[s].push(await respond(page, step, k));
    }
  }
  const medians = times.map(median);
  report(
    work,
    `${steps.map(([name], s) => `${name} ${Math.round(medians[s])}`).join(', ')} ms`,
    `${TARGET_MS} ms`,
    Math.max(...medians) < TARGET_MS,
  );
}

const HISTORY: Step[] = [
  ['leave', `location.hash = '#start'`, `one('.examples')`],
  ['open', `location.hash = '#history'`, `one('tr.line a')`],
  ['sort', `button(k % 2 ? 'Name' : '#').click()`, 'rows() !== before'],
  [
    'scroll',
    `one('[role=group][aria-label=Runs]').scrollTop = 30000 * (k + 1)`,
    'rows() && rows() !== before',
  ],
  ['search', `type(one('[type=search]'), 'copy 77' + k)`, 'rows() && rows() !== before'],
];

const CHART: Step[] = [
  ['zoom', `button('Zoom in').click()`, `!button('Show all').disabled`],
  [
    'pan',
    `one('canvas').dispatchEvent(new KeyboardEvent('keydown', { key: 'ArrowLeft', bubbles: true }))`,
    'true',
  ],
  ['reset', `button('Show all').click()`, `button('Show all').disabled`],
  ['switch', `button(k % 2 ? 'Loss' : 'Residual').click()`, 'true'],
];

const tab = (name: string, done: string): Step => [
  `${name.toLowerCase()} tab`,
  `button('${name}').click()`,
  done,
];

/** One real run, copied: 10,000 times with its own short history, and once with a long one. */
async function fillHistory(lab: BenchLab): Promise<void> {
  const archive = JSON.parse(
    await lab
      .command('learn', '--model', 'ising', '--qubits', '3')
      .then(() => lab.command('export', '1', '--json')),
  ) as Archive;
  const [run] = archive.runs;
  const copy = (k: number, history = run.history): Archive['runs'][number] => ({
    ...run,
    uid: randomUUID(),
    totalSeconds: 1 + ((k * 7919) % 1009),
    experiment: { ...run.experiment, name: `copy ${k}` },
    history: history.map((row) => ({ ...row, seconds: row.seconds * (1 + ((k * 7919) % 1009)) })),
  });
  const long = Array.from({ length: 100_000 }, (_, iteration) => {
    const loss = Math.exp(-iteration / 5000) * (1.5 + Math.sin(iteration));
    return {
      iteration,
      evaluations: iteration + 1,
      seconds: iteration / 1000,
      objective: loss,
      loss,
      residual: Math.sqrt(loss),
    };
  });
  const runs = [copy(0, long), ...Array.from({ length: 10_000 }, (_, k) => copy(k + 1))];
  await lab.command('import', lab.write('copies.json', JSON.stringify({ ...archive, runs })));
}

export async function benchInterface(): Promise<void> {
  const lab = await openLab();
  const browser = await chromium.launch(await browserOptions());
  try {
    await fillHistory(lab);
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(lab.address);
    await measure(page, 'History of 10,000 runs', HISTORY);
    await page.goto(`${lab.address}#run/2`);
    await page.getByRole('tab', { name: 'Convergence' }).click();
    await page.locator('canvas[data-points="100000"]').waitFor();
    await measure(page, 'A curve of 100,000 iterations', CHART);

    const start = async (setup: object): Promise<number> =>
      (await lab.call<number[]>('runs.start', { setups: [setup], data: { kind: 'simulated' } }))[0];
    const busy = await start({ model: familyModel('local1d', 12, 100), solver: { name: 'qis' } });
    await measure(page, 'History while a 12-qubit run is going', HISTORY);
    await page.goto(`${lab.address}#run/${busy}`);
    await page.locator('canvas').first().waitFor();
    await measure(page, "That run's own chart", CHART);
    const cancelled = await respond(
      page,
      ['', `button('Cancel').click()`, `one('[data-status=cancelled]')`],
      0,
    );
    report('Cancelling it', `${Math.round(cancelled)} ms`, '1 s', cancelled < 1000);

    await page.goto(
      `${lab.address}#run/${await start({ model: familyModel('local1d', 1000, 100) })}`,
    );
    await page.locator('[data-status=converged]').waitFor({ timeout: 300_000 });

    await measure(page, 'A run of 12,000 terms', [
      tab('Coefficients', `one('tr.line')`),
      ['sort', `button('learned').click()`, 'rows() !== before'],
      tab('Overview', `one('.equation')`),
      ...CHART.slice(0, 3),
    ]);
    await page.getByRole('button', { name: 'Open as design' }).click();
    await page.locator('tr.line').first().waitFor();
    await measure(page, 'A design of 12,000 terms', [
      ['type', `type(one('[aria-label="μ 1"]'), '0.' + k)`, 'true'],
    ]);
  } finally {
    await browser.close();
    await lab.close();
  }
}

/** The time from moving a slider until the model's curves are painted over the data. */
export async function benchDragging(): Promise<void> {
  const lab = await openLab();
  const browser = await chromium.launch(await browserOptions());
  try {
    const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
    await page.goto(lab.address);
    const chooser = page.waitForEvent('filechooser');
    await page.getByRole('button', { name: 'Open measurements' }).click();
    await (
      await chooser
    ).setFiles([
      lab.write('dimer.toml', COBALT_DIMER),
      ...['susceptibility', 'magnetisation'].map((name) => `examples/cobalt-${name}.csv`),
    ]);
    await page.getByLabel('Misfit').waitFor();
    await measure(page, "A Co(II) dimer's powder χT and M, following a slider", [
      [
        'move',
        `type(one('[type=range][aria-label=D]'), 20 + 5 * k)`,
        `JSON.parse(one('[aria-label=Misfit]').dataset.values).D === 20 + 5 * k`,
      ],
    ]);
  } finally {
    await browser.close();
    await lab.close();
  }
}
