import { existsSync } from 'node:fs';
import type Database from 'better-sqlite3';
import { InputError } from '../src-shared/input-error.ts';
import { hasMoved } from './database-files.ts';

/** An open database, with each statement prepared once. Values reach SQL only as parameters. */
export class Connection {
  readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();
  private needsCheckpoint = false;

  constructor(database: Database.Database) {
    this.database = database;
  }

  run(sql: string, ...parameters: unknown[]): Database.RunResult {
    this.refuseIfMoved();
    return this.statement(sql).run(...parameters);
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.statement(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.statement(sql).all(...parameters) as Row[];
  }

  /** Writes all or nothing. It takes the write lock first, so another writer cannot make it fail midway. */
  write<T>(work: () => T): T {
    this.refuseIfMoved();
    const result = this.database.transaction(work).immediate();
    if (this.needsCheckpoint && !this.database.inTransaction) this.checkpoint();
    return result;
  }

  /** Like `write`, but then moves the change from the log into the file, so that a copy of that file alone has it. */
  writeThrough<T>(work: () => T): T {
    this.needsCheckpoint = true;
    return this.write(work);
  }

  /** Reads the database as it was at one moment, whatever other programs write meanwhile. */
  read<T>(work: () => T): T {
    return this.database.transaction(work).deferred();
  }

  /**
   * In WAL mode SQLite does not notice that its file was moved or deleted. It would go on writing to a
   * log under the old name, where nobody looks for it, or where it damages a new database.
   */
  private refuseIfMoved(): void {
    const { database } = this;
    if (database.inTransaction || !hasMoved(database)) return;
    // Carry what the log already holds into the moved file, unless a new database now shares that log.
    if (!existsSync(database.name)) this.checkpoint();
    throw new InputError(
      `the database ${database.name} was moved, replaced or deleted while it was open, so nothing more can be stored. Start Gibbs Lab again.`,
    );
  }

  private checkpoint(): void {
    this.needsCheckpoint = false;
    try {
      this.database.pragma('wal_checkpoint(PASSIVE)');
    } catch {
      // The disk may be full. The log still holds what was committed.
    }
  }

  private statement(sql: string): Database.Statement {
    const statement = this.statements.get(sql) ?? this.database.prepare(sql);
    this.statements.set(sql, statement);
    return statement;
  }
}

export function now(): string {
  return new Date().toISOString();
}
