import { zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { FULL_ACCURACY } from '../../numerics/evaluator.ts';
import type { ReducedStates } from '../engine.ts';
import { withBounds } from '../kernel/bounded.ts';
import { traceCost } from '../kernel/cost.ts';
import { blockCount, makePlan, MIN_ROW_BITS } from '../kernel/plan.ts';
import type { Plan } from '../kernel/plan.ts';
import type { Pool } from '../../numerics/pool.ts';
import { splitRows } from '../kernel/reduced-columns.ts';
import { halfSeries } from '../kernel/series.ts';

/** Results are gathered in lots, which bounds their memory. */
const LOT_NUMBERS = 8e6;
const TASK_SECONDS = 0.01;
/** Sorting an entry into its subsystem. */
const ENTRY_SECONDS = 3e-9;

/** Reduced density matrices, from the columns of the whole state a block at a time. */
export class KernelStates implements ReducedStates {
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly plan: Plan;

  constructor(system: PauliSystem, pool: Pool) {
    this.system = system;
    this.pool = pool;
    this.plan = makePlan(system, MIN_ROW_BITS, false);
  }

  cost(subsystems: readonly (readonly number[])[]): number {
    const { plan } = this;
    const entries = sum(subsystems.map(({ length }) => 2 ** plan.rowBits + 4 * 2 ** length));
    return 2 * traceCost(plan) + ENTRY_SECONDS * entries * 2 ** plan.qubits;
  }

  at(theta: Vector, subsystems: readonly (readonly number[])[]): Promise<Dense[]> {
    const { plan, pool } = this;
    const weights = this.system.weights(theta);
    const [blocks, lanes, cost] = [blockCount(plan), 2 ** plan.columnBits, this.cost(subsystems)];
    const sizes = subsystems.map(({ length }) => 2 ** length);
    const indices = subsystems.map((sites) => splitRows(plan, sites).inside);
    const lot = Math.min(blocks, Math.ceil(LOT_NUMBERS / (16 * sum(sizes))));
    const step = Math.min(Math.ceil((blocks * TASK_SECONDS) / cost), Math.ceil(lot / 2));
    return withBounds(pool, plan, weights, async (bounds) => {
      const series = halfSeries(bounds, plan.qubits, FULL_ACCURACY, 2);
      const states = sizes.map((size) => zeroMatrix(size, size, lanes === 8));
      let growth = 0;
      for (let start = 0; start < blocks; start += lot) {
        const stop = Math.min(start + lot, blocks);
        const firsts = firstSites(Math.ceil((stop - start) / step)).map((k) => start + k * step);
        const tasks = firsts.map((first) => ({
          kind: 'reduce' as const,
          plan,
          weights,
          series,
          subsystems,
          first,
          end: Math.min(first + step, stop),
        }));
        (await pool.run(tasks, (cost * (stop - start)) / blocks)).forEach((entries, t) => {
          growth += entries[0];
          let at = 1;
          states.forEach(({ rows: size, re, im }, k) => {
            // A column is added as the row that it is the conjugate of.
            for (let column = tasks[t].first * lanes; column < tasks[t].end * lanes; column++) {
              const row = indices[k][column] * size;
              for (let i = 0; i < size; i++) re[row + i] += entries[at++];
              for (let i = 0; im && i < size; i++) im[row + i] -= entries[at++];
            }
          });
        });
      }
      return growth <= 2 * 2 ** plan.qubits ? states.map(normalised) : null;
    });
  }
}

function normalised(state: Dense): Dense {
  const { rows, re, im } = state;
  const trace = sum(firstSites(rows).map((i) => re[i * (rows + 1)]));
  for (const part of im ? [re, im] : [re])
    for (let at = 0; at < part.length; at++) part[at] /= trace;
  return state;
}
