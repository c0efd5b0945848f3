import { availableParallelism } from 'node:os';
import { Pool } from '../engines/kernel/pool.ts';
import type { Reporter } from './reporter.ts';

/** What a job works with: its progress reports, its warnings, and one pool of threads. */
export class Workbench {
  readonly reporter: Reporter;
  readonly warnings = new Set<string>();
  private readonly folder: URL;
  private started: Pool | undefined;

  /** `folder` holds the built kernel and worker. */
  constructor(folder: URL, reporter: Reporter) {
    this.folder = folder;
    this.reporter = reporter;
  }

  pool(threads = availableParallelism()): Pool {
    return (this.started ??= new Pool({
      folder: this.folder,
      threads,
      onProgress: (fraction) => this.reporter.advance(fraction),
      onWarning: (text) => this.warnings.add(text),
    }));
  }

  async close(): Promise<void> {
    await this.started?.close();
  }
}
