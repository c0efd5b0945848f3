import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../src-shared/input-error.ts';
import { backUp } from './backup.ts';
import { connect, hasStrayLog, realPathOf, refuseSideFile } from './database-files.ts';
import { chooseJournal, markAsShard } from './journal.ts';
import { MIGRATIONS } from './migrations.ts';
import { Ownership } from './ownership.ts';
import { codeOf } from './storage-error.ts';

/** This is "Gibs" in ASCII. It marks a file as ours. */
const APPLICATION_ID = 0x47696273;
export const BUSY_TIMEOUT_MS = 30_000;
/** A larger file would take too long to check at every start. Its damage shows when it is read. */
const MAX_BYTES_CHECKED = 32 * 2 ** 20;

/** Opens or creates the database, and brings it to the present format. A bad file is not touched. */
export function openDatabase(
  path: string,
  migrations = MIGRATIONS,
  asShard = false,
): Database.Database {
  mkdirSync(dirname(path), { recursive: true });
  refuseMispairedFiles(path);
  const checked = !existsSync(path) || checkWithoutWriting(path, migrations.length);
  const database = connect(path, { timeout: BUSY_TIMEOUT_MS });
  try {
    // On macOS an ordinary sync leaves the data in the drive's cache. Other systems ignore these two.
    database.pragma('checkpoint_fullfsync = ON');
    database.pragma('fullfsync = ON');
    if (!checked) check(database, path, migrations.length);
    const version = formatOf(database);
    if (version > 0 && version < migrations.length)
      backUp(database, `${path}.format-${version}.backup`);
    const isShard = chooseJournal(database, asShard);
    database.pragma('foreign_keys = ON');
    if (version < migrations.length) migrate(database, migrations);
    if (isShard) markAsShard(database);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** SQLite pairs a database with its side files by name alone, and a wrong pair corrupts it. */
function refuseMispairedFiles(path: string): void {
  refuseSideFile(path);
  const real = realPathOf(path);
  if (hasStrayLog(path))
    throw new InputError(
      `the log ${real}-wal belongs to an earlier database of that name, and would damage this one. ` +
        `Close every program that used it, and move that log and ${real}-shm away. Nothing was changed.`,
    );
  // The file is looked for again, because another program may have created it in the meantime.
  if (!existsSync(path) && new Ownership(path).anyAlive() && !existsSync(path))
    throw new InputError(
      `the database ${path} was moved or deleted while another program was running fits in it. Close that program first.`,
    );
}

/** Returns false if a kill left a transaction to roll back first, which only a writer can do. */
function checkWithoutWriting(path: string, newest: number): boolean {
  if (statSync(path).size === 0) return true;
  const database = connect(path, { readonly: true, timeout: BUSY_TIMEOUT_MS });
  try {
    check(database, path, newest);
    return true;
  } catch (error) {
    if (codeOf(error) === 'SQLITE_READONLY_ROLLBACK') return false;
    throw error;
  } finally {
    database.close();
  }
}

/** Refuses a database that is another program's, is from a newer version, or is damaged. */
function check(database: Database.Database, path: string, newest: number): void {
  const { size } = statSync(path);
  database.transaction(() => {
    const empty = database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
    if (!empty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID)
      throw new InputError(`${path} is a database of another program, and was left as it is`);
    const version = formatOf(database);
    if (version > newest)
      throw new InputError(
        `the database ${path} is from a newer Gibbs Lab (format ${version}; this one reads up to ` +
          `${newest}), and was left as it is. Update Gibbs Lab to open it.`,
      );
    const checkPages = size <= MAX_BYTES_CHECKED || version < newest;
    if (checkPages && database.pragma('quick_check(1)', { simple: true }) !== 'ok')
      throw new Database.SqliteError('damaged', 'SQLITE_CORRUPT');
  })();
}

function formatOf(database: Database.Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

function migrate(database: Database.Database, migrations: readonly string[]): void {
  const apply = database.transaction(() => {
    // Another program may have done it while this one waited for the lock.
    for (const migration of migrations.slice(formatOf(database))) database.exec(migration);
    database.pragma(`application_id = ${APPLICATION_ID}`);
    database.pragma(`user_version = ${migrations.length}`);
  });
  apply.immediate();
}
