import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { zipSync } from 'fflate';
import { NPY_MAGIC } from '../src-main/data/readers/containers/npy.ts';
import { readFile } from '../src-main/data/readers/read-file.ts';
import { RandomState } from '../src-shared/physics/random.ts';

const QUBITS = 10;
const SHOTS = [250_000, 500_000, 1_000_000];
const MEBIBYTE = 2 ** 20;
const READ_FLAG = '--read-one';

/** One entry for each qubit of each shot. */
interface Shadow {
  bits: Uint8Array;
  recipes: Uint8Array;
}

interface Cost {
  seconds: number;
  mebibytes: number;
  shots: number;
}

/** Random bases make nearly every shot a new outcome, which is the costliest case. */
function randomShadow(shots: number): Shadow {
  const random = new RandomState(1);
  const draw = (choices: number): Uint8Array =>
    new Uint8Array(shots * QUBITS).map(() => Math.floor(choices * random.uniform()));
  return { bits: draw(2), recipes: draw(3) };
}

function rows(
  entries: Uint8Array,
  separator: string,
  write: (at: number) => string | number,
): string[] {
  return Array.from({ length: entries.length / QUBITS }, (_, shot) => {
    const cells = [];
    for (let qubit = 0; qubit < QUBITS; qubit++) cells.push(write(shot * QUBITS + qubit));
    return cells.join(separator);
  });
}

function npy(entries: Uint8Array): Uint8Array {
  const shape = `(${entries.length / QUBITS}, ${QUBITS})`;
  const header = `{'descr': '|i1', 'fortran_order': False, 'shape': ${shape}, }\n`;
  return Buffer.concat([
    Buffer.from([...NPY_MAGIC, 1, 0, header.length, 0]),
    Buffer.from(header),
    entries,
  ]);
}

function jsonRows(entries: Uint8Array): string {
  return `[[${rows(entries, ', ', (at) => entries[at]).join('], [')}]]`;
}

const FORMATS: Record<string, (shadow: Shadow) => string | Uint8Array> = {
  "Huang's text": ({ bits, recipes }) =>
    `${QUBITS}\n${rows(bits, ' ', (at) => `${'XYZ'[recipes[at]]} ${1 - 2 * bits[at]}`).join('\n')}`,
  'PennyLane .npz': ({ bits, recipes }) =>
    zipSync({ 'bits.npy': npy(bits), 'recipes.npy': npy(recipes) }, { level: 1 }),
  'PennyLane JSON': ({ bits, recipes }) =>
    `{"bits": ${jsonRows(bits)}, "recipes": ${jsonRows(recipes)}}`,
  'samples, ±1': ({ bits }) => rows(bits, ' ', (at) => 1 - 2 * bits[at]).join('\n'),
  'long CSV': ({ bits, recipes }) => {
    const bases = rows(recipes, '', (at) => 'XYZ'[recipes[at]]);
    const lines = rows(bits, '', (at) => bits[at]).map(
      (outcome, shot) => `${bases[shot]},${outcome},1`,
    );
    return `basis,bits,count\n${lines.join('\n')}`;
  },
};

/** Runs in a process of its own, so that the peak memory is this file's alone. */
function readOne(path: string): Cost {
  const before = process.memoryUsage().rss;
  let peak = before;
  const bytes = readFileSync(path);
  const start = performance.now();
  const reading = readFile(
    path,
    bytes,
    {},
    () => (peak = Math.max(peak, process.memoryUsage.rss())),
  );
  const seconds = (performance.now() - start) / 1000;
  if (!reading.ok) throw new Error(reading.problem);
  const { content } = reading;
  const settings =
    content.kind === 'data' && content.data.kind === 'counts' ? content.data.settings : [];
  const shots = settings.flatMap(({ counts }) => counts).reduce((sum, count) => sum + count, 0);
  return { seconds, mebibytes: (peak - before) / MEBIBYTE, shots };
}

/** Prints time and memory against the number of shots. Linear growth is a ratio of 4. */
export function benchImport(): void {
  const folder = mkdtempSync(join(tmpdir(), 'gibbs-lab-import-'));
  const path = join(folder, 'shots');
  const table: Record<string, Record<string, string>> = {};
  try {
    for (const [format, write] of Object.entries(FORMATS)) {
      const costs = SHOTS.map((shots) => {
        writeFileSync(path, write(randomShadow(shots)));
        const output = execFileSync(process.execPath, [import.meta.filename, READ_FLAG, path]);
        const cost = JSON.parse(output.toString()) as Cost;
        if (cost.shots !== shots)
          throw new Error(`${format}: read ${cost.shots} of ${shots} shots`);
        return cost;
      });
      const growth = (key: keyof Cost): string => (costs[2][key] / costs[0][key]).toFixed(1);
      table[format] = Object.fromEntries([
        ...costs.map(({ shots, seconds, mebibytes }) => [
          `${shots / 1000}k shots`,
          `${seconds.toFixed(2)} s, ${mebibytes.toFixed(0)} MiB`,
        ]),
        ['1000k / 250k', `time ×${growth('seconds')}, memory ×${growth('mebibytes')}`],
      ]);
    }
  } finally {
    rmSync(folder, { recursive: true });
  }
  console.log(`Importing shots on ${QUBITS} qubits`);
  console.table(table);
}

if (process.argv[1] === import.meta.filename) {
  if (process.argv[2] === READ_FLAG) console.log(JSON.stringify(readOne(process.argv[3])));
  else benchImport();
}
