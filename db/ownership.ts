import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { connect, realPathOf } from './database-files.ts';

/** A lock file younger than this may belong to a program that has not locked it yet. */
const SETTLED_MS = 60_000;

/**
 * Tells whether the programs that queued runs are still alive. Each holds a lock on a file of its own,
 * and the system frees the lock when the program dies. Unlike a heartbeat or a process id, this gives
 * the right answer for a program that is suspended, busy, or in another container.
 */
export class Ownership {
  readonly id = randomUUID();
  private readonly prefix: string;
  private lock: Database.Database | undefined;

  constructor(databasePath: string) {
    this.prefix = `${realPathOf(databasePath)}-owner-`;
  }

  /** Call this before marking any run with `id`. */
  claim(): string {
    this.lock ??= lock(this.prefix + this.id);
    return this.id;
  }

  /** If the owner is dead, this also removes its lock file. */
  isAlive(owner: string): boolean {
    if (owner === this.id) return true;
    if (!/^[\da-f-]+$/.test(owner)) return false;
    if (isLocked(this.prefix + owner)) return true;
    rmSync(this.prefix + owner, { force: true });
    return false;
  }

  /** Whether any program that queued runs in this database is alive. This changes no file. */
  anyAlive(): boolean {
    return this.owners().some((owner) => isLocked(this.prefix + owner));
  }

  /** Removes the lock files of programs that died with no run under way. */
  sweep(): void {
    for (const owner of this.owners()) {
      const made = statSync(this.prefix + owner, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - made > SETTLED_MS) this.isAlive(owner);
    }
  }

  release(): void {
    if (!this.lock) return;
    this.lock.close();
    this.lock = undefined;
    rmSync(this.prefix + this.id, { force: true });
  }

  private owners(): string[] {
    const start = basename(this.prefix);
    return readdirSync(dirname(this.prefix))
      .filter((name) => name.startsWith(start))
      .map((name) => name.slice(start.length));
  }
}

function lock(path: string): Database.Database {
  // The timeout outlasts another program's brief look at the new file.
  const file = connect(path, { timeout: 5000 });
  try {
    // Nothing is ever written to the file, so it needs no journal on disk.
    file.pragma('journal_mode = MEMORY');
    file.exec('BEGIN EXCLUSIVE');
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}

/** A file that exists but cannot be read counts as locked, so that a live run is never interrupted. */
function isLocked(path: string): boolean {
  let file: Database.Database | undefined;
  try {
    file = connect(path, { readonly: true, timeout: 0 });
    file.pragma('schema_version');
    return false;
  } catch {
    return existsSync(path);
  } finally {
    file?.close();
  }
}
