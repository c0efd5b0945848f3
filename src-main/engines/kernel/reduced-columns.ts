import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Kernel } from './kernel.ts';
import type { Plan } from './plan.ts';
import type { KernelTask } from './tasks.ts';

type Reduction = Extract<KernelTask, { kind: 'reduce' }>;

/** For each row of the kernel, its index in the subsystem's matrix, and the state of all other qubits. */
export function splitRows(
  { directions, qubits }: Plan,
  sites: readonly number[],
): { inside: Int32Array; outside: Int32Array } {
  const [inside, outside] = [new Int32Array(2 ** qubits), new Int32Array(2 ** qubits)];
  const mask = sites.reduce((bits, site) => bits | (1 << site), 0);
  directions.forEach((direction, bit) => {
    // The first site is the highest bit of an index.
    const index = sites.reduce((bits, site) => 2 * bits + ((direction >> site) & 1), 0);
    for (let row = 0; row < 1 << bit; row++) {
      inside[row | (1 << bit)] = inside[row] ^ index;
      outside[row | (1 << bit)] = outside[row] ^ (direction & ~mask);
    }
  });
  return { inside, outside };
}

/** The growth of the series; then by subsystem and column, the entries that survive the trace, real parts first. */
export function reduceColumns(
  kernel: Kernel,
  { plan, weights, series, first, end, subsystems }: Reduction,
): Float64Array {
  const { columnBits, rowBits } = plan;
  const [lanes, rows] = [1 << columnBits, 1 << rowBits];
  const parts = 16 / lanes;
  const sizes = subsystems.map(({ length }) => 2 ** length);
  const splits = subsystems.map((sites) => splitRows(plan, sites));
  const columns = (end - first) * lanes;
  const out = new Float64Array(1 + columns * parts * sum(sizes));
  for (let block = first; block < end; block++) {
    const { entries, growth } = kernel.columns(plan, weights, series, block);
    const sectorStart = (block * lanes) & -rows;
    out[0] += growth;
    let start = 1;
    splits.forEach(({ inside, outside }, k) => {
      for (let lane = 0; lane < lanes; lane++) {
        const traced = outside[block * lanes + lane];
        const to = start + ((block - first) * lanes + lane) * parts * sizes[k];
        for (let row = 0; row < rows; row++) {
          if (outside[sectorStart + row] !== traced) continue;
          const at = to + inside[sectorStart + row];
          out[at] = entries[16 * row + lane];
          if (parts === 2) out[at + sizes[k]] = entries[16 * row + 8 + lane];
        }
      }
      start += columns * parts * sizes[k];
    });
  }
  return out;
}
