// The numbers in these tests' names are sections of SQLite's "How To Corrupt An SQLite Database File".
// Sections 1.2 and 2.2 are tested further in backup.test.ts and live-files.test.ts.
import {
  copyFileSync,
  linkSync,
  readdirSync,
  readFileSync,
  readlinkSync,
  renameSync,
  rmSync,
  symlinkSync,
} from 'node:fs';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { Store } from '../../db/store.ts';
import { BIN, Scratch, SMALL } from '../support/command-line.ts';
import {
  integrityOf,
  killInTransaction,
  startEndlessFit,
  withDatabase,
} from '../support/databases.ts';

let lab: Scratch;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

async function statusesIn(database: string): Promise<string[]> {
  return (await lab.json('runs', '--db', database)).map(({ status }) => status).sort();
}

it('1.2: a backup and an import are whole while a fit is writing', async () => {
  await lab.run(...SMALL);
  await startEndlessFit(lab);
  await lab.run('backup', 'copy.db');
  expect(await statusesIn('copy.db')).toEqual(['converged', 'interrupted']);
  expect(integrityOf(lab.path('copy.db'))).toBe('ok');
  expect(await lab.json('import', 'lab.db', '--db', 'merged.db')).toEqual({
    added: 1,
    known: 0,
    unfinished: 1,
  });
});

it('1.3: a hot journal is rolled back, and only then is the database checked', async () => {
  await lab.run(...SMALL);
  await lab.run('backup', 'ours.db');
  copyFileSync(lab.path('ours.db'), lab.path('theirs.db'));
  withDatabase(lab.path('theirs.db'), (database) => database.pragma('application_id = 7'));
  for (const name of ['ours.db', 'theirs.db']) await killInTransaction(lab, name);
  expect(await statusesIn('ours.db')).toEqual(['converged']);
  expect((await lab.run('runs', '--db', 'theirs.db')).stderr).toContain('of another program');
});

it("1.4: a killed program's log is not replayed over a backup that was copied into place", async () => {
  await lab.run(...SMALL);
  await lab.run('backup', 'copy.db');
  await (await startEndlessFit(lab)).kill();
  copyFileSync(lab.path('copy.db'), lab.database);
  expect((await lab.run('runs')).stderr).toContain('belongs to an earlier database');
  expect(await lab.json('import', 'lab.db', '--db', 'merged.db')).toEqual({
    added: 1,
    known: 0,
    unfinished: 0,
  });
  expect((await lab.run('runs', '--db', 'lab.db-wal')).stderr).toContain('a working file');
  for (const name of ['lab.db-wal', 'lab.db-shm']) rmSync(lab.path(name));
  expect(await statusesIn('lab.db')).toEqual(['converged']);
});

describe.skipIf(process.platform === 'win32')('on POSIX systems', () => {
  it('1.1: messages do not reach the database when the standard streams are closed', async () => {
    const command = ['sh', '-c', 'exec "$@" <&- >&- 2>&-', 'sh', process.execPath, BIN];
    await lab.start(SMALL, { command }).ended;
    expect(await statusesIn('lab.db')).toEqual(['converged']);
    expect(integrityOf(lab.database)).toBe('ok');
  });

  it('2.5: a fit stops when its database is moved, and the moved file has its history', async () => {
    const fit = await startEndlessFit(lab);
    renameSync(lab.database, lab.path('moved.db'));
    expect(await fit.ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining('was moved, replaced or deleted'),
    });
    const [run] = await lab.json('runs', '--db', 'moved.db');
    expect([run.status, run.iterations > 0]).toEqual(['interrupted', true]);
    expect(await lab.json(...SMALL)).toMatchObject({ id: 1, status: 'converged' });
  });

  it('2.5: no new database takes the name of one that is still being written', async () => {
    const store = new Store(lab.database);
    store.ownership.claim();
    rmSync(lab.database);
    expect((await lab.run(...SMALL)).stderr).toContain('was moved or deleted while');
    expect(() => store.notebook.setPreference('theme', 'dark')).toThrow(
      'moved, replaced or deleted',
    );
    store.close();
  });

  it.each([
    ['hard', linkSync],
    ['symbolic', symlinkSync],
  ])('2.6: programs that come by a %s link share one log', async (_, link) => {
    const fit = await startEndlessFit(lab);
    link(lab.database, lab.path('alias.db'));
    expect(await lab.json(...SMALL, '--db', 'alias.db')).toMatchObject({ id: 2 });
    expect(await statusesIn('alias.db')).toEqual(['converged', 'running']);
    await fit.kill();
    expect(await lab.json(...SMALL, '--db', 'alias.db')).toMatchObject({ id: 3 });
    expect(await statusesIn('lab.db')).toEqual(['converged', 'converged', 'interrupted']);
    expect(integrityOf(lab.database)).toBe('ok');
  });
});

it.skipIf(process.platform !== 'linux')(
  '2.7 and 5: the solver process inherits no file of the database',
  async () => {
    const { pid } = await startEndlessFit(lab);
    const databaseFilesOf = (process: string | number): string[] =>
      readdirSync(`/proc/${process}/fd`)
        .map((descriptor) => readlinkSync(`/proc/${process}/fd/${descriptor}`))
        .filter((path) => path.includes('lab.db'));
    const [solver] = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ');
    expect(databaseFilesOf(pid)).not.toEqual([]);
    expect(databaseFilesOf(solver)).toEqual([]);
  },
);

it('3, 5, 7 and 8: no protection is turned off, and no known fault of SQLite applies', () => {
  const store = new Store(lab.database);
  const { database } = store.connection;
  const expected = {
    journal_mode: 'wal',
    synchronous: 1,
    checkpoint_fullfsync: 1,
    fullfsync: 1,
    mmap_size: 0,
    writable_schema: 0,
  };
  for (const [name, value] of Object.entries(expected))
    expect(database.pragma(name, { simple: true }), name).toBe(value);
  // Up to 3.51.2, two programs that wrote and checkpointed at once could corrupt a database.
  const version = database.prepare<[], string>('SELECT sqlite_version()').pluck().get() ?? '';
  expect(version.localeCompare('3.51.2', 'en', { numeric: true })).toBe(1);
  // An index on an expression, whose column is numbered -2, can go stale when SQLite is updated.
  const onExpressions = `SELECT entry.name FROM sqlite_schema AS entry, pragma_index_xinfo(entry.name)
    WHERE type = 'index' AND cid = -2`;
  expect(database.prepare(onExpressions).all()).toEqual([]);
  store.close();
});
