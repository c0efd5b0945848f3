import {
  chmodSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { afterEach, beforeEach, describe, expect, it } from 'vitest';
import { MIGRATIONS } from '../../db/migrations.ts';
import { openDatabase } from '../../db/open.ts';
import { explainStorage } from '../../db/storage-error.ts';
import { familyModel } from '../../src-shared/physics/families.ts';
import { ENDLESS, ROOT, Scratch, SMALL, until } from '../support/command-line.ts';
import { withDatabase } from '../support/databases.ts';
import { killFits, killImports, killMigrations } from '../support/faults.ts';
import { distance } from '../support/reference.ts';

let lab;
beforeEach(() => void (lab = new Scratch()));
afterEach(() => lab.remove());

const FORMAT_1 = join(ROOT, 'test/fixtures/format-1');

it.skipIf(process.platform !== 'linux').each([
  ['fits', killFits, 6],
  ['imports', killImports, 3],
  ['migrations', killMigrations, 3],
])('survives kills at random moments of %s', (_, kill, rounds) => kill(lab, rounds, 1));

it('keeps finished runs in the file itself, without its log, after a hard kill', async () => {
  const server = await lab.serve();
  const [id] = await server.call('runs.start', {
    setups: [{ model: familyModel('ising', 3, 1) }],
    data: { kind: 'simulated' },
  });
  await until(async () => (await server.call('runs.get', { id })).status === 'converged');
  await server.stop('SIGKILL');
  copyFileSync(lab.database, lab.path('shard.db'));
  expect(await lab.json('import', 'shard.db', '--db', 'merged.db')).toMatchObject({ added: 1 });
});

it('explains a system whose glibc is too old for SQLite', () => {
  const linker = new Error(
    "/lib64/libc.so.6: version `GLIBC_2.33' not found (required by linux-x64.node)",
  );
  expect(
    explainStorage(Object.assign(linker, { code: 'ERR_DLOPEN_FAILED' }), 'lab.db').message,
  ).toMatch(/needs glibc 2.34.* lacks GLIBC_2.33/);
});

describe('several programs on one database', () => {
  it('can all create it and write at once', async () => {
    const runs = await Promise.all([1, 2, 3, 4].map((seed) => lab.json(...SMALL, '--seed', seed)));
    expect(runs.map(({ status }) => status)).toEqual(Array(4).fill('converged'));
    expect(runs.map(({ id }) => id).sort()).toEqual([1, 2, 3, 4]);
    expect(readdirSync(lab.folder).filter((name) => name.includes('owner'))).toEqual([]);
  });

  it.skipIf(process.platform === 'win32')(
    "leave another's live run alone, even while it is suspended, and can cancel it",
    async () => {
      const { child, ended } = lab.start(['learn', ...ENDLESS, '--json']);
      const server = await lab.serve();
      await until(async () => (await server.call('runs.list')).runs[0]?.iterations > 0);
      // Holding the write lock makes sure that it is not stopped in the middle of a write.
      withDatabase(lab.database, (database) =>
        database.transaction(() => child.kill('SIGSTOP')).immediate(),
      );
      expect((await lab.json(...SMALL)).status).toBe('converged');
      expect((await lab.json('show', 1)).status).toBe('running');
      child.kill('SIGCONT');
      await server.call('runs.cancel', { ids: [1] });
      expect(JSON.parse((await ended).stdout).status).toBe('cancelled');
    },
  );

  it('notice while open that another has died', async () => {
    const server = await lab.serve();
    const { child } = lab.start(['learn', ...ENDLESS]);
    await until(async () => (await server.call('runs.list')).runs[0]?.iterations > 0);
    child.kill('SIGKILL');
    const { status } = await until(() =>
      server.call('runs.get', { id: 1 }).then((run) => run.status !== 'running' && run),
    );
    expect(status).toBe('interrupted');
  });
});

describe('a database that cannot be used', () => {
  const overwrite = (from, length) => () =>
    writeFileSync(lab.database, readFileSync(lab.database).fill(0x5a, from, from + length));

  it.each([
    [
      'is from a newer Gibbs Lab',
      () => withDatabase(lab.database, (own) => own.pragma('user_version = 99')),
    ],
    [
      'of another program',
      () => withDatabase(lab.database, (own) => own.pragma('application_id = 7')),
    ],
    ['is damaged', overwrite(0, 100)],
    ['is damaged', overwrite(5 * 4096, 8192)],
    [
      'is damaged',
      () => writeFileSync(lab.database, readFileSync(lab.database).subarray(0, 20_000)),
    ],
  ])('%s, and is left as it was (%#)', async (cause, spoil) => {
    copyFileSync(join(FORMAT_1, 'lab.db'), lab.database);
    spoil();
    const before = readFileSync(lab.database);
    const { code, stderr } = await lab.run(...SMALL);
    expect([code, stderr.trimEnd().split('\n')]).toEqual([1, [expect.stringContaining(cause)]]);
    expect(readFileSync(lab.database).equals(before)).toBe(true);
  });

  it.skipIf(process.platform === 'win32')(
    'in a read-only folder gets a clear message',
    async ({ skip }) => {
      // Permissions do not bind root.
      const user = process.getuid() === 0 ? { uid: 65534, gid: 65534 } : {};
      const run = (...args) => lab.start(args, user).ended.catch(() => ({ code: null }));
      chmodSync(lab.folder, 0o755);
      if ((await run('--version')).code !== 0) skip('no other user can read this checkout');
      mkdirSync(lab.path('locked'));
      copyFileSync(join(FORMAT_1, 'lab.db'), lab.path('locked/old.db'));
      chmodSync(lab.path('locked'), 0o555);
      for (const name of ['locked/old.db', 'locked/new.db', 'locked/deeper/new.db']) {
        expect(await run(...SMALL, '--db', name)).toMatchObject({
          code: 1,
          stderr: expect.stringMatching(/^gibbs-lab: the database .*read-only.*\n$/),
        });
      }
      chmodSync(lab.path('locked'), 0o755);
      expect(
        readFileSync(lab.path('locked/old.db')).equals(readFileSync(join(FORMAT_1, 'lab.db'))),
      ).toBe(true);
    },
  );
});

describe('migrations', () => {
  const format = (path) =>
    withDatabase(path, (own) => [
      own.pragma('user_version', { simple: true }),
      own.prepare('SELECT count(*) FROM runs').pluck().get(),
    ]);
  beforeEach(() => copyFileSync(join(FORMAT_1, 'lab.db'), lab.database));

  it('back up first', () => {
    const [, runs] = format(lab.database);
    openDatabase(lab.database, [...MIGRATIONS, 'CREATE TABLE later (x)']).close();
    expect(format(lab.database)).toEqual([MIGRATIONS.length + 1, runs]);
    expect(format(`${lab.database}.format-1.backup`)).toEqual([1, runs]);
  });

  it('change nothing if one fails', () => {
    const before = format(lab.database);
    expect(() => openDatabase(lab.database, [...MIGRATIONS, 'DELETE FROM runs; NOT SQL'])).toThrow(
      'syntax error',
    );
    expect(format(lab.database)).toEqual(before);
  });
});

// These files are never regenerated: every later version must open them as they are.
describe('format 3', () => {
  const folder = join(ROOT, 'test/fixtures/format-3');
  const { runs, studies } = JSON.parse(readFileSync(join(folder, 'runs.json'), 'utf8'));
  const expectValuesOf = ({ terms }, stored) =>
    terms.forEach(({ mu, error }, j) =>
      expect(Math.abs(mu - stored.terms[j].mu)).toBeLessThan(0.01 * error),
    );

  it('a database opens whole, with a raw file, several curves, and shots in one basis', async () => {
    copyFileSync(join(folder, 'lab.db'), lab.database);
    expect(await lab.json('export', 1, 2, 3)).toMatchObject({ runs, studies });
    expectValuesOf(await lab.json('continue', 1), runs[0]);
  });

  it('its exported runs import whole, and its experiment gives the same parameters', async () => {
    await lab.run('import', join(folder, 'runs.json'));
    expect(await lab.json('export', 1, 2, 3)).toMatchObject({ runs, studies });
    expectValuesOf(await lab.json('learn', join(folder, 'experiment.json')), runs[0]);
  });
});

describe('format 2', () => {
  const folder = join(ROOT, 'test/fixtures/format-2');
  const { runs, studies } = JSON.parse(readFileSync(join(folder, 'runs.json'), 'utf8'));

  it('a database opens whole, with a subsystem, a discovery, a temperature, blocks and a series', async () => {
    copyFileSync(join(folder, 'lab.db'), lab.database);
    expect(await lab.json('export', 1, 2, 3, 4, 5, 6)).toMatchObject({ runs, studies });
    expect((await lab.json('continue', 1)).terms.map(({ term }) => term)).toEqual([
      'X1',
      'Y1',
      'Z1',
    ]);
  });

  it('its exported runs import whole, and its experiment gives the same β', async () => {
    expect(await lab.json('import', join(folder, 'runs.json'))).toMatchObject({ added: 6 });
    expect((await lab.json('learn', join(folder, 'experiment.json'))).thermometry.beta).toBeCloseTo(
      runs[2].result.thermometry.beta,
      8,
    );
  });
});

describe('format 1', () => {
  const stored = JSON.parse(readFileSync(join(FORMAT_1, 'runs.json'), 'utf8'));
  const ids = stored.runs.map((_, k) => k + 1);

  it('a database opens whole', async () => {
    copyFileSync(join(FORMAT_1, 'lab.db'), lab.database);
    expect(await lab.json('export', ...ids)).toMatchObject({
      runs: stored.runs,
      studies: stored.studies,
    });
    const server = await lab.serve();
    expect(await server.call('dataSets.list')).toMatchObject([
      { name: 'Counts', summary: { kind: 'counts' } },
    ]);
    expect(await server.call('designs.list')).toMatchObject([
      { name: 'Tied pair', setup: { beta: 2 }, plan: { solvers: ['auto', 'qis'] } },
    ]);
    expect(await server.call('preferences.get', { key: 'theme' })).toBe('dark');
  });

  it('runs get the time between their start and their end', async () => {
    copyFileSync(join(FORMAT_1, 'lab.db'), lab.database);
    const [{ startedAt, endedAt }] = stored.runs;
    const { totalSeconds, settled } = await lab.json('show', 1);
    expect([totalSeconds, settled]).toEqual([
      expect.closeTo((Date.parse(endedAt) - Date.parse(startedAt)) / 1000, 2),
      true,
    ]);
  });

  it('exported runs import whole', async () => {
    await lab.run('import', join(FORMAT_1, 'runs.json'));
    expect(await lab.json('export', ...ids)).toMatchObject({
      runs: stored.runs,
      studies: stored.studies,
    });
  });

  it('an experiment document gives the same result', async () => {
    const { terms } = await lab.json('learn', join(FORMAT_1, 'experiment.json'));
    expect(
      distance(
        terms.map(({ mu }) => mu),
        stored.runs[0].terms.map(({ mu }) => mu),
      ),
    ).toBeLessThan(1e-7);
  });
});
