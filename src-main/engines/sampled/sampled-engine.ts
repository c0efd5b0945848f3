import { totalmem } from 'node:os';
import type { Envelope } from '../../../src-shared/algebra/envelope.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { differenceHessian } from '../../../src-shared/solvers/response.ts';
import { withBounds } from '../kernel/bounded.ts';
import { SUMS_HEADER } from '../kernel/kernel.ts';
import type { Sums } from '../kernel/kernel.ts';
import { makePlan, passCost } from '../kernel/plan.ts';
import type { Plan } from '../kernel/plan.ts';
import type { Pool } from '../kernel/pool.ts';
import { halfSeries } from '../kernel/series.ts';
import { addSums, momentsOf } from '../kernel/sums.ts';
import type { Moments } from '../kernel/sums.ts';
import type { Task } from '../kernel/tasks.ts';

const COLUMNS_PER_BLOCK = 8;
const TYPICAL_PASSES = 25;
/** Smaller sectors would cost more to set up than to compute. */
const SMALLEST_SECTOR_BITS = 16;
/** Three vectors of 128 bytes a row. */
const THREAD_BYTES_PER_ROW = 384;
const MOST_BLOCKS = 1024;
/** Rough seconds for one evaluation. */
const AFFORDABLE = 120;

/** √Σ deviation², entry by entry. */
export function standardErrors(deviations: readonly Vector[]): Vector {
  return deviations[0].map((_, j) =>
    Math.sqrt(deviations.reduce((sum, own) => sum + own[j] ** 2, 0)),
  );
}

/** The exact kernel on a fixed, seeded set of random-phase columns in place of all of them. */
export class SampledEngine implements Engine {
  readonly fidelity = 'noisy';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly plan: Plan;
  private readonly streams: number[];
  private readonly sectors: number;

  /** Block k draws from stream `firstStream` + k, so more blocks keep the earlier columns. */
  constructor(system: PauliSystem, pool: Pool, blocks: number, firstStream: number) {
    this.system = system;
    this.pool = pool;
    this.plan = makePlan(system.strings, system.qubits, SMALLEST_SECTOR_BITS);
    this.streams = Array.from({ length: blocks }, (_, k) => firstStream + k);
    this.sectors = 2 ** (this.plan.qubits - this.plan.rowBits);
    this.detail = `${blocks * COLUMNS_PER_BLOCK} random columns`;
    const evaluation = blocks * this.sectors * passCost(this.plan) * TYPICAL_PASSES;
    this.cost = { evaluation, hessian: 2 * system.terms.length * evaluation };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    const weights = this.system.weights(theta);
    if (weights.every((weight) => weight === 0)) return this.system.atInfiniteTemperature(theta);
    const { moments } = await this.sample(weights, accuracy, false);
    return this.system.evaluation(theta, moments[0], moments.subarray(1));
  }

  /** The blocks that would cut the error by `excess`, as far as is affordable; its own if no more. */
  blocksFor(excess: number): number {
    const blocks = this.streams.length;
    if (!(excess > 1)) return blocks;
    // Past one column a state, the exact engine would be cheaper.
    const useful = Math.min(Math.max(2 ** this.plan.qubits / COLUMNS_PER_BLOCK, 16), MOST_BLOCKS);
    const most = Math.min(useful, (blocks * AFFORDABLE) / this.cost.evaluation);
    // An even number keeps two threads busy.
    return Math.max(
      blocks,
      2 * Math.min(Math.ceil(0.6 * blocks * excess ** 2), Math.floor(most / 2)),
    );
  }

  hessian(theta: Vector): Promise<Envelope> {
    return differenceHessian(this, theta);
  }

  /**
   * An evaluation, with one deviation a column. The standard error of any linear function ℓ of the
   * values is √Σ (ℓ·deviation)²: the scatter of a ratio of two sums, to first order.
   */
  async scatter(theta: Vector): Promise<Evaluation & { deviations: Vector[] }> {
    const { system } = this;
    const { moments, parts } = await this.sample(system.weights(theta), 1e-6, true);
    const total = addSums(parts)[0] * Math.sqrt(1 - 1 / parts.length);
    const deviations = parts.map((sums) =>
      system.combine(
        sums.subarray(SUMS_HEADER).map((own, s) => (own - moments[s + 1] * sums[0]) / total),
      ),
    );
    return { ...system.evaluation(theta, moments[0], moments.subarray(1)), deviations };
  }

  /** The sums of each block, or `separately` of each column, over all sectors. */
  private sample(
    weights: Vector,
    accuracy: number,
    separately: boolean,
  ): Promise<{ moments: Moments; parts: Sums[] }> {
    const { plan, pool, streams, sectors } = this;
    const width = weights.length + SUMS_HEADER;
    const mostThreads = Math.max(1, totalmem() / 2 / (THREAD_BYTES_PER_ROW * 2 ** plan.rowBits));
    return withBounds(pool, plan, weights, async (bounds) => {
      const series = halfSeries(bounds, plan.qubits, accuracy);
      const tasks = streams.flatMap((stream) =>
        Array.from({ length: sectors }, (_, sector): Task => ({
          kind: 'sample',
          plan,
          weights,
          series,
          stream,
          sector,
          separately,
        })),
      );
      const results = await pool.run(tasks, this.cost.evaluation, mostThreads);
      const parts = streams.flatMap((_, b) => {
        const block = addSums(results.slice(b * sectors, (b + 1) * sectors));
        return Array.from({ length: block.length / width }, (_, c) =>
          block.subarray(c * width, (c + 1) * width),
        );
      });
      // Every entry of a column is ±1 ± i.
      const moments = momentsOf(
        addSums(parts),
        plan,
        series,
        2 * COLUMNS_PER_BLOCK * streams.length,
      );
      return moments && { moments, parts };
    });
  }
}
