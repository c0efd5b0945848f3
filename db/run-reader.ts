import type { Setup } from '../src-shared/contract/experiment.ts';
import { RUN_SORT_KEYS } from '../src-shared/contract/methods.ts';
import type { MethodArgs } from '../src-shared/contract/methods.ts';
import type { Goodness } from '../src-shared/contract/physics.ts';
import type { Iteration, TermResult } from '../src-shared/contract/result.ts';
import type { RunDetail, RunSummary } from '../src-shared/contract/run.ts';
import { snapshotTerms } from '../src-shared/runs/snapshot.ts';
import { InputError } from '../src-shared/input-error.ts';
import type { Connection } from './connection.ts';

type SummaryRow = Omit<RunSummary, 'tags' | 'goodness'> & { tags: string } & GoodnessColumns;
type DetailRow = SummaryRow &
  Omit<RunDetail, keyof RunSummary | 'setup' | 'data' | 'result' | 'terms' | 'settled'> & {
    settled: number;
    setup: string;
    data: string;
    result: string | null;
    snapshot: string | null;
  };

const column = (field: string): string =>
  field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
const select = (fields: readonly string[]): string =>
  fields.map((field) => `${column(field)} AS ${field}`).join(', ');

export const TERM_FIELDS = [
  'term',
  'mu',
  'error',
  'engineError',
  'target',
  'targetError',
  'rawTarget',
  'fitted',
  'trueMu',
  'fixed',
  'unbounded',
  'name',
  'low',
  'high',
] as const satisfies readonly (keyof TermResult)[];

const SUMMARY = `${select(RUN_SORT_KEYS.filter((key) => key !== 'goodness'))}, chi2, dof, p`;
const DETAIL = select([
  'productVersion',
  'startedAt',
  'endedAt',
  'continuedFrom',
  'studyId',
  'message',
  'fraction',
  'settled',
]);
const TEXT_KEYS = new Set(['name', 'model', 'source', 'tags', 'notes']);

/** A null parameter turns its filter off. */
const FILTER = `deleted_at IS NULL
  AND (@statuses IS NULL OR status IN (SELECT value FROM json_each(@statuses)))
  AND (@solvers IS NULL OR solver IN (SELECT value FROM json_each(@solvers)))
  AND (@engines IS NULL OR engine IN (SELECT value FROM json_each(@engines)))
  AND (@tag IS NULL OR EXISTS (SELECT 1 FROM json_each(tags) WHERE value = @tag))`;

const MAX_WORDS = 12;

/** Every word must stand somewhere. The stored `words` are in lower case only where they are ASCII. */
function searchClause(words: readonly string[]): string {
  return words
    .map(
      (word, k) =>
        ` AND instr(${/^\p{ASCII}*$/u.test(word) ? 'words' : 'fold_case(words)'}, @word${k})`,
    )
    .join('');
}

export type GoodnessColumns = Record<keyof Goodness, number | null>;

export function withGoodness<Row extends GoodnessColumns>({
  chi2,
  dof,
  p,
  ...rest
}: Row): Omit<Row, keyof Goodness> & { goodness: Goodness | null } {
  return {
    ...rest,
    goodness: chi2 === null || dof === null || p === null ? null : { chi2, dof, p },
  };
}

