import { randomUUID } from 'node:crypto';
import type { EngineName, Setup } from '../src-shared/contract/experiment.ts';
import type { JobProgress } from '../src-shared/contract/jobs.ts';
import type { MethodArgs } from '../src-shared/contract/methods.ts';
import type { FitResult, Iteration, Status, TermResult } from '../src-shared/contract/result.ts';
import { describeRun } from '../src-shared/runs/description.ts';
import type { StudyPoint } from '../src-shared/contract/study.ts';
import { InputError } from '../src-shared/input-error.ts';
import { estimatesOf } from '../src-shared/studies/measures.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';
import type { DataTable, StoredData } from './data.ts';
import { TERM_FIELDS } from './run-reader.ts';

export interface NewRun {
  setup: Setup;
  data: StoredData;
  engine: EngineName | null;
  productVersion: string;
  owner: string | null;
  uid?: string;
  continuedFrom?: number;
  study?: { id: number; index: number; point: StudyPoint };
}

export interface Ending {
  status: Status;
  message: string;
  result: Omit<FitResult, 'terms'> | null;
  terms: readonly TermResult[];
}

const DAYS_IN_THE_BIN = 30;

/** What a run holds, from its creation to its deletion. Each change is whole or absent. */
export class RunWriter {
  private readonly connection: Connection;
  private readonly data: DataTable;

  constructor(connection: Connection, data: DataTable) {
    this.connection = connection;
    this.data = data;
  }

  create({
    setup,
    data,
    engine,
    productVersion,
    owner,
    uid = randomUUID(),
    continuedFrom,
    study,
  }: NewRun): number {
    const { connection } = this;
    return connection.write(() => {
      const { lastInsertRowid: id } = connection.run(
        `INSERT INTO runs (uid, name, status, owner, created_at, product_version, data_hash, continued_from,
           study_id, study_index, study_point, model, source, qubits, term_count, beta, seed, solver, engine)
         VALUES (@uid, @name, 'queued', @owner, @createdAt, @productVersion, @hash, @continuedFrom,
           @studyId, @studyIndex, @studyPoint, @model, @source, @qubits, @termCount, @beta, @seed, @solver, @engine)`,
        {
          ...describeRun(setup, data.summary),
          uid,
          engine,
          owner,
          productVersion,
          createdAt: now(),
          hash: this.data.put(data),
          continuedFrom,
          studyId: study?.id,
          studyIndex: study?.index,
          studyPoint: study && JSON.stringify(study.point),
        },
      );
      connection.run(
        'INSERT INTO run_documents (run_id, setup) VALUES (?, ?)',
        id,
        JSON.stringify(setup),
      );
      return Number(id);
    });
  }

  progress(id: number, { stage, fraction, iterations, snapshot }: JobProgress): void {
    const { connection } = this;
    connection.write(() => {
      this.appendHistory(id, iterations);
      connection.run('UPDATE runs SET message = ?, fraction = ? WHERE id = ?', stage, fraction, id);
      if (!snapshot) return;
      connection.run('REPLACE INTO snapshots VALUES (?, ?)', id, JSON.stringify(snapshot));
      connection.run('UPDATE runs SET settled = ? WHERE id = ?', +!!snapshot.settled, id);
    });
  }

  clock(id: number, totalSeconds: number): void {
    this.connection.run('UPDATE runs SET total_seconds = ? WHERE id = ?', totalSeconds, id);
  }

  appendHistory(id: number, iterations: readonly Iteration[]): void {
    const last = iterations.at(-1);
    if (!last) return;
    for (const { iteration, evaluations, seconds, objective, loss, residual } of iterations) {
      this.connection.run(
        'INSERT INTO iterations VALUES (?, ?, ?, ?, ?, ?, ?)',
        id,
        iteration,
        evaluations,
        seconds,
        objective,
        loss,
        residual,
      );
    }
    this.connection.run(
      `UPDATE runs SET iterations = @iteration, evaluations = @evaluations, seconds = @seconds,
       residual = @residual, loss = @loss WHERE id = @id`,
      { ...last, id },
    );
  }

  end(id: number, { status, message, result, terms }: Ending): void {
    const { connection } = this;
    connection.writeThrough(() => {
      connection.run(
        `UPDATE runs SET status = ?, message = ?, fraction = NULL, owner = NULL, cancel_requested = 0, ended_at = ?,
         entropy = ?, evaluations = coalesce(?, evaluations), solver = coalesce(?, solver),
         engine = coalesce(?, engine), settled = settled OR ? WHERE id = ?`,
        ...[status, message, now(), result?.entropy, result?.evaluations, result?.solver],
        ...[result?.engine.name, +!!result, id],
      );
      const { goodness, thermometry } = result ?? {};
      connection.run(
        'UPDATE runs SET chi2 = ?, dof = ?, p = ?, estimates = ?, beta = coalesce(?, beta), term_count = coalesce(?, term_count) WHERE id = ?',
        ...[
          goodness?.chi2,
          goodness?.dof,
          goodness?.p,
          result && JSON.stringify(estimatesOf(result)),
        ],
        ...[thermometry?.beta, terms.length || null, id],
      );
      connection.run(
        'UPDATE run_documents SET result = ? WHERE run_id = ?',
        result && JSON.stringify(result),
        id,
      );
      connection.run('DELETE FROM snapshots WHERE run_id = ?', id);
      const insert = `REPLACE INTO terms VALUES (?, ?${', ?'.repeat(TERM_FIELDS.length)})`;
      terms.forEach((term, position) => {
        const values = TERM_FIELDS.map((field) => term[field]).map((own) =>
          typeof own === 'boolean' ? +own : own,
        );
        connection.run(insert, id, position, ...values);
      });
    });
  }

  /** Empties a run, so that it can start again from its beginning. */
  reset(id: number): void {
    for (const table of ['iterations', 'terms', 'snapshots']) {
      this.connection.run(`DELETE FROM ${table} WHERE run_id = ?`, id);
    }
    this.connection.run(
      `UPDATE runs SET status = 'queued', message = '', started_at = NULL, ended_at = NULL, iterations = NULL,
       evaluations = NULL, seconds = NULL, total_seconds = NULL, settled = 0, residual = NULL, loss = NULL WHERE id = ?`,
      id,
    );
  }

  annotate({ id, name, tags, notes }: MethodArgs<'runs.annotate'>): void {
    const { changes } = this.connection.run(
      'UPDATE runs SET name = coalesce(?, name), tags = coalesce(?, tags), notes = coalesce(?, notes) WHERE id = ?',
      ...[name, tags && JSON.stringify([...new Set(tags)]), notes, id],
    );
    if (changes === 0) throw new InputError(`there is no run ${id}`);
  }

  setDeleted(ids: readonly number[], deleted: boolean): void {
    this.connection.run(
      'UPDATE runs SET deleted_at = ? WHERE id IN (SELECT value FROM json_each(?))',
      ...[deleted ? now() : null, JSON.stringify(ids)],
    );
  }

  /** For good, with no way back. */
  erase(id: number): void {
    this.connection.write(() => {
      this.connection.run('DELETE FROM runs WHERE id = ?', id);
      this.data.dropUnused();
    });
  }

  emptyBin(): void {
    const before = new Date(Date.now() - DAYS_IN_THE_BIN * 86_400_000).toISOString();
    if (!this.connection.get('SELECT 1 FROM runs WHERE deleted_at < ?', before)) return;
    this.connection.write(() => {
      this.connection.run('DELETE FROM runs WHERE deleted_at < ?', before);
      this.data.dropUnused();
    });
  }
}
