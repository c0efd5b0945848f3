import type {
  Study,
  StudyDetail,
  StudyDocument,
  StudyRow,
  StudySummary,
} from '../src-shared/contract/study.ts';
import { InputError } from '../src-shared/input-error.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';
import type { DataTable, StoredData } from './data.ts';
import type { RunWriter } from './run-writer.ts';

/** Statuses of a run whose fit has not come to an end of its own. */
export const UNFINISHED = `('queued', 'running', 'cancelled', 'interrupted', 'failed')`;

const SUMMARY = `
  SELECT studies.id, studies.name, studies.created_at AS createdAt, count(*) AS runs,
    sum(status NOT IN ${UNFINISHED}) AS finished,
    CASE WHEN max(owner IS NOT NULL AND status = 'queued') THEN 'running'
         WHEN max(owner IS NULL AND status IN ${UNFINISHED}) THEN 'paused'
         WHEN max(owner IS NOT NULL) THEN 'running' ELSE 'finished' END AS state
  FROM studies JOIN runs ON study_id = studies.id AND deleted_at IS NULL`;

export class StudyTable {
  private readonly connection: Connection;
  private readonly data: DataTable;
  private readonly writer: RunWriter;

  constructor(connection: Connection, data: DataTable, writer: RunWriter) {
    this.connection = connection;
    this.data = data;
    this.writer = writer;
  }

  /** The id of the study with this `uid`, which is added if it is new. */
  ensure(uid: string, study: Study, data: StoredData): number {
    const known = this.connection.get<{ id: number }>('SELECT id FROM studies WHERE uid = ?', uid);
    if (known) return known.id;
    const { lastInsertRowid } = this.connection.run(
      'INSERT INTO studies (uid, name, created_at, data_hash, study) VALUES (?, ?, ?, ?, ?)',
      ...[uid, study.name, now(), this.data.put(data), JSON.stringify(study)],
    );
    return Number(lastInsertRowid);
  }

  /** Which of its points have a run here. */
  indices(id: number): Set<number> {
    const rows = this.connection.all<{ at: number }>(
      'SELECT study_index AS at FROM runs WHERE study_id = ?',
      id,
    );
    return new Set(rows.map(({ at }) => at));
  }

  /** A study whose runs were all deleted is not listed. */
  list(): StudySummary[] {
    return this.connection.all(`${SUMMARY} GROUP BY studies.id ORDER BY studies.id DESC`);
  }

  summary(id: number): StudySummary {
    const summary = this.connection.get<StudySummary>(
      `${SUMMARY} WHERE studies.id = ? GROUP BY studies.id`,
      id,
    );
    if (!summary) throw new InputError(`there is no study ${id}`);
    return summary;
  }

  get(id: number): StudyDetail {
    const summary = this.summary(id);
    const rows = this.connection.all<Omit<StudyRow, 'point'> & { point: string }>(
      `SELECT id, study_point AS point, status, solver, iterations, evaluations, seconds, total_seconds AS totalSeconds,
         residual, loss, entropy,
         (SELECT max(abs(mu - true_mu)) FROM terms WHERE run_id = id) AS muError,
         (SELECT max(error) FROM terms WHERE run_id = id) AS errorBar
       FROM runs WHERE study_id = ? AND deleted_at IS NULL ORDER BY study_index`,
      id,
    );
    return {
      ...summary,
      study: this.definition(id).study,
      rows: rows.map((row) => ({ ...row, point: JSON.parse(row.point) })),
    };
  }

  document(id: number): StudyDocument {
    const data = JSON.parse(this.data.ofStudy(id).json);
    return { format: 'gibbs-lab-study', version: 1, ...this.definition(id), data };
  }

  pause(id: number): void {
    this.connection.run(
      `UPDATE runs SET owner = NULL WHERE study_id = ? AND status = 'queued'`,
      id,
    );
  }

  /** A run that was cut short starts again from its beginning, so that its counts can be compared. */
  resume(id: number, owner: string): void {
    const { connection } = this;
    const waiting = `study_id = ? AND owner IS NULL AND deleted_at IS NULL AND status IN ${UNFINISHED}`;
    connection.write(() => {
      for (const run of connection.all<{ id: number }>(
        `SELECT id FROM runs WHERE ${waiting} AND status != 'queued'`,
        id,
      )) {
        this.writer.reset(run.id);
      }
      connection.run(`UPDATE runs SET owner = ? WHERE ${waiting}`, owner, id);
    });
  }

  private definition(id: number): { uid: string; study: Study } {
    const row = this.connection.get<{ uid: string; study: string }>(
      'SELECT uid, study FROM studies WHERE id = ?',
      id,
    );
    if (!row) throw new InputError(`there is no study ${id}`);
    return { uid: row.uid, study: JSON.parse(row.study) };
  }
}
