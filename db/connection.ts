import type Database from 'better-sqlite3';

/** An open database, with each statement prepared once. Values reach SQL only as parameters. */
export class Connection {
  readonly database: Database.Database;
  private readonly statements = new Map<string, Database.Statement>();
  private needsCheckpoint = false;

  constructor(database: Database.Database) {
    this.database = database;
  }

  run(sql: string, ...parameters: unknown[]): Database.RunResult {
    return this.statement(sql).run(...parameters);
  }

  get<Row>(sql: string, ...parameters: unknown[]): Row | undefined {
    return this.statement(sql).get(...parameters) as Row | undefined;
  }

  all<Row>(sql: string, ...parameters: unknown[]): Row[] {
    return this.statement(sql).all(...parameters) as Row[];
  }

  /** All or nothing. It takes the write lock first, so it waits for other writers and never fails midway. */
  write<T>(work: () => T): T {
    const result = this.database.transaction(work).immediate();
    if (this.needsCheckpoint && !this.database.inTransaction) this.checkpoint();
    return result;
  }

  /** The same, and once committed it is moved from the log into the file, which may be copied alone after a kill. */
  writeThrough<T>(work: () => T): T {
    this.needsCheckpoint = true;
    return this.write(work);
  }

  /** Sees one moment, whatever other programs write meanwhile. */
  read<T>(work: () => T): T {
    return this.database.transaction(work).deferred();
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
