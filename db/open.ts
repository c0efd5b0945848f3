import { existsSync, mkdirSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import Database from 'better-sqlite3';
import { InputError } from '../src-shared/input-error.ts';
import { backUp } from './backup.ts';
import { connect } from './database-files.ts';
import { MIGRATIONS } from './migrations.ts';

/** "Gibs" in ASCII: marks the file as ours. */
const APPLICATION_ID = 0x47696273;
export const BUSY_TIMEOUT_MS = 30_000;
/** Larger files would take too long to check at every start; their damage shows when it is read. */
const MAX_BYTES_CHECKED = 32 * 2 ** 20;

/** Opens or creates the database, and brings it to the present format. A bad file is not touched. */
export function openDatabase(path: string, migrations = MIGRATIONS): Database.Database {
  mkdirSync(dirname(path), { recursive: true });
  if (existsSync(path)) inspect(path, migrations.length);
  const database = connect(path, { timeout: BUSY_TIMEOUT_MS });
  try {
    const version = formatOf(database);
    if (version > 0 && version < migrations.length)
      backUp(database, `${path}.format-${version}.backup`);
    useWriteAheadLog(database);
    database.pragma('synchronous = NORMAL');
    database.pragma('foreign_keys = ON');
    if (version < migrations.length) migrate(database, migrations);
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function inspect(path: string, newest: number): void {
  const { size } = statSync(path);
  if (size === 0) return;
  readOnly(path, (database) =>
    database.transaction(() => {
      const empty = database.prepare('SELECT 1 FROM sqlite_schema').get() === undefined;
      if (!empty && database.pragma('application_id', { simple: true }) !== APPLICATION_ID) {
        throw new InputError(`${path} is a database of another program, and was left as it is`);
      }
      const version = formatOf(database);
      if (version > newest) {
        throw new InputError(
          `the database ${path} is from a newer Gibbs Lab (format ${version}; this one reads up to ` +
            `${newest}), and was left as it is. Update Gibbs Lab to open it.`,
        );
      }
      const checked = size <= MAX_BYTES_CHECKED || version < newest;
      if (checked && database.pragma('quick_check(1)', { simple: true }) !== 'ok') {
        throw new Database.SqliteError('damaged', 'SQLITE_CORRUPT');
      }
    })(),
  );
}

function readOnly(path: string, use: (database: Database.Database) => void): void {
  const database = connect(path, { readonly: true, timeout: BUSY_TIMEOUT_MS });
  try {
    use(database);
  } catch (error) {
    // A first start that was killed can leave a journal, which only a writer can roll back.
    if (!(error instanceof Database.SqliteError && error.code === 'SQLITE_READONLY_ROLLBACK'))
      throw error;
  } finally {
    database.close();
  }
}

function formatOf(database: Database.Database): number {
  return database.pragma('user_version', { simple: true }) as number;
}

/** This switch does not wait for a lock, and two programs may create the file at once. */
function useWriteAheadLog(database: Database.Database): void {
  for (let attempt = 0; ; attempt++) {
    try {
      database.pragma('journal_mode = WAL');
      return;
    } catch (error) {
      if (
        attempt === 200 ||
        !(error instanceof Database.SqliteError) ||
        !error.code.startsWith('SQLITE_BUSY')
      )
        throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25);
    }
  }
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
