import { chmodSync, copyFileSync, mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, expect, it } from 'vitest';
import { ENDLESS, ROOT, Scratch, SMALL, until } from '../support/command-line.ts';
import {
  checksumsIn,
  killInTransaction,
  startEndlessFit,
  withDatabase,
} from '../support/databases.ts';

let lab: Scratch;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const SHARD = 'job/shard-0.db';
const TASK = ['study', 'shard', 'job/study.json', '--index', 0, '--of', 1, '--threads', 1];
const QUICK_STUDY = ['study', 'run', '--model', 'ising', '--sweep', 'qubits=2,3', '--slurm', 'job'];

/** Reads the header's two bytes that are 1 for a rollback journal, and 2 for a write-ahead log. */
function journalOf(name: string): string {
  return readFileSync(lab.path(name)).toString('hex', 18, 20) === '0101' ? 'rollback' : 'wal';
}

/** Starts a task whose first run converges, and waits until its second, endless run is under way. */
async function startTask() {
  await lab.run('study', 'run', ...ENDLESS, '--sweep', 'solver=auto,gd', '--slurm', 'job');
  const task = lab.start([...TASK, '--db', SHARD]);
  await until(() => readdirSync(lab.path('job')).some((name) => name.includes('-owner-')));
  await until(
    async () =>
      (await lab.json('runs', '--db', SHARD))[0]?.status === 'running' &&
      (await lab.json('show', 1, '--db', SHARD)).status === 'converged',
  );
  return task;
}

it("has a killed task's finished runs in its .db file alone, and never a log", async () => {
  const { child, ended } = await startTask();
  expect(readdirSync(lab.path('job')).filter((name) => /-(wal|shm)$/.test(name))).toEqual([]);
  expect((await lab.run('backup', SHARD)).stderr).toContain('is open in another program');
  const oneOfTwo = { added: 1, known: 0, unfinished: 1 };
  expect(await lab.json('import', SHARD, '--db', 'early.db')).toEqual(oneOfTwo);
  // Holding the write lock keeps the kill out of a commit, which the test of journals below covers.
  withDatabase(lab.path(SHARD), (database) =>
    database.transaction(() => child.kill('SIGKILL')).immediate(),
  );
  await ended;
  copyFileSync(lab.path(SHARD), lab.path('alone.db'));
  expect(journalOf('alone.db')).toBe('rollback');
  expect(await lab.json('import', 'alone.db')).toEqual(oneOfTwo);
});

it('stores the whole history of each run, though it writes seldom', async () => {
  await lab.run(...QUICK_STUDY);
  await lab.run(...TASK, '--db', SHARD);
  await lab.run('study', 'resume', 1);
  const objectivesIn = async (database: string): Promise<number[][]> =>
    (await lab.json('export', 1, 2, '--db', database)).runs.map(({ history }) =>
      history.map(({ objective }) => objective),
    );
  const local = await objectivesIn('lab.db');
  expect(local[0].length).toBeGreaterThan(1);
  expect(await objectivesIn(SHARD)).toEqual(local);
});

it("takes an older shard out of WAL mode, but leaves somebody's own database in it", async () => {
  await lab.run(...QUICK_STUDY);
  copyFileSync(lab.database, lab.path(SHARD));
  expect(journalOf(SHARD)).toBe('wal');
  await lab.run(...SMALL);
  for (const database of [SHARD, 'lab.db'])
    expect(await lab.json(...TASK, '--db', database)).toMatchObject({ finished: 2 });
  expect([journalOf(SHARD), journalOf('lab.db')]).toEqual(['rollback', 'wal']);
});

it.skipIf(process.platform === 'win32')(
  'imports from a read-only folder, with logs and journals, and changes no file of a source',
  async ({ skip }) => {
    mkdirSync(lab.path('job'));
    copyFileSync(join(ROOT, 'test/fixtures/format-2/lab.db'), lab.path('job/released.db'));
    await (await startEndlessFit(lab, 'job/with-log.db')).kill();
    await lab.run(...SMALL);
    await lab.run('backup', 'job/with-journal.db');
    await killInTransaction(lab, 'job/with-journal.db');
    const before = checksumsIn(lab.path('job'));
    const sources = ['job/released.db', 'job/with-log.db', 'job/with-journal.db'];
    // The fit that was killed is in the log alone, so it is counted only if the log was read.
    const counts = { added: 7, known: 0, unfinished: 1 };
    expect(await lab.json('import', ...sources, '--db', 'first.db')).toEqual(counts);
    expect(checksumsIn(lab.path('job'))).toEqual(before);

    // Permissions do not bind root.
    const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : {};
    const run = (...args: string[]) => lab.start(args, user).ended.catch(() => ({ code: null }));
    chmodSync(lab.folder, 0o777);
    if ((await run('--version')).code !== 0) skip('no other user can read this checkout');
    for (const name of Object.keys(before)) chmodSync(lab.path(`job/${name}`), 0o444);
    chmodSync(lab.path('job'), 0o555);
    const outcome = await run('import', ...sources, '--db', 'second.db', '--json');
    chmodSync(lab.path('job'), 0o755);
    expect(outcome).toEqual({ code: 0, stdout: `${JSON.stringify(counts)}\n`, stderr: '' });
  },
);
