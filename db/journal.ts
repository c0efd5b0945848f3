import Database from 'better-sqlite3';
import { codeOf } from './storage-error.ts';

const SHARD_KEY = 'database.shard';
const ATTEMPTS = 200;
const RETRY_MS = 25;

/**
 * Chooses how the database makes its changes atomic, and returns whether it is a shard.
 *
 * A write-ahead log lets programs read while another writes, but it needs shared memory, which a network
 * disk does not give. A cluster's shard therefore uses a rollback journal. The shard is marked as one,
 * so that looking into it later, from any machine, does not switch it to a log.
 */
export function chooseJournal(database: Database.Database, asShard: boolean): boolean {
  const isShard = isMarkedAsShard(database) || (asShard && !holdsSingleRuns(database));
  // A shard that was written with a log keeps it for as long as another program has it open.
  if (isShard && trySwitch(database, 'DELETE', asShard ? ATTEMPTS : 1)) {
    // With a rollback journal, only FULL rules out damage from a power cut.
    database.pragma('synchronous = FULL');
    return true;
  }
  if (!trySwitch(database, 'WAL', ATTEMPTS))
    throw new Database.SqliteError('locked', 'SQLITE_BUSY');
  // With a log, NORMAL can lose the last moments to a power cut, but cannot damage the file.
  database.pragma('synchronous = NORMAL');
  return false;
}

/** Call this once the database has its tables. */
export function markAsShard(database: Database.Database): void {
  if (!isMarkedAsShard(database))
    database.prepare("REPLACE INTO preferences VALUES (?, 'true')").run(SHARD_KEY);
}

function isMarkedAsShard(database: Database.Database): boolean {
  const sql = 'SELECT 1 FROM preferences WHERE key = ?';
  return hasTables(database) && database.prepare(sql).get(SHARD_KEY) !== undefined;
}

/** Runs outside any study show that this is somebody's own database, which keeps its log. */
function holdsSingleRuns(database: Database.Database): boolean {
  const sql = 'SELECT 1 FROM runs WHERE study_id IS NULL';
  return hasTables(database) && database.prepare(sql).get() !== undefined;
}

function hasTables(database: Database.Database): boolean {
  return database.prepare('SELECT 1 FROM sqlite_schema').get() !== undefined;
}

/** SQLite does not wait for a lock when it makes this switch, and two programs may start at once. */
function trySwitch(database: Database.Database, mode: 'DELETE' | 'WAL', attempts: number): boolean {
  for (let attempt = 1; ; attempt++) {
    try {
      database.pragma(`journal_mode = ${mode}`);
      return true;
    } catch (error) {
      if (!codeOf(error).startsWith('SQLITE_BUSY')) throw error;
      if (attempt === attempts) return false;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, RETRY_MS);
    }
  }
}
