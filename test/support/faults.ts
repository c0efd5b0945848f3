import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  watch,
} from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { archiveOf } from '../../db/archives.ts';
import { Store } from '../../db/store.ts';
import { RandomState } from '../../src-shared/physics/random.ts';
import { ROOT, until } from './command-line.ts';

const FIT =
  'learn --model local1d --qubits 4 --solver gd --max-iterations 3000 --step-size 1'.split(' ');
const FORMAT_1 = join(ROOT, 'test/fixtures/format-1/lab.db');
/** A real `continue` costs as much as a kill. */
const CONTINUE_EVERY = 4;

/** Live solver processes that work for this scratch folder. Linux only. */
function solversIn(folder) {
  return readdirSync('/proc').filter((pid) => {
    try {
      return (
        readFileSync(`/proc/${pid}/cmdline`, 'utf8').includes('solver/main.js') &&
        readFileSync(`/proc/${pid}/environ`, 'utf8').includes(folder)
      );
    } catch {
      return false;
    }
  });
}

function query(path, sql) {
  // Only a writer can roll back the journal that a kill may leave.
  const database = new Database(path);
  try {
    return database.prepare(sql).pluck().get();
  } finally {
    database.close();
  }
}

/** Opens it as the next program would, and checks that it is whole. */
function reopened(path, use) {
  const store = new Store(path);
  try {
    const { database } = store.connection;
    expect([
      database.pragma('integrity_check', { simple: true }),
      database.pragma('foreign_key_check'),
    ]).toEqual(['ok', []]);
    return use(
      store,
      store.runs.list({ search: '', sort: 'id', descending: true, offset: 0 }).runs,
    );
  } finally {
    store.close();
  }
}

const contentsOf = (path) =>
  reopened(
    path,
    (store, runs) =>
      archiveOf(
        store,
        runs.map(({ id }) => id),
      ).runs,
  );

/**
 * Each round starts some work, and kills it at a seeded moment between its first record and its usual end.
 * The first round is left to finish, and is the clock. Gives the count of each outcome.
 */
async function killAtRandom(rounds, seed, { begin, check, victim = ({ pid }) => pid }) {
  const random = new RandomState(seed);
  const outcomes = {};
  let lifetime;
  for (let round = 0; round <= rounds; round++) {
    const { child, ended } = await begin(round);
    const began = performance.now();
    if (lifetime) {
      await setTimeout(lifetime * random.uniform());
      try {
        process.kill(victim(child, random), 'SIGKILL');
      } catch {
        // It had just finished.
      }
    }
    await ended;
    lifetime ??= performance.now() - began;
    const outcome = await check(round);
    if (round > 0) outcomes[outcome] = (outcomes[outcome] ?? 0) + 1;
  }
  return outcomes;
}

/** Kills the solver, or the program above it. */
export function killFits(lab, rounds, seed) {
  let [earlier, seen] = [[], null];
  return killAtRandom(rounds, seed, {
    async begin(round) {
      // A small database keeps the checks quick.
      if (round % 20 === 0) rmSync(lab.database, { force: true });
      earlier = reopened(lab.database, (_, runs) => runs);
      const started = lab.start(FIT);
      while (
        started.child.exitCode === null &&
        query(lab.database, 'SELECT count(*) FROM runs') === earlier.length
      )
        await setTimeout(4);
      return started;
    },
    victim(child, random) {
      const [solver] = solversIn(lab.folder);
      seen = query(lab.database, 'SELECT iterations FROM runs ORDER BY id DESC');
      return random.uniform() < 0.4 && solver ? Number(solver) : child.pid;
    },
    async check(round) {
      await until(() => solversIn(lab.folder).length === 0, 'the solver to follow its parent');
      const { id, status, iterations, terms, history } = reopened(
        lab.database,
        (store, [last, ...others]) => {
          expect(others).toEqual(earlier);
          return { ...store.runs.get(last.id), history: store.runs.history(last.id) };
        },
      );
      expect(['failed', 'interrupted', 'iteration-limit']).toContain(status);
      expect(history.map(({ iteration }) => iteration)).toEqual([
        ...Array((iterations ?? -1) + 1).keys(),
      ]);
      expect(iterations ?? -1).toBeGreaterThanOrEqual(seen ?? -1);
      expect(terms).toHaveLength(iterations === null ? 0 : 48);
      if (iterations !== null && status !== 'iteration-limit' && round % CONTINUE_EVERY === 1) {
        const next = await lab.json('continue', id, '--max-iterations', 1);
        expect(next.history[0].objective).toBe(history.at(-1).objective);
      }
      return `${status}${iterations === null ? ' before a step' : ''}`;
    },
  });
}

/** Starts a command on a fresh copy of a database, and waits until it makes a file with this in its name. */
async function startedOnCopy(lab, source, args, name) {
  const folder = lab.path('copy');
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder);
  copyFileSync(source, join(folder, 'lab.db'));
  const made = Promise.withResolvers();
  const watcher = watch(folder, (_, file) => file?.includes(name) && made.resolve());
  const started = lab.start([...args, '--db', join(folder, 'lab.db')]);
  await Promise.race([made.promise, started.ended]);
  watcher.close();
  return started;
}

/** An import adds all of its runs or none, and leaves the rest alone. */
export async function killImports(lab, rounds, seed) {
  for (const database of ['mine.db', 'theirs.db', 'theirs.db', 'theirs.db'])
    await lab.run(...FIT, '--db', database);
  const [mine, theirs] = ['mine.db', 'theirs.db'].map((name) => contentsOf(lab.path(name)));
  return killAtRandom(rounds, seed, {
    begin: () => startedOnCopy(lab, lab.path('mine.db'), ['import', 'theirs.db'], '-wal'),
    check() {
      const found = contentsOf(lab.path('copy/lab.db'));
      expect(JSON.stringify(found)).toBe(
        JSON.stringify(found.length > 1 ? [...theirs, ...mine] : mine),
      );
      return found.length > 1 ? 'all added' : 'none added';
    },
  });
}

/** A migration is whole or absent, and so is its backup. */
export function killMigrations(lab, rounds, seed) {
  copyFileSync(FORMAT_1, lab.path('whole.db'));
  const whole = JSON.stringify(contentsOf(lab.path('whole.db')));
  return killAtRandom(rounds, seed, {
    begin: () => startedOnCopy(lab, FORMAT_1, ['runs'], 'backup'),
    check() {
      const [path, backup] = ['lab.db', 'lab.db.format-1.backup'].map((name) =>
        lab.path(`copy/${name}`),
      );
      const format = query(path, 'PRAGMA user_version');
      if (format > 1 || existsSync(backup))
        expect(query(backup, 'PRAGMA integrity_check')).toBe('ok');
      expect(JSON.stringify(contentsOf(path))).toBe(whole);
      return `format ${format}`;
    },
  });
}
