import { randomUUID } from 'node:crypto';
import { existsSync, readdirSync, realpathSync, rmSync, statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type Database from 'better-sqlite3';
import { connect } from './database-files.ts';

const SETTLED_MS = 60_000;

/**
 * Which programs that queued runs are still alive. Each holds a lock on a file of its own, which the
 * system frees when it dies. Unlike a heartbeat or a process id, that is right for a program that is
 * suspended, busy, or in another container.
 */
export class Ownership {
  readonly id = randomUUID();
  private readonly prefix: string;
  private lock: Database.Database | undefined;

  constructor(databasePath: string) {
    this.prefix = `${realpathSync(databasePath)}-owner-`;
  }

  /** Call before marking any run with `id`. */
  claim(): string {
    this.lock ??= lock(this.prefix + this.id);
    return this.id;
  }

  /** A dead owner's file is removed. */
  isAlive(owner: string): boolean {
    if (owner === this.id) return true;
    const path = this.prefix + owner;
    if (!/^[\da-f-]+$/.test(owner) || !existsSync(path)) return false;
    try {
      lock(path).close();
    } catch {
      return true;
    }
    rmSync(path, { force: true });
    return false;
  }

  /** Removes the files of programs that died while idle. A new file may not be locked yet, and is left. */
  sweep(): void {
    const [folder, start] = [dirname(this.prefix), basename(this.prefix)];
    for (const name of readdirSync(folder).filter((own) => own.startsWith(start))) {
      const made = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (Date.now() - made > SETTLED_MS) this.isAlive(name.slice(start.length));
    }
  }

  release(): void {
    if (!this.lock) return;
    this.lock.close();
    this.lock = undefined;
    rmSync(this.prefix + this.id, { force: true });
  }
}

function lock(path: string): Database.Database {
  const file = connect(path, { timeout: 0 });
  try {
    file.pragma('journal_mode = MEMORY');
    file.exec('BEGIN EXCLUSIVE');
    return file;
  } catch (error) {
    file.close();
    throw error;
  }
}