export class RunReader {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
    connection.database.function('fold_case', { deterministic: true }, (text) =>
      String(text).toLowerCase(),
    );
  }

  list(query: MethodArgs<'runs.list'>): { total: number; runs: RunSummary[] } {
    const { offset, limit = Infinity } = query;
    const found = this.matching(query);
    return {
      total: found.length,
      runs: found.slice(offset, offset + limit).flatMap(([id]) => this.summary(id) ?? []),
    };
  }

  /** Every run that matches, in order, with its study. */
  matching(query: MethodArgs<'runs.list'>): [id: number, study: number | null][] {
    const { sort, descending } = query;
    const among = (values?: string[]): string | null =>
      values?.length ? JSON.stringify(values) : null;
    const words = query.search.toLowerCase().match(/\S+/g)?.slice(0, MAX_WORDS) ?? [];
    const filter = {
      statuses: among(query.statuses),
      solvers: among(query.solvers),
      engines: among(query.engines),
      tag: query.tag ?? null,
      ...Object.fromEntries(words.map((word, k) => [`word${k}`, word])),
    };
    const order = `${sort === 'goodness' ? 'p' : column(sort)} ${TEXT_KEYS.has(sort) ? 'COLLATE NOCASE' : ''} ${descending ? 'DESC' : 'ASC'}`;
    // One text is far quicker to fetch than thousands of rows.
    const found = this.connection.get<{ runs: string }>(
      `SELECT json_group_array(json_array(id, study_id) ORDER BY ${order} NULLS LAST, id DESC) AS runs
       FROM runs WHERE ${FILTER}${searchClause(words)}`,
      filter,
    );
    return JSON.parse(found?.runs ?? '[]');
  }

  summary(id: number): RunSummary | null {
    const row = this.connection.get<SummaryRow>(`SELECT ${SUMMARY} FROM runs WHERE id = ?`, id);
    return row ? { ...withGoodness(row), tags: JSON.parse(row.tags) } : null;
  }

  /** The first few free parameters of a model file, or the largest coefficients of Pauli terms. */
  leadingTerms(id: number, count: number): Pick<TermResult, 'term' | 'name' | 'mu' | 'error'>[] {
    return this.connection.all(
      `SELECT term, name, mu, error FROM terms WHERE run_id = ? AND NOT fixed AND NOT unbounded
       ORDER BY iif(term GLOB '*[XYZ][0-9]*', -abs(mu), position), position LIMIT ?`,
      ...[id, count],
    );
  }

  /** What a live run is doing. */
  stage(id: number): Pick<RunDetail, 'message' | 'fraction'> & { settled: number } {
    const sql = 'SELECT message, fraction, settled FROM runs WHERE id = ?';
    return this.connection.get(sql, id) ?? { message: '', fraction: null, settled: 0 };
  }

  /** With `evenDeleted`, also a run in the bin. */
  get(id: number, evenDeleted = false): RunDetail {
    return this.connection.read(() => {
      const row = this.connection.get<DetailRow>(
        `SELECT ${SUMMARY}, ${DETAIL}, setup, result, summary AS data, snapshots.json AS snapshot
         FROM runs JOIN run_documents ON run_documents.run_id = id JOIN data ON hash = data_hash
         LEFT JOIN snapshots ON snapshots.run_id = id WHERE id = ? AND (? OR deleted_at IS NULL)`,
        ...[id, +evenDeleted],
      );
      if (!row) throw new InputError(`there is no run ${id}`);
      const { snapshot, ...rest } = withGoodness(row);
      const setup: Setup = { ...JSON.parse(row.setup), name: row.name };
      const data: RunDetail['data'] = JSON.parse(row.data);
      const terms = snapshot ? snapshotTerms(setup, data, JSON.parse(snapshot)) : this.terms(id);
      return {
        ...rest,
        setup,
        data,
        terms,
        settled: Boolean(row.settled),
        tags: JSON.parse(row.tags),
        result: JSON.parse(row.result ?? 'null'),
      };
    });
  }

  history(id: number, from = 0, limit = -1): Iteration[] {
    return this.connection.all(
      `SELECT iteration, evaluations, seconds, objective, loss, residual FROM iterations
       WHERE run_id = ? AND iteration >= ? ORDER BY iteration LIMIT ?`,
      ...[id, from, limit],
    );
  }

  tags(): string[] {
    return this.connection
      .all<{ value: string }>(
        `SELECT DISTINCT value FROM runs, json_each(tags) WHERE tags != '[]' AND deleted_at IS NULL ORDER BY value`,
      )
      .map(({ value }) => value);
  }

  /** What every program that shares the database is running, and how many runs wait. */
  queue(): { running: RunSummary[]; queued: number } {
    const active = this.connection.all<{ id: number; status: string }>(
      'SELECT id, status FROM runs WHERE owner IS NOT NULL ORDER BY id',
    );
    const running = active
      .filter(({ status }) => status === 'running')
      .flatMap(({ id }) => this.summary(id) ?? []);
    return { running, queued: active.length - running.length };
  }

  private terms(id: number): TermResult[] {
    return this.connection
      .all<TermResult>(
        `SELECT ${select(TERM_FIELDS)} FROM terms WHERE run_id = ? ORDER BY position`,
        id,
      )
      .map((row) => ({ ...row, fixed: Boolean(row.fixed), unbounded: Boolean(row.unbounded) }));
  }
}
