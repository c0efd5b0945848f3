import {
  copyFileSync,
  existsSync,
  linkSync,
  lstatSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  truncateSync,
} from 'node:fs';
import Database from 'better-sqlite3';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { Scratch, SMALL } from '../support/command-line.ts';
import { integrityOf, startEndlessFit } from '../support/databases.ts';

let lab: Scratch;
beforeEach(async () => {
  lab = new Scratch();
  await lab.run(...SMALL);
  await lab.run('backup', 'copy.db');
});
afterEach(() => lab.remove());

const IN_USE = { code: 1, stderr: expect.stringContaining('is open in another program') };

async function expectWholeBackup(target: string, runs: number): Promise<void> {
  expect(await lab.run('backup', target)).toMatchObject({ code: 0, stderr: '' });
  const copied = await lab.json('runs', '--db', target);
  expect(copied.map(({ status }) => status)).toEqual(Array(runs).fill('converged'));
  expect(integrityOf(lab.path(target))).toBe('ok');
}

async function killFitOnCopy(): Promise<void> {
  await (await startEndlessFit(lab, 'copy.db')).kill();
  expect(existsSync(lab.path('copy.db-wal'))).toBe(true);
}

it('loses no run to the log that a killed fit left beside an older copy', async () => {
  await killFitOnCopy();
  for (const seed of [1, 2, 3]) await lab.run(...SMALL, '--seed', seed);
  await expectWholeBackup('copy.db', 4);
});

it.each([
  ['deleted', (path: string) => rmSync(path)],
  ['cut short', (path: string) => truncateSync(path, 5000)],
])('removes that log also where the older copy was %s', async (_, spoil) => {
  await killFitOnCopy();
  spoil(lab.path('copy.db'));
  await expectWholeBackup('copy.db', 1);
});

it.skipIf(process.platform === 'win32')(
  'follows a symbolic link, and keeps an older copy that has a second name',
  async () => {
    linkSync(lab.path('copy.db'), lab.path('yesterday.db'));
    const yesterday = readFileSync(lab.path('yesterday.db'));
    symlinkSync('copy.db', lab.path('latest.db'));
    await lab.run(...SMALL);
    await expectWholeBackup('latest.db', 2);
    expect(lstatSync(lab.path('latest.db')).isSymbolicLink()).toBe(true);
    expect(readFileSync(lab.path('yesterday.db')).equals(yesterday)).toBe(true);
  },
);

it('is refused while another lab has the target open, whether idle or fitting', async () => {
  const server = await lab.serve({ database: 'copy.db' });
  linkSync(lab.path('copy.db'), lab.path('alias.db'));
  expect(await lab.run('backup', 'copy.db')).toMatchObject(IN_USE);
  expect(await lab.run('backup', 'alias.db')).toMatchObject(IN_USE);
  const fit = await startEndlessFit(lab, 'copy.db');
  await server.stop();
  expect(await lab.run('backup', 'copy.db')).toMatchObject(IN_USE);
  await fit.kill();
  expect(await lab.json('runs', '--db', 'copy.db')).toHaveLength(2);
  expect(readdirSync(lab.folder).filter((name) => name.endsWith('.partial'))).toEqual([]);
});

it("is refused during another program's transaction, and complete between its transactions", async () => {
  const other = new Database(lab.path('copy.db'));
  other.exec('BEGIN; DELETE FROM iterations');
  expect(await lab.run('backup', 'copy.db')).toMatchObject(IN_USE);
  other.exec('COMMIT');
  if (process.platform !== 'win32') {
    await lab.run(...SMALL);
    expect((await lab.run('backup', 'copy.db')).code).toBe(0);
    expect(() => other.exec('DELETE FROM runs')).toThrow('readonly');
    expect(await lab.json('runs', '--db', 'copy.db')).toHaveLength(2);
  }
  other.close();
});

it('does not delete a database that is named like a side file of the target', async () => {
  copyFileSync(lab.path('copy.db'), lab.path('new-journal'));
  expect((await lab.run('backup', 'new')).code).toBe(1);
  expect(await lab.json('runs', '--db', 'new-journal')).toHaveLength(1);
});
