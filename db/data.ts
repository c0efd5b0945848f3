import { createHash } from 'node:crypto';
import { summarizeData } from '../src-shared/data/summary.ts';
import type { Data } from '../src-shared/contract/data.ts';
import type { Provenance } from '../src-shared/contract/experiment.ts';
import type { DataJson } from '../src-shared/contract/jobs.ts';
import type { DataSummary } from '../src-shared/contract/reading.ts';
import type { DataSet } from '../src-shared/contract/run.ts';
import { InputError, quote } from '../src-shared/input-error.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';

export interface StoredData {
  json: DataJson;
  summary: DataSummary;
}

export function storable(data: Data): StoredData {
  return { json: JSON.stringify(data), summary: summarizeData(data) };
}

/** Measurements, each stored once, and the names that users give them. */
export class DataTable {
  private readonly connection: Connection;
  private readonly hashes = new WeakMap<StoredData, string>();

  constructor(connection: Connection) {
    this.connection = connection;
  }

  /** Returns the hash that names them. */
  put(data: StoredData): string {
    const hash = this.hashes.get(data) ?? createHash('sha256').update(data.json).digest('hex');
    this.hashes.set(data, hash);
    if (!this.connection.get('SELECT 1 FROM data WHERE hash = ?', hash)) {
      this.connection.run(
        'INSERT INTO data VALUES (?, ?, ?)',
        hash,
        JSON.stringify(data.summary),
        data.json,
      );
    }
    return hash;
  }

  ofRun(id: number): StoredData {
    return this.through('runs', id, 'run');
  }

  ofStudy(id: number): StoredData {
    return this.through('studies', id, 'study');
  }

  ofDataSet(id: number): StoredData {
    return this.through('data_sets', id, 'data set');
  }

  addDataSet(data: StoredData, { name, format, notices, flags }: Provenance): DataSet {
    const { connection } = this;
    return connection.write(() => {
      if (connection.get('SELECT 1 FROM data_sets WHERE name = ?', name)) {
        throw new InputError(`a data set is already named ${quote(name)}; choose another name`);
      }
      const createdAt = now();
      const { lastInsertRowid } = connection.run(
        'INSERT INTO data_sets (name, created_at, data_hash, format, notices, flags) VALUES (?, ?, ?, ?, ?, ?)',
        ...[name, createdAt, this.put(data), format, JSON.stringify(notices), flags],
      );
      return {
        id: Number(lastInsertRowid),
        name,
        createdAt,
        summary: data.summary,
        format,
        notices,
        flags,
      };
    });
  }

  dataSets(): DataSet[] {
    return this.connection
      .all<Omit<DataSet, 'summary' | 'notices'> & { summary: string; notices: string }>(
        `SELECT id, name, created_at AS createdAt, summary, format, notices, flags
         FROM data_sets JOIN data ON hash = data_hash ORDER BY id DESC`,
      )
      .map((row) => ({
        ...row,
        summary: JSON.parse(row.summary),
        notices: JSON.parse(row.notices),
        flags: row.flags ?? undefined,
      }));
  }

  /** Runs keep their own hold on the data. */
  deleteDataSet(id: number): void {
    this.connection.write(() => {
      this.connection.run('DELETE FROM data_sets WHERE id = ?', id);
      this.dropUnused();
    });
  }

  dropUnused(): void {
    this.connection.run(
      `DELETE FROM data WHERE hash NOT IN
       (SELECT data_hash FROM runs UNION SELECT data_hash FROM studies UNION SELECT data_hash FROM data_sets)`,
    );
  }

  private through(table: 'runs' | 'studies' | 'data_sets', id: number, noun: string): StoredData {
    const row = this.connection.get<{ json: string; summary: string }>(
      `SELECT json, summary FROM data JOIN ${table} ON hash = data_hash WHERE id = ?`,
      id,
    );
    if (!row) throw new InputError(`there is no ${noun} ${id}`);
    return { json: row.json, summary: JSON.parse(row.summary) };
  }
}
