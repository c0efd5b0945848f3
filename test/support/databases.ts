import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Database from 'better-sqlite3';
import { expect } from 'vitest';
import { ENDLESS, ROOT, until } from './command-line.ts';
import type { Scratch } from './command-line.ts';

/** Opens a database as a program other than Gibbs Lab would. */
export function withDatabase<T>(path: string, use: (database: Database.Database) => T): T {
  const database = new Database(path);
  try {
    return use(database);
  } finally {
    database.close();
  }
}

export function integrityOf(path: string): unknown {
  return withDatabase(path, (database) => database.pragma('integrity_check', { simple: true }));
}

/** The files in a folder on which a process holds a lock. This works on Linux only. */
export function locksHeldBy(pid: number, folder: string): string[] {
  const inodes = [...readFileSync('/proc/locks', 'utf8').matchAll(/ (\d+) \w+:\w+:(\d+) /g)]
    .filter(([, holder]) => Number(holder) === pid)
    .map(([, , inode]) => Number(inode));
  return readdirSync(folder).filter((name) => inodes.includes(statSync(join(folder, name)).ino));
}

/** A checksum of each file in a folder, by name. */
export function checksumsIn(folder: string): Record<string, string> {
  return Object.fromEntries(
    readdirSync(folder).map((name) => [
      name,
      createHash('sha256')
        .update(readFileSync(join(folder, name)))
        .digest('hex'),
    ]),
  );
}

/** Starts a fit that never ends, and waits until it has stored an iteration. */
export async function startEndlessFit(lab: Scratch, database = 'lab.db') {
  const { child, ended } = lab.start(['learn', ...ENDLESS, '--db', database]);
  await until(async () =>
    (await lab.json('runs', '--db', database)).some(
      ({ status, iterations }) => status === 'running' && iterations > 0,
    ),
  );
  return {
    pid: child.pid,
    ended,
    async kill(): Promise<void> {
      child.kill('SIGKILL');
      await ended;
    },
  };
}

/** Leaves a database that has a rollback journal half overwritten, as a kill during a commit would. */
export async function killInTransaction(lab: Scratch, database: string): Promise<void> {
  // With so small a cache, SQLite writes the changed pages to the file before the commit.
  const script = `const database = new (require('better-sqlite3'))(process.argv[1]);
    database.exec(\`PRAGMA cache_size = 1; BEGIN; DELETE FROM runs;
      INSERT INTO preferences VALUES ('filler', hex(zeroblob(200000)))\`);
    process.kill(process.pid, 'SIGKILL');`;
  const before = readFileSync(lab.path(database));
  await lab.start(['-e', script, lab.path(database)], { command: [process.execPath], cwd: ROOT })
    .ended;
  expect(readFileSync(lab.path(database)).equals(before)).toBe(false);
}
