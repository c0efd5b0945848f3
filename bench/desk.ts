import { execFile } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import type { FitResult } from '../src-shared/contract/result.ts';
import type { RunDetail } from '../src-shared/contract/run.ts';
import { median } from './report.ts';

const BIN = fileURLToPath(new URL('../bin/gibbs-lab.js', import.meta.url));

/** A run as `learn --json` prints it, with the seconds from the start of the process to its last line. */
export type Timed = FitResult & Pick<RunDetail, 'qubits'> & { engineDetail: string; wall: number };

/** A scratch folder, and the command line working in it. */
export class Desk {
  private readonly folder = mkdtempSync(join(tmpdir(), 'gibbs-bench-'));

  /** Returns the file's path. */
  write(name: string, content: string | Uint8Array): string {
    writeFileSync(join(this.folder, name), content);
    return join(this.folder, name);
  }

  /** What a command prints, with a new database. A fit that ends badly is still an answer. */
  async run(...args: string[]): Promise<string> {
    const database = join(mkdtempSync(join(this.folder, 'run-')), 'lab.db');
    const done = promisify(execFile)(process.execPath, [BIN, ...args, '--db', database], {
      maxBuffer: 1e9,
    });
    return (await done.catch((error) => (error.stdout ? error : Promise.reject(error)))).stdout;
  }

  /** With the median time of several runs. */
  async learn(args: string[], repeats = 1): Promise<Timed> {
    const walls: number[] = [];
    let printed = '';
    for (let k = 0; k < repeats; k++) {
      const began = performance.now();
      printed = await this.run('learn', ...args, '--json');
      walls.push((performance.now() - began) / 1000);
    }
    return { ...JSON.parse(printed), wall: median(walls) };
  }

  [Symbol.dispose](): void {
    rmSync(this.folder, { recursive: true });
  }
}
