// Rows with a bit or a spin in each entry.
import { InputError } from '../../../../src-shared/input-error.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import type { Conventions } from '../mapping/mapping.ts';
import { atLine, LineError } from '../read-context.ts';
import type { NdArray, Numbers } from '../tree/nd-array.ts';
import type { ShotTally } from './shot-tally.ts';
import type { Group } from './read-shots.ts';

/** Kinds of entry, as flags: 1, 0 and −1 are 2 to the power of 1 less the entry. */
const ONE = 1;
const ZERO = 2;
const MINUS_ONE = 4;
const OTHER = 8;

export function isSpin(value: number): boolean {
  return value === 0 || value === 1 || value === -1;
}

export function entryFault(
  matrix: NdArray,
  row: number,
  cell: number,
  allowed: string,
): InputError {
  const value = matrix.re(row * matrix.shape[1] + cell);
  const cause = Number.isNaN(value)
    ? `entry ${cell + 1} is missing`
    : `"${value}" is not a sample; samples are ${allowed}`;
  return matrix.rowLines
    ? new LineError(matrix.rowLines[row], cause)
    : new InputError(`${matrix.name}[${row}, ${cell}] is ${value}, and must be ${allowed}`);
}

/** Whether −1 stands anywhere among the samples, in which case a 0 is a missing entry. */
export function holdsMinusOne(matrix: NdArray, { columns }: Conventions): boolean {
  const [rows, width] = matrix.shape;
  for (const cell of columns ?? firstSites(width))
    for (let row = 0; row < rows; row++) if (matrix.re(row * width + cell) === -1) return true;
  return false;
}

/** A row is left out if `isMissing` holds for one of its entries. */
export function bitRows(
  matrix: NdArray,
  { columns, encoding }: Conventions,
  isMissing?: (entry: number) => boolean,
): Group {
  const { shape, strides, offset } = matrix;
  const [allowZero, allowMinus] = [encoding !== 'spins', encoding !== 'bits'];
  const forbidden = OTHER | (allowZero ? 0 : ZERO) | (allowMinus ? 0 : MINUS_ONE);
  const allowed = [allowZero && '0/1', allowMinus && '±1'].filter(Boolean).join(' or ');
  function add(
    tally: ShotTally,
    settingAt: (row: number) => number,
    countAt: (row: number) => number,
  ): void {
    tally.begin(columns?.length ?? shape[1]);
    const { places, table } = tally;
    const { key } = table;
    const values = matrix.storage.re;
    const cells = places.map((place) => columns?.[place] ?? place);
    const steps = cells.map((cell) => cell * strides[1]);
    let settled = ONE;
    for (let row = 0; row < shape[0]; row++) {
      const start = offset + row * strides[0];
      if (isMissing && steps.some((step) => isMissing(values[start + step]))) {
        tally.dropRow();
        continue;
      }
      const seen = packRow(values, start, steps, key);
      if (seen & forbidden) {
        const stray = cells.find(
          (cell) => (kindOf(matrix.re(row * shape[1] + cell)) & forbidden) !== 0,
        );
        throw entryFault(matrix, row, stray ?? 0, allowed);
      }
      if (seen & ~settled) {
        atLine(matrix.rowLines?.[row] ?? 0, () => {
          if (seen & ZERO) tally.settle('bits');
          if (seen & MINUS_ONE) tally.settle('spins');
        });
        settled |= seen;
      }
      key[0] = settingAt(row);
      table.add(countAt(row));
    }
  }
  return { rows: shape[0], add };
}

function kindOf(value: number): number {
  return (value + 1) >>> 0 > 2 || (value | 0) !== value ? OTHER : 1 << (1 - value);
}

/** Sets a bit of the key for each 1, and returns the kinds of entry that it met. */
function packRow(values: Numbers, start: number, steps: Int32Array, key: Int32Array): number {
  let seen = 0;
  for (let first = 0; first < steps.length; first += 32) {
    const end = Math.min(first + 32, steps.length);
    let word = 0;
    for (let qubit = first; qubit < end; qubit++) {
      const kind = kindOf(values[start + steps[qubit]]);
      seen |= kind;
      word = (word << 1) | (kind & ONE);
    }
    key[1 + (first >> 5)] = word << (first + 32 - end);
  }
  return seen;
}
