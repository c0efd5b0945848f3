import { linkSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { Store } from '../../db/store.ts';
import { readUserFile, readUserPaths, writeUserFile } from '../../src-main/hosts/files.ts';
import { Scratch, SMALL, until } from '../support/command-line.ts';
import { integrityOf, locksHeldBy } from '../support/databases.ts';

let lab: Scratch;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const TABLE = 'term,value\nX0,0.3\nZ0,0.2\nX1,0.1\nZ1,-0.4\nZ0 Z1,0.1\n';

it.skipIf(process.platform === 'win32')(
  'loses no run when a slow fit reads the folder that holds its database',
  async () => {
    for (const basis of ['XX', 'YY', 'ZZ'])
      lab.write(`${basis}.csv`, 'outcome,count\n00,40\n01,25\n10,20\n11,15\n');
    const slowly = ['--solver', 'gd', '--step-size', 1e-7, '--max-iterations', 1e8];
    const slow = lab.start(['learn', '.', '--db', 'lab.db', ...slowly]);
    await until(() => readdirSync(lab.folder).some((name) => name.includes('-owner-')));
    await lab.json('runs');
    // If the slow fit has lost its locks, these commands delete the log that it is still writing.
    const { id } = await lab.json(...SMALL);
    await lab.json('runs');
    slow.child.kill('SIGTERM');
    await slow.ended;
    expect((await lab.json('runs')).map(({ status }) => status).sort()).toEqual([
      'cancelled',
      'converged',
    ]);
    expect((await lab.json('show', id)).status).toBe('converged');
    expect(integrityOf(lab.database)).toBe('ok');
  },
);

describe.skipIf(process.platform !== 'linux')('the files of an open database', () => {
  let store: Store;
  let names: string[];
  let locks: string[];

  beforeEach(() => {
    store = new Store(lab.database);
    store.ownership.claim();
    const files = readdirSync(lab.folder);
    locks = locksHeldBy(process.pid, lab.folder);
    expect(locks).toEqual(['lab.db', `lab.db-owner-${store.ownership.id}`, 'lab.db-shm']);
    mkdirSync(lab.path('links'));
    symlinkSync(lab.folder, lab.path('links/folder'));
    names = files.flatMap((name, k) => {
      symlinkSync(`../${name}`, lab.path(`links/soft-${k}.csv`));
      linkSync(lab.path(name), lab.path(`links/hard-${k}.csv`));
      return [name, `links/soft-${k}.csv`, `links/hard-${k}.csv`, `links/folder/${name}`];
    });
  });
  afterEach(() => store.close());

  it('are neither read, written nor backed up over, under any name', async () => {
    for (const path of [...names, 'lab.db-journal'].map((name) => lab.path(name))) {
      const refusal = /the database itself|a working file of the database/;
      await expect(readUserFile(path)).rejects.toThrow(refusal);
      await expect(writeUserFile(path, { content: '', encoding: 'utf8' })).rejects.toThrow(refusal);
      expect(() => store.backUp(path)).toThrow(refusal);
    }
    expect(locksHeldBy(process.pid, lab.folder)).toEqual(locks);
  });

  it('are skipped in a folder, as are other databases', async () => {
    store.backUp(lab.path('copy'));
    lab.write('copy-wal', '');
    // No database is called "lab", so this is a table in spite of its ending.
    lab.write('lab-journal', TABLE);
    const files = await readUserPaths([lab.folder]);
    expect(files.map(({ name }) => name)).toEqual([lab.path('lab-journal')]);
    expect(locksHeldBy(process.pid, lab.folder)).toEqual(locks);
  });
});

it('refuses the database wherever a command takes a file, and writes over no other one', async () => {
  await lab.run(...SMALL);
  await lab.run('backup', 'copy.db');
  lab.write('values.csv', TABLE);
  linkSync(lab.database, lab.path('alias.csv'));
  const copy = readFileSync(lab.path('copy.db'));
  const refusals: [string, string][] = [
    ['learn alias.csv', 'the database itself'],
    ['learn values.csv --mapping alias.csv', 'the database itself'],
    ['learn values.csv --bases lab.db-shm', 'a working file'],
    ['learn values.csv --terms alias.csv', 'the database itself'],
    ['thermometry values.csv --hamiltonian alias.csv', 'the database itself'],
    ['study shard alias.csv --index 0 --of 1', 'the database itself'],
    ['import alias.csv', 'the database itself'],
    ['export 1 --out lab.db-wal', 'a working file'],
    ['export 1 --out copy.db', 'is a database'],
    ['export 1 --out copy.db-journal', 'a working file'],
    ['preview values.csv --save-mapping lab.db', 'is a database'],
  ];
  for (const [command, cause] of refusals)
    expect(await lab.run(...command.split(' ')), command).toMatchObject({
      code: 1,
      stderr: expect.stringContaining(cause),
    });
  expect(await lab.json('runs')).toHaveLength(1);
  expect(readFileSync(lab.path('copy.db')).equals(copy)).toBe(true);
});
