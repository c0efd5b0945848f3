import type { Status } from '../src-shared/contract/result.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';
import type { Ownership } from './ownership.ts';
import type { RunReader } from './run-reader.ts';
import type { RunWriter } from './run-writer.ts';

const INTERRUPTED = 'The program that was running this ended before the run did.';
const KEPT = 'The fit had ended, and its coefficients are kept.';
export const CANCELLED = 'Cancelled.';

/** Who runs what. It lives in the database, so that several programs can share one. */
export class RunQueue {
  private readonly connection: Connection;
  private readonly ownership: Ownership;
  private readonly reader: RunReader;
  private readonly writer: RunWriter;

  constructor(connection: Connection, ownership: Ownership, reader: RunReader, writer: RunWriter) {
    this.connection = connection;
    this.ownership = ownership;
    this.reader = reader;
    this.writer = writer;
  }

  /** This program's runs that wait or run. */
  own(): number {
    const sql = 'SELECT count(*) AS count FROM runs WHERE owner = ?';
    return this.connection.get<{ count: number }>(sql, this.ownership.id)?.count ?? 0;
  }

  /** Marks this program's next run as running. Single runs go before a study's. */
  takeNext(productVersion: string): number | undefined {
    const { connection, ownership } = this;
    const next = `SELECT id FROM runs WHERE owner = ? AND status = 'queued' ORDER BY study_id IS NOT NULL, id LIMIT 1`;
    if (!connection.get(next, ownership.id)) return undefined;
    return connection.write(
      () =>
        connection.get<{ id: number }>(
          `UPDATE runs SET status = 'running', message = 'Starting', started_at = ?, product_version = ?
           WHERE id = (${next}) RETURNING id`,
          ...[now(), productVersion, ownership.id],
        )?.id,
    );
  }

  /** Ends waiting runs now, and asks the owners of running ones to stop them. */
  cancel(ids: readonly number[]): void {
    const { connection } = this;
    const chosen = 'id IN (SELECT value FROM json_each(?))';
    connection.write(() => {
      connection.run(
        `UPDATE runs SET cancel_requested = 1 WHERE status = 'running' AND ${chosen}`,
        JSON.stringify(ids),
      );
      connection.run(
        `UPDATE runs SET status = 'cancelled', message = ?, owner = NULL, ended_at = ? WHERE status = 'queued' AND ${chosen}`,
        ...[CANCELLED, now(), JSON.stringify(ids)],
      );
    });
  }

  cancelRequests(): number[] {
    return this.connection
      .all<{ id: number }>(
        'SELECT id FROM runs WHERE owner = ? AND cancel_requested',
        this.ownership.id,
      )
      .map(({ id }) => id);
  }

  /** Ends a run that has no result, keeping its history and last coefficients. */
  abandon(id: number, status: Status, message: string): void {
    this.connection.write(() => {
      const { terms, settled } = this.reader.get(id, true);
      this.writer.end(id, {
        status,
        message: settled ? `${message} ${KEPT}` : message,
        result: null,
        terms,
      });
    });
  }

  /** Settles the runs of programs that have died. Returns whether there were any. */
  recover(): boolean {
    const dead = this.connection
      .all<{ owner: string }>('SELECT DISTINCT owner FROM runs WHERE owner IS NOT NULL')
      .filter(({ owner }) => !this.ownership.isAlive(owner));
    for (const { owner } of dead) this.letGo(owner);
    return dead.length > 0;
  }

  /** A study's waiting runs keep waiting, as if paused; the owner's other runs are interrupted. */
  letGo(owner: string): void {
    const { connection } = this;
    connection.write(() => {
      connection.run(
        `UPDATE runs SET owner = NULL WHERE owner = ? AND status = 'queued' AND study_id IS NOT NULL`,
        owner,
      );
      for (const { id } of connection.all<{ id: number }>(
        'SELECT id FROM runs WHERE owner = ?',
        owner,
      )) {
        this.abandon(id, 'interrupted', INTERRUPTED);
      }
    });
  }
}
