import { readFileSync } from 'node:fs';
import AxeBuilder from '@axe-core/playwright';
import { test as base, expect } from '@playwright/test';
import { parse } from 'csv-parse/sync';
import { browserOptions } from '../../scripts/browser.ts';
import { Scratch } from '../support/command-line.ts';

/** The page on a real lab of its own, with the words that a user's steps are told in. */
class App {
  scratch = new Scratch();
  errors = [];

  constructor(page) {
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (message) => message.type() === 'error' && this.errors.push(message.text()));
  }

  async start() {
    this.server = await this.scratch.serve();
    await this.page.goto(this.server.address);
  }

  async restart() {
    await this.page.goto('about:blank');
    await this.server.stop();
    await this.start();
  }

  button = (name) =>
    this.page.getByRole('button', { name, exact: typeof name === 'string' }).first();
  field = (name) => this.page.getByRole('textbox', { name, exact: true });
  choice = (name) => this.page.getByRole('combobox', { name, exact: true });
  panel = (name) => this.page.getByRole('region', { name });
  rows = (name) =>
    this.page.getByRole('table', { name, exact: true }).locator('tbody tr:not([aria-hidden])');
  go = (view) => this.page.getByRole('navigation').getByRole('link', { name: view }).click();
  tab = (name) => this.page.getByRole('tab', { name }).click();
  expectStatus = (status) => expect(this.page.locator('header [data-status]')).toHaveText(status);

  async open(path) {
    await this.go('Data');
    const [chooser] = await Promise.all([
      this.page.waitForEvent('filechooser'),
      this.button('Open a file…').click(),
    ]);
    await chooser.setFiles(path);
  }

  async download(act) {
    const [download] = await Promise.all([this.page.waitForEvent('download'), act()]);
    return readFileSync(await download.path());
  }

  async exported(item) {
    await this.button('Export').click();
    return this.download(() => this.button(item).click());
  }

  async expectAccessible() {
    const { violations } = await new AxeBuilder({ page: this.page }).analyze();
    const serious = violations.filter(
      ({ impact }) => impact === 'serious' || impact === 'critical',
    );
    expect(serious.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`))).toEqual(
      [],
    );
  }
}

export const csvRows = (bytes) => parse(bytes, { columns: true });

export const test = base.extend({
  launchOptions: [
    async ({ launchOptions }, use) => use({ ...launchOptions, ...(await browserOptions()) }),
    { scope: 'worker' },
  ],
  async app({ page }, use) {
    const app = new App(page);
    await app.start();
    await use(app);
    await page.close();
    await app.scratch.remove();
    expect(app.errors).toEqual([]);
  },
});

export { expect };
