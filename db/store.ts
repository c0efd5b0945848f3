import { backUp } from './backup.ts';
import { Connection } from './connection.ts';
import { DataTable } from './data.ts';
import { mainNameOf, recordMainName } from './main-name.ts';
import { MIGRATIONS } from './migrations.ts';
import { Notebook } from './notebook.ts';
import { openDatabase } from './open.ts';
import { Ownership } from './ownership.ts';
import { RunQueue } from './run-queue.ts';
import { RunReader } from './run-reader.ts';
import { RunWriter } from './run-writer.ts';
import { codeOf, explainStorage } from './storage-error.ts';
import { StudyTable } from './studies.ts';

export interface StoreOptions {
  /** False for a copy, which cannot tell whether the owners of its runs are alive. */
  recover?: boolean;
  /** True for a cluster task's database, which may lie on a network disk. */
  asShard?: boolean;
}

const SHARD_PROGRESS_INTERVAL_MS = 5000;

/** One open database. This folder is the only code that holds SQL. */
export class Store {
  readonly path: string;
  readonly connection: Connection;
  readonly ownership: Ownership;
  readonly data: DataTable;
  readonly runs: RunReader;
  readonly writer: RunWriter;
  readonly queue: RunQueue;
  readonly studies: StudyTable;
  readonly notebook: Notebook;
  private seenVersion: unknown;

  constructor(path: string, { recover = true, asShard = false }: StoreOptions = {}) {
    try {
      this.path = mainNameOf(path);
      const connection = (this.connection = new Connection(
        openDatabase(this.path, MIGRATIONS, asShard),
      ));
      recordMainName(connection, this.path);
      this.ownership = new Ownership(this.path);
      this.data = new DataTable(connection);
      this.runs = new RunReader(connection);
      this.writer = new RunWriter(connection, this.data);
      this.queue = new RunQueue(connection, this.ownership, this.runs, this.writer);
      this.studies = new StudyTable(connection, this.data, this.writer);
      this.notebook = new Notebook(connection);
      if (recover) this.queue.recover();
      this.ownership.sweep();
      this.writer.emptyBin();
      this.changedElsewhere();
    } catch (error) {
      throw explainStorage(error, path);
    }
  }

  /**
   * The least time between two writes of a run's progress. Each write to a shard waits for a network
   * disk several times, and leaves the file dependent on its journal for a moment, so these are rare.
   */
  get progressIntervalMs(): number {
    const journal = this.connection.database.pragma('journal_mode', { simple: true });
    return journal === 'wal' ? 0 : SHARD_PROGRESS_INTERVAL_MS;
  }

  /** Whether another program has written since this was last asked. */
  changedElsewhere(): boolean {
    const before = this.seenVersion;
    this.seenVersion = this.connection.database.pragma('data_version', { simple: true });
    return this.seenVersion !== before;
  }

  backUp(target: string): void {
    try {
      backUp(this.connection.database, target);
    } catch (error) {
      // Damage can only have been found in the database that was being copied.
      throw explainStorage(error, codeOf(error).startsWith('SQLITE_CORRUPT') ? this.path : target);
    }
  }

  close(): void {
    try {
      if (this.queue.own() > 0) this.queue.letGo(this.ownership.id);
    } catch {
      // The disk may be full. Whoever opens the database next finds the lock free, and does this.
    }
    this.ownership.release();
    this.connection.database.close();
  }
}
