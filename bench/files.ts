// Opening large measured files as whole commands, and refusing files that unpack without end.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { unzipSync, zipSync } from 'fflate';
import { duration } from '../src-shared/display.ts';
import { MAX_FILE_BYTES } from '../src-shared/data/limits.ts';
import { baseline, SHARED_FOLDER } from './baseline.ts';
import { median, megabytes, report } from './report.ts';

export const RETINA = join(SHARED_FOLDER, 'data/retina-160/bint_fishmovie32_100.mat');
export const ANNEALER = join(SHARED_FOLDER, 'data/dwave-62/dwave_samples.zip');
const BIN = fileURLToPath(new URL('../bin/gibbs-lab.js', import.meta.url));
const MAX_BYTES = 500e6;
const REPORT_PEAK =
  'data:text/javascript,process.on("exit",()=>console.error(`peak ${process.resourceUsage().maxRSS}`))';

/** The median time and the largest memory of five runs.  */
function measure(
  args: (run: number) => string[],
  status: number,
): { seconds: number; bytes: number } {
  const runs = [0, 1, 2, 3, 4].map((run) => {
    const began = performance.now();
    const ended = spawnSync(process.execPath, ['--import', REPORT_PEAK, BIN, ...args(run)], {
      encoding: 'utf8',
    });
    if (ended.status !== status) throw new Error(ended.stderr);
    const kibibytes = Number(/^peak (\d+)$/m.exec(ended.stderr)?.[1]);
    return { seconds: (performance.now() - began) / 1000, bytes: 1024 * kibibytes };
  });
  return {
    seconds: median(runs.map(({ seconds }) => seconds)),
    bytes: Math.max(...runs.map(({ bytes }) => bytes)),
  };
}

async function race(work: string, path: string, unpacked: string, folder: string): Promise<void> {
  const loads = [];
  for (let run = 0; run < 3; run++)
    loads.push((await baseline({ task: 'load', path: unpacked }))?.seconds ?? NaN);
  const allowed = 2 * median(loads) + 1;
  const database = (run: number): string => join(mkdtempSync(join(folder, `${run}-`)), 'lab.db');
  const opened = measure(() => ['preview', path], 0);
  const stored = measure((run) => ['data', 'add', 'data', path, '--db', database(run)], 0);
  const figures = ({ seconds, bytes }: typeof opened): string =>
    `${duration(seconds)}, ${megabytes(bytes)}`;
  report(
    work,
    `${figures(opened)} against Python's ${duration(median(loads))}; stored too: ${figures(stored)}`,
    `${duration(allowed)}, ${megabytes(MAX_BYTES)}`,
    Number.isNaN(allowed) ? null : opened.seconds <= allowed && opened.bytes < MAX_BYTES,
  );
}

export async function benchFiles(): Promise<void> {
  const folder = mkdtempSync(join(tmpdir(), 'gibbs-bench-'));
  const written = (name: string, bytes: Uint8Array): string => {
    writeFileSync(join(folder, name), bytes);
    return join(folder, name);
  };
  try {
    if (existsSync(RETINA) && existsSync(ANNEALER)) {
      const [table] = Object.values(unzipSync(readFileSync(ANNEALER))).sort(
        (a, b) => b.length - a.length,
      );
      const csv = written('annealer.csv', table);
      await race('Retina, 283,041 bins of 160 cells, MATLAB 5', RETINA, RETINA, folder);
      await race('Annealer, 252,310 rows of 62 spins, zipped', ANNEALER, csv, folder);
      await race('The same, as 40 MB of CSV', csv, csv, folder);
    } else report('Measured files', `no file ${RETINA}`, '', null);

    const zeros = new Uint8Array(MAX_FILE_BYTES / 2);
    const bombs = {
      '8 GiB in gzip': Buffer.concat(Array(64).fill(gzipSync(zeros))),
      '384 MiB in a zip': zipSync({ a: zeros, b: zeros, c: zeros }, { level: 1 }),
    };
    for (const [name, bytes] of Object.entries(bombs)) {
      const path = written('bomb', bytes);
      const { seconds, bytes: peak } = measure(() => ['preview', path], 1);
      report(
        `Refusing ${name}`,
        `${duration(seconds)}, ${megabytes(peak)}`,
        megabytes(MAX_BYTES),
        peak < MAX_BYTES,
      );
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
}
