import { chmodSync, copyFileSync, existsSync, rmSync, statSync } from 'node:fs';
import { connect, hasStrayLog, realPathOf } from './database-files.ts';
import { BUSY_TIMEOUT_MS } from './open.ts';
import { Ownership } from './ownership.ts';

/**
 * Makes a private copy of a database that must only be read, such as a shard in a read-only folder.
 *
 * SQLite cannot do this for a database at rest: even a reader creates side files beside one in WAL
 * mode, and only a writer can undo the transaction that a kill cut short. So the files are copied as
 * they are, and SQLite recovers the copy when it opens it. Such a copy is consistent only if nothing
 * wrote meanwhile, so a database that is in use is read through SQLite instead.
 */
export function copyDatabase(source: string, copy: string): void {
  const path = realPathOf(source);
  if (!new Ownership(path).anyAlive() && copyFilesAtRest(path, copy)) return;
  const database = connect(path, { readonly: true, timeout: BUSY_TIMEOUT_MS });
  try {
    database.prepare('VACUUM INTO ?').run(copy);
  } finally {
    database.close();
  }
}

/** Returns false, and leaves no copy, if the files changed while they were being copied. */
function copyFilesAtRest(path: string, copy: string): boolean {
  // The log's index, the -shm file, is not needed: SQLite rebuilds it from the log.
  const endings = hasStrayLog(path) ? [''] : ['', '-wal', '-journal'];
  const versions = (): string => endings.map((ending) => versionOf(path + ending)).join();
  const before = versions();
  try {
    for (const ending of endings.filter((ending) => existsSync(path + ending))) {
      copyFileSync(path + ending, copy + ending);
      chmodSync(copy + ending, 0o600);
    }
    if (versions() === before) return true;
  } catch (error) {
    if (versions() === before) throw error;
  }
  for (const ending of endings) rmSync(copy + ending, { force: true });
  return false;
}

function versionOf(path: string): string {
  const found = statSync(path, { bigint: true, throwIfNoEntry: false });
  return found ? `${found.ino} ${found.size} ${found.mtimeNs}` : 'absent';
}
