import type { Design } from '../src-shared/contract/design.ts';
import { now } from './connection.ts';
import type { Connection } from './connection.ts';

/** What the user keeps beside runs: named designs, and the interface's preferences. */
export class Notebook {
  private readonly connection: Connection;

  constructor(connection: Connection) {
    this.connection = connection;
  }

  saveDesign({ name, setup, plan }: Omit<Design, 'savedAt'>): void {
    this.connection.run(
      'REPLACE INTO designs VALUES (?, ?, ?, ?)',
      name,
      now(),
      JSON.stringify(setup),
      JSON.stringify(plan),
    );
  }

  designs(): Design[] {
    return this.connection
      .all<Record<keyof Design, string>>(
        'SELECT name, saved_at AS savedAt, setup, plan FROM designs ORDER BY saved_at DESC',
      )
      .map((row) => ({ ...row, setup: JSON.parse(row.setup), plan: JSON.parse(row.plan) }));
  }

  deleteDesign(name: string): void {
    this.connection.run('DELETE FROM designs WHERE name = ?', name);
  }

  preference(key: string): unknown {
    const row = this.connection.get<{ value: string }>(
      'SELECT value FROM preferences WHERE key = ?',
      key,
    );
    return row ? JSON.parse(row.value) : null;
  }

  setPreference(key: string, value: unknown): void {
    this.connection.run('REPLACE INTO preferences VALUES (?, ?)', key, JSON.stringify(value));
  }
}
