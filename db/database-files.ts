// On POSIX systems, closing any descriptor of a file drops every lock that the process holds on it.
// Other programs then take the database to be unused, and delete its log. So only SQLite may open a
// database that this process has open, or the side files that lie beside it. This module recognises
// those files under any name, without opening them.
import { closeSync, openSync, readSync, realpathSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../src-shared/input-error.ts';

/** SQLite names its write-ahead log, the log's index and its rollback journal with these endings. */
export const SIDE_ENDINGS = ['-wal', '-shm', '-journal'];
const SIDE_FILE = /-(?:wal|shm|journal|owner-[\da-f-]+)$/i;
const SQLITE_MAGIC = 'SQLite format 3\0';
/** This byte of the header is 2 if the database uses a write-ahead log, and 1 otherwise. */
const JOURNAL_BYTE = 18;

/** Locks belong to the whole process, and so does this list of its connections. */
const connections = new Map<Database.Database, { path: string; identity: string | undefined }>();

/** Opens a file with SQLite. Every connection must be made here, so that its files are protected. */
export function connect(path: string, options: Database.Options): Database.Database {
  // The binding trims the name, and would open a different file.
  if (path !== path.trim())
    throw new InputError(`the name of a database cannot end with a space, as "${path}" does`);
  const database = new Database(path, options);
  for (const earlier of connections.keys()) if (!earlier.open) connections.delete(earlier);
  connections.set(database, { path: realPathOf(path), identity: identityOf(path) });
  return database;
}

/** The path with its symbolic links resolved, if it exists. SQLite puts side files beside that. */
export function realPathOf(path: string): string {
  try {
    return realpathSync.native(path);
  } catch {
    return resolve(path);
  }
}

/** A value that all the names of one file share. It is undefined if there is no such file. */
export function identityOf(path: string): string | undefined {
  try {
    const { dev, ino } = statSync(path, { bigint: true });
    // Some network disks give every file the number 0.
    return ino === 0n ? realPathOf(path) : `${dev}:${ino}`;
  } catch {
    return undefined;
  }
}

/** Whether the file was moved, replaced or deleted after this connection opened it. */
export function hasMoved(database: Database.Database): boolean {
  const opened = connections.get(database);
  return opened !== undefined && identityOf(opened.path) !== opened.identity;
}

/** Whether SQLite has this file open in this process, as a database, a side file or a lock. */
function isOpenHere(path: string): boolean {
  const identity = identityOf(path);
  if (identity === undefined) return false;
  return [...connections].some(
    ([database, opened]) =>
      database.open &&
      (identity === opened.identity ||
        SIDE_ENDINGS.some((ending) => identity === identityOf(opened.path + ending))),
  );
}

/**
 * The journal that a database's header names. It is undefined for anything but a readable SQLite
 * file, and for a file that is open here, whose header must not be read.
 */
function journalInHeader(path: string): 'wal' | 'rollback' | undefined {
  const header = Buffer.alloc(JOURNAL_BYTE + 1);
  try {
    // Reading from a pipe would use up its bytes.
    if (isOpenHere(path) || !statSync(path).isFile()) return undefined;
    const file = openSync(path, 'r');
    try {
      readSync(file, header, { position: 0 });
    } finally {
      closeSync(file);
    }
  } catch {
    return undefined;
  }
  if (header.toString('latin1', 0, SQLITE_MAGIC.length) !== SQLITE_MAGIC) return undefined;
  return header[JOURNAL_BYTE] === 2 ? 'wal' : 'rollback';
}

/**
 * Whether a log lies beside a database that does not use one. It was then left by an earlier file of
 * the same name, as when a backup is copied into place, and SQLite would replay it over this one.
 */
export function hasStrayLog(path: string): boolean {
  // The log is looked at first, because a program that starts one changes the header before that.
  const logBytes = statSync(`${realPathOf(path)}-wal`, { throwIfNoEntry: false })?.size ?? 0;
  return logBytes > 0 && journalInHeader(path) === 'rollback';
}

export function isDatabase(path: string): boolean {
  return isOpenHere(path) || journalInHeader(path) !== undefined;
}

/** The database that has a side file of this name, whether or not that file exists at present. */
function databaseBeside(path: string): string | undefined {
  return [path, realPathOf(path)]
    .filter((name) => SIDE_FILE.test(name))
    .map((name) => name.replace(SIDE_FILE, ''))
    .find(isDatabase);
}

/** Whether this is any SQLite database, or one of a database's side files. */
export function belongsToDatabase(path: string): boolean {
  return databaseBeside(path) !== undefined || isDatabase(path);
}

export function refuseSideFile(path: string): void {
  const database = databaseBeside(path);
  if (database !== undefined)
    throw new InputError(
      `${path} is a working file of the database ${database}; choose another file`,
    );
}

/** Call this before anything but SQLite opens a file that the user named. */
export function refuseLiveFile(path: string): void {
  refuseSideFile(path);
  if (isOpenHere(path))
    throw new InputError(`${path} is the database itself, or a part of it; choose another file`);
}

/** Call this before writing anything but a backup to a file that the user named. */
export function refuseToOverwriteDatabase(path: string): void {
  refuseLiveFile(path);
  if (isDatabase(path))
    throw new InputError(
      `${path} is a database, and writing over it would lose what it holds; choose another file`,
    );
}
