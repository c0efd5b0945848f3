import { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { DenseEngine } from '../dense/dense-engine.ts';
import { withBounds } from '../kernel/bounded.ts';
import { factoringCost, responseCost, traceCost } from '../kernel/cost.ts';
import { blockCount, makePlan } from '../kernel/plan.ts';
import type { Plan } from '../kernel/plan.ts';
import type { Pool } from '../kernel/pool.ts';
import { traceSeries } from '../kernel/series.ts';
import { addSums, momentsOf } from '../kernel/sums.ts';
import type { Task } from '../kernel/tasks.ts';

/** The work is cut by its size alone, never by the number of threads, and added in order. */
const SMALLEST_TASK = 4e-4;
const MOST_TASKS = 256;
const DIRECTIONS_PER_TASK = 12;
/** Differences of a long series blur the flattest directions; on a few qubits, diagonalising does not. */
const FEW_QUBITS = 5;
const VERY_COLD = 20;

/** Traces over every basis column, without forming a matrix. */
export class ExactEngine implements Engine {
  readonly fidelity = 'exact';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly plan: Plan;
  private dense: DenseEngine | undefined;

  constructor(system: PauliSystem, pool: Pool) {
    this.system = system;
    this.pool = pool;
    this.plan = makePlan(system.strings, system.qubits);
    const { qubits, rowBits, columnBits } = this.plan;
    const sectors = qubits > rowBits ? `, ${2 ** (qubits - rowBits)} parity sectors` : '';
    this.detail = `${columnBits === 4 ? 'real' : 'complex'} arithmetic${sectors}`;
    this.cost = {
      evaluation: traceCost(this.plan),
      hessian: responseCost(this.plan, system.terms.length) + factoringCost(system.terms.length),
    };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    const { system, plan, pool } = this;
    const weights = system.weights(theta);
    if (weights.every((weight) => weight === 0)) return system.atInfiniteTemperature(theta);
    const moments = await withBounds(pool, plan, weights, async (bounds) => {
      const series = traceSeries(bounds, plan.qubits, accuracy);
      const cost = traceCost(plan, series.passes);
      const blocks = blockCount(plan);
      const wanted = 2 ** Math.floor(Math.log2(Math.max(cost / SMALLEST_TASK, 1)));
      const size = blocks / Math.min(wanted, blocks, MOST_TASKS);
      const tasks: Task[] = [];
      for (let first = 0; first < blocks; first += size) {
        tasks.push({ kind: 'trace', plan, weights, series, first, end: first + size });
      }
      return momentsOf(addSums(await pool.run(tasks, cost)), plan, series);
    });
    return system.evaluation(theta, moments[0], moments.subarray(1));
  }

  async hessian(theta: Vector, accuracy: number): Promise<Envelope> {
    const { system, plan } = this;
    const weights = system.weights(theta);
    if (system.qubits <= FEW_QUBITS && maxAbs(weights) > VERY_COLD)
      return (this.dense ??= DenseEngine.of(system)).hessian(theta);
    const tasks: Task[] = [];
    for (let first = 0; first < theta.length; first += DIRECTIONS_PER_TASK) {
      const directions = system.combinations.slice(first, first + DIRECTIONS_PER_TASK);
      tasks.push({ kind: 'response', plan, weights, directions, accuracy });
    }
    const slopes = await this.pool.run(tasks, responseCost(plan, theta.length, accuracy));
    const width = weights.length + 1;
    const rows = system.combinations.map((_, j) => {
      const start = (j % DIRECTIONS_PER_TASK) * width;
      const task = slopes[Math.floor(j / DIRECTIONS_PER_TASK)];
      return system.combine(task.subarray(start + 1, start + width));
    });
    return Envelope.full(theta.length, (i, j) => (rows[i][j] + rows[j][i]) / 2);
  }
}
