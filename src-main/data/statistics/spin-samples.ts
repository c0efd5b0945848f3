import { lowestBit, popCount } from '../../numerics/algebra/bits.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { CountsData, MeasuredData } from '../../../src-shared/contract/data.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { pooledOutcomes } from './pooling.ts';

/** Rows of spins with their counts. Each spin is a column of bits, 32 rows to a word, and bit 1 is −1. */
export interface SpinSamples {
  spins: number;
  rows: number;
  bits: Int32Array;
  counts: Vector;
  /** Where rows are correlated in time: the first row of each block, and then the end. */
  blockStarts: number[] | null;
}

function wordsFor(rows: number): number {
  return Math.ceil(rows / 32);
}

/** Whether these are whole, unmitigated shots in Z on every spin. */
export function areSpinSamples(data: MeasuredData): data is CountsData {
  return (
    data.kind === 'counts' &&
    data.settings.every(
      ({ basis, counts }) => /^Z+$/.test(basis) && counts.every((count) => count >= 0),
    )
  );
}

/** Independent rows come shuffled, so that any run of them is a fair share. */
export function spinSamples({ settings, block }: CountsData, spins: number): SpinSamples {
  const outcomes = settings.flatMap((own) => own.outcomes);
  const given = settings.flatMap((own) => own.counts);
  const order = Int32Array.from(outcomes.keys());
  const random = new RandomState(0);
  for (let k = order.length - 1; k > 0 && !block; k--) {
    const other = Math.floor((k + 1) * random.uniform());
    [order[k], order[other]] = [order[other], order[k]];
  }
  const words = wordsFor(order.length);
  const bits = new Int32Array(spins * words);
  order.forEach((from, row) => {
    const text = outcomes[from];
    for (let spin = 0, at = row >> 5; spin < spins; spin++, at += words)
      bits[at] |= (text.charCodeAt(spin) & 1) << (row & 31);
  });
  let start = 0;
  const blockStarts = block ? [0, ...settings.map(({ counts }) => (start += counts.length))] : null;
  return {
    spins,
    rows: order.length,
    bits,
    counts: Float64Array.from(order, (from) => given[from]),
    blockStarts,
  };
}

/** Of rows that are independent, or nearly. */
export function firstSamples(samples: SpinSamples, most: number): SpinSamples {
  const rows = Math.min(samples.rows, most);
  const [words, all] = [wordsFor(rows), wordsFor(samples.rows)];
  const bits = new Int32Array(samples.spins * words).map(
    (_, at) => samples.bits[Math.floor(at / words) * all + (at % words)],
  );
  return { ...samples, rows, bits, counts: samples.counts.subarray(0, rows) };
}

export function countsOf({ spins, rows, bits, counts }: SpinSamples): CountsData {
  const words = wordsFor(rows);
  const outcomes = firstSites(rows).map((row) =>
    firstSites(spins)
      .map((spin) => (bits[spin * words + (row >> 5)] >>> row) & 1)
      .join(''),
  );
  return {
    kind: 'counts',
    qubits: spins,
    settings: [
      { basis: 'Z'.repeat(spins), ...pooledOutcomes([{ outcomes, counts: [...counts] }]) },
    ],
  };
}

/** The column of a product of spins. */
export function parityColumn({ rows, bits }: SpinSamples, sites: Iterable<number>): Int32Array {
  const column = new Int32Array(wordsFor(rows));
  for (const site of sites)
    for (let word = 0, at = site * column.length; word < column.length; word++)
      column[word] ^= bits[at++];
  return column;
}

/** Of the first rows, those whose bit is 1 in both columns. */
export function setRows(column: Int32Array, rows: number, other = column): Int32Array {
  const words = wordsFor(rows);
  let count = 0;
  for (let word = 0; word < words; word++) count += popCount(column[word] & other[word]);
  const found = new Int32Array(count);
  for (let word = 0, at = 0; word < words; word++)
    for (let left = column[word] & other[word]; left !== 0; left &= left - 1)
      found[at++] = 32 * word + lowestBit(left);
  while (count > 0 && found[count - 1] >= rows) count--;
  return found.subarray(0, count);
}
