import { execFile } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { maxAbs } from '../src-shared/algebra/vector.ts';
import type { FitResult } from '../src-shared/contract/result.ts';
import type { RunDetail } from '../src-shared/contract/run.ts';
import { duration, significant } from '../src-shared/display.ts';
import { median, megabytes, report } from './report.ts';

const BIN = fileURLToPath(new URL('../bin/gibbs-lab.js', import.meta.url));

/** A run as `learn --json` prints it, with the seconds from the start of the process to its last line, and its solver's peak memory. */
export type Timed = FitResult &
  Pick<RunDetail, 'qubits'> & { engineDetail: string; wall: number; peakBytes: number };

/** A scratch folder, and the command line working in it. */
export class Desk {
  private readonly folder = mkdtempSync(join(tmpdir(), 'gibbs-bench-'));

  /** Of the last command's solver. */
  peakBytes = 0;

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
    this.peakBytes = 0;
    const watch = setInterval(
      () => (this.peakBytes = Math.max(this.peakBytes, childrenPeak(done.child.pid))),
      100,
    );
    return (
      await done
        .catch((error) => (error.stdout ? error : Promise.reject(error)))
        .finally(() => clearInterval(watch))
    ).stdout;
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
    return { ...JSON.parse(printed), wall: median(walls), peakBytes: this.peakBytes };
  }

  [Symbol.dispose](): void {
    rmSync(this.folder, { recursive: true });
  }
}

/** On Linux; elsewhere 0. */
function childrenPeak(pid: number | undefined): number {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').match(/\d+/g) ?? [];
    return (
      1024 *
      maxAbs(
        children.map((child) =>
          Number(/VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${child}/status`, 'utf8'))?.[1] ?? 0),
        ),
      )
    );
  } catch {
    return 0;
  }
}

/** Time and memory at ten times the size. */
export function reportGrowth(work: string, small: Timed, large: Timed): void {
  const ratio = large.wall / small.wall;
  const found = `${duration(small.wall)} to ${duration(large.wall)}: ${significant(ratio, 2)}×; ${megabytes(small.peakBytes)} to ${megabytes(large.peakBytes)} (${large.status}, ${large.engineDetail})`;
  report(work, found, 'at most 12×', ratio <= 12 && large.peakBytes <= 12 * small.peakBytes);
}
