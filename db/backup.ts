import { randomUUID } from 'node:crypto';
import { closeSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import type Database from 'better-sqlite3';

/** Writes a consistent copy, whole or not at all, while others may go on writing. */
export function backUp(database: Database.Database, target: string): void {
  const partial = `${target}.${randomUUID()}.partial`;
  try {
    database.prepare('VACUUM INTO ?').run(partial);
    const file = openSync(partial, 'r+');
    fsyncSync(file);
    closeSync(file);
    renameSync(partial, target);
  } finally {
    rmSync(partial, { force: true });
  }
}
