import type { Provenance } from '../src-shared/contract/experiment.ts';
import type { Quantity } from '../src-shared/contract/physics.ts';
import type {
  Study,
  StudyDetail,
  StudyDocument,
  StudyRow,
  StudySummary,
} from '../src-shared/contract/study.ts';
import { InputError } from '../src-shared/input-error.ts';
import { totalError } from '../src-shared/runs/coefficient-text.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';
import type { DataTable, StoredData } from './data.ts';
import { withGoodness } from './run-reader.ts';
import type { GoodnessColumns } from './run-reader.ts';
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

const MAX_COEFFICIENTS_LISTED = 1000;

export interface NamedData {
  data: StoredData;
  source?: Provenance;
}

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

  get(id: number, coefficient?: string): StudyDetail {
    const summary = this.summary(id);
    const rows = this.connection.all<
      Omit<StudyRow, 'point' | 'goodness' | 'estimates'> &
        GoodnessColumns &
        Record<'point' | 'estimates', string>
    >(
      `SELECT id, study_point AS point, status, solver, iterations, evaluations, seconds, total_seconds AS totalSeconds,
         residual, loss, entropy, chi2, dof, p, coalesce(estimates, '{}') AS estimates,
         (SELECT max(abs(mu - true_mu)) FROM terms WHERE run_id = id) AS muError,
         (SELECT max(error) FROM terms WHERE run_id = id) AS errorBar,
       (SELECT sqrt(avg(pow(mu - true_mu, 2))) FROM terms WHERE run_id = id AND NOT fixed) AS rmsError
       FROM runs WHERE study_id = ? AND deleted_at IS NULL ORDER BY study_index`,
      id,
    );
    const mu = new Map(coefficient === undefined ? [] : this.coefficient(id, coefficient));
    return {
      ...summary,
      study: this.definition(id).study,
      rows: rows.map((row) => ({
        ...withGoodness(row),
        point: JSON.parse(row.point),
        estimates: { ...JSON.parse(row.estimates), ...(mu.has(row.id) && { mu: mu.get(row.id) }) },
      })),
      coefficients: this.coefficients(id),
    };
  }

  document(id: number): StudyDocument {
    const data = JSON.parse(this.data.ofStudy(id).json);
    return { format: 'gibbs-lab-study', version: 1, ...this.definition(id), data };
  }

  /** The data sets that its runs here were made from, by name. */
  dataSets(id: number): Map<string, NamedData> {
    const rows = this.connection.all<{ run: number; name: string; source: string | null }>(
      `SELECT min(id) AS run, study_point ->> 'data' AS name, setup -> 'source' AS source
       FROM runs JOIN run_documents ON run_id = id WHERE study_id = ? AND study_point ->> 'data' IS NOT NULL GROUP BY 2`,
      id,
    );
    return new Map(
      rows.map(({ run, name, source }) => [
        name,
        { data: this.data.ofRun(run), source: JSON.parse(source ?? 'null') ?? undefined },
      ]),
    );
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

  /** Of the run with the most terms, and then of the last. */
  private coefficients(id: number): string[] {
    const terms = this.connection.all<{ term: string; name: string | null }>(
      `SELECT term, name FROM terms WHERE NOT fixed AND run_id = (SELECT id FROM runs WHERE study_id = ? AND settled AND deleted_at IS NULL
         ORDER BY term_count DESC, id DESC LIMIT 1) ORDER BY position LIMIT ?`,
      ...[id, MAX_COEFFICIENTS_LISTED],
    );
    const sharing = Map.groupBy(terms, ({ name }) => name);
    return terms.map(({ term, name }) => (name && sharing.get(name)?.length === 1 ? name : term));
  }

  private coefficient(id: number, wanted: string): [number, Quantity][] {
    return this.connection
      .all<{ run: number; mu: number; error: number | null; engineError: number | null }>(
        `SELECT run_id AS run, mu, error, engine_error AS engineError FROM runs JOIN terms ON run_id = id
         WHERE study_id = @id AND NOT unbounded AND (term = @wanted OR terms.name = @wanted) GROUP BY run_id HAVING count(*) = 1`,
        { id, wanted },
      )
      .map((own) => [own.run, { value: own.mu, error: totalError(own) }]);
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
