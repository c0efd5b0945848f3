import { randomUUID } from 'node:crypto';
import { closeSync, existsSync, fsyncSync, openSync, renameSync, rmSync } from 'node:fs';
import { dirname } from 'node:path';
import type Database from 'better-sqlite3';
import { InputError } from '../src-shared/input-error.ts';
import { connect, isDatabase, realPathOf, refuseLiveFile, SIDE_ENDINGS } from './database-files.ts';
import { mainNameOf } from './main-name.ts';
import { Ownership } from './ownership.ts';
import { codeOf } from './storage-error.ts';

/** This is long enough to wait out another program's backup to the same file. */
const LOCK_TIMEOUT_MS = 1000;

/**
 * Writes a consistent copy while other programs may go on writing. The copy is complete, or else it
 * is refused and an older file of that name is kept.
 */
export function backUp(database: Database.Database, target: string): void {
  refuseLiveFile(target);
  const path = realPathOf(target);
  const partial = `${path}.${randomUUID()}.partial`;
  let older: Database.Database | undefined;
  try {
    database.prepare('VACUUM INTO ?').run(partial);
    syncToDisk(partial, 'r+');
    older = lockOlderCopy(path, target);
    // Windows cannot replace an open file, which also protects the copy from other programs there.
    if (process.platform === 'win32') older?.close();
    // SQLite would replay a log or journal of the older file over the new one.
    for (const ending of SIDE_ENDINGS) rmSync(path + ending, { force: true });
    renameSync(partial, path);
  } finally {
    older?.close();
    rmSync(partial, { force: true });
  }
  try {
    syncToDisk(dirname(path), 'r');
  } catch {
    // Windows and some network disks cannot sync a folder. The copy is in place all the same.
  }
}

/**
 * Locks the database that a backup will replace, and refuses if another program is using it. The
 * database first takes in its own log, so it is still whole if the backup stops at this point.
 */
function lockOlderCopy(path: string, name: string): Database.Database | undefined {
  const inUse = new InputError(
    `${name} is open in another program, and was left as it is. Close that program, or choose another file.`,
  );
  const mainName = mainNameOf(path);
  // A shard holds no lock on its database between writes, so look for its owner too.
  if (new Ownership(mainName).anyAlive()) throw inUse;
  const sideFiles = SIDE_ENDINGS.map((ending) => path + ending).filter(existsSync);
  if (sideFiles.some(isDatabase))
    throw new InputError(
      `a database has the name of a working file of ${name}; choose another file`,
    );
  if (!isDatabase(path)) return undefined;
  const older = connect(mainName, { timeout: LOCK_TIMEOUT_MS });
  try {
    // SQLite can leave WAL mode only if no other connection has the database open.
    older.pragma('journal_mode = DELETE');
    older.exec('BEGIN EXCLUSIVE');
    return older;
  } catch (error) {
    older.close();
    const code = codeOf(error);
    if (code.startsWith('SQLITE_BUSY')) throw inUse;
    // A damaged file cannot be locked, nor can a read-only one. Without side files, nobody is writing to it.
    if (/^SQLITE_(CORRUPT|NOTADB)/.test(code) || sideFiles.length === 0) return undefined;
    throw error;
  }
}

function syncToDisk(path: string, mode: 'r' | 'r+'): void {
  const file = openSync(path, mode);
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}
