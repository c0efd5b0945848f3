// SQLite names a database's log after the name by which it was opened. Two programs that open one file
// through different hard links would keep separate logs, and corrupt it. So a database records the
// name under which it is used, and every other hard link leads to that name, as a symbolic link would.
import { statSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { connect, identityOf, isDatabase, realPathOf } from './database-files.ts';
import type { Connection } from './connection.ts';
import { codeOf } from './storage-error.ts';

const KEY = 'database.path';

/** The name by which to open the database at `path`. */
export function mainNameOf(path: string): string {
  if (!isDatabase(path) || statSync(path).nlink === 1) return path;
  const database = connect(path, { readonly: true });
  try {
    const recorded = recordedName(database);
    return recorded !== undefined && identityOf(recorded) === identityOf(path) ? recorded : path;
  } catch (error) {
    // Another program's file has no record, and opening it gives the message. After any other fault,
    // it is not safe to guess that this is the right name.
    if (/^SQLITE_(ERROR|READONLY_ROLLBACK)/.test(codeOf(error))) return path;
    throw error;
  } finally {
    database.close();
  }
}

export function recordMainName(connection: Connection, path: string): void {
  const name = realPathOf(path);
  if (recordedName(connection.database) === name) return;
  try {
    // A program that comes by another name cannot see this log, so the record must reach the file.
    connection.writeThrough(() =>
      connection.run('REPLACE INTO preferences VALUES (?, ?)', KEY, JSON.stringify(name)),
    );
  } catch (error) {
    // A database that cannot be written at present must still open for reading.
    if (!/^SQLITE_(READONLY|FULL|IOERR)/.test(codeOf(error))) throw error;
  }
}

function recordedName(database: Database.Database): string | undefined {
  const sql = "SELECT value ->> '$' FROM preferences WHERE key = ?";
  return database.prepare<[string], string>(sql).pluck().get(KEY);
}
