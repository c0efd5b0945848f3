import { Envelope } from '../../numerics/algebra/envelope.ts';
import { maxAbs, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import {
  FULL_ACCURACY,
  ROUGH_HESSIAN,
  type Evaluation,
  type Evaluator,
  type Sketch,
} from '../../numerics/evaluator.ts';
import type { Pool } from '../../numerics/pool.ts';
import {
  clusterPreconditioners,
  type Preconditioners,
} from '../cluster-expansion/preconditioners.ts';
import { ErrorFreeEngine, type Engine } from '../engine.ts';
import { responsesAlong } from '../kernel/along-observables.ts';
import { withBounds } from '../kernel/bounded.ts';
import { factoringCost, responseCost, traceCost } from '../kernel/cost.ts';
import { blockCount, makePlan, type Plan } from '../kernel/plan.ts';
import { traceSeries } from '../kernel/series.ts';
import { Sketcher } from '../kernel/sketch.ts';
import { addSums, momentsOf, type Moments } from '../kernel/sums.ts';
import type { KernelTask } from '../kernel/tasks.ts';
import { dense } from '../spectral/spec.ts';

/** The work is cut by its size alone, never by the number of threads, and added in order. */
const MIN_TASK_SECONDS = 4e-4;
const MAX_TASKS = 256;
const DIRECTIONS_PER_TASK = 12;
/** Differences of a long series blur the flattest directions; on a few qubits, diagonalising does not. */
const FEW_QUBITS = 5;
const VERY_COLD = 20;

/** Traces over every basis column, without forming a matrix. */
export class ExactEngine extends ErrorFreeEngine implements Engine {
  readonly name = 'exact';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly plan: Plan;
  private readonly sketcher: Sketcher;
  private diagonalising: Engine | undefined;
  private clusterSums: Preconditioners | undefined;

  constructor(system: PauliSystem, pool: Pool) {
    super();
    this.system = system;
    this.pool = pool;
    this.plan = makePlan(system);
    this.sketcher = new Sketcher(system, pool, (weights) =>
      this.trace(this.plan, weights, ROUGH_HESSIAN),
    );
    const { qubits, rowBits, columnBits } = this.plan;
    const sectors = qubits > rowBits ? `, ${2 ** (qubits - rowBits)} parity sectors` : '';
    this.detail = `${columnBits === 4 ? 'real' : 'complex'} arithmetic${sectors}`;
    this.cost = {
      evaluation: traceCost(this.plan),
      hessian: responseCost(this.plan, system.terms.length) + factoringCost(system.terms.length),
    };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    const { system, plan } = this;
    const weights = system.weights(theta);
    const moments =
      system.atInfiniteTemperature(weights) ?? (await this.trace(plan, weights, accuracy));
    return system.evaluation(theta, moments);
  }

  async hessian(theta: Vector, accuracy: number): Promise<Envelope> {
    const cold = await this.coldStandIn(theta);
    if (cold) return cold.hessian(theta, accuracy);
    const slopes = await this.slopes(this.plan, theta, accuracy);
    return Envelope.symmetrised(slopes.map((row) => this.system.combine(row)));
  }

  async covariances(
    theta: Vector,
    observables: readonly Term[],
    accuracy: number,
  ): Promise<Vector[]> {
    const { system, pool } = this;
    const cold = await this.coldStandIn(theta);
    if (cold) return cold.covariances(theta, observables, accuracy);
    if (2 * observables.length <= theta.length)
      return responsesAlong(
        system,
        theta,
        observables,
        (extended) => new ExactEngine(extended, pool),
      );
    const watched = system.observing(observables);
    const slopes = await this.slopes(makePlan(watched), theta, accuracy);
    const columns = slopes.map((row) => watched.combine(row, watched.observed));
    return observables.map((_, o) => Float64Array.from(columns, (column) => column[o]));
  }

  covariancesCost(observables: number): number {
    return this.cost.evaluation * Math.min(2 * observables, this.system.terms.length);
  }

  sketch(theta: Vector, observables: readonly Term[] = []): Sketch {
    return this.sketcher.at(theta, observables);
  }

  preconditioners(couplings: Vector): readonly Evaluator[] {
    this.clusterSums ??= clusterPreconditioners(this.system, this.pool, this.cost.evaluation);
    return this.clusterSums(couplings);
  }

  protected async observe(theta: Vector, observables: readonly Term[]): Promise<Vector> {
    const watched = this.system.observing(observables);
    const weights = watched.weights(theta);
    const moments =
      watched.atInfiniteTemperature(weights) ??
      (await this.trace(makePlan(watched), weights, FULL_ACCURACY));
    return watched.observedValues(moments.subarray(1));
  }

  private trace(plan: Plan, weights: Vector, accuracy: number): Promise<Moments> {
    const { pool } = this;
    return withBounds(pool, this.plan, weights, async (bounds) => {
      const series = traceSeries(bounds, plan.qubits, accuracy);
      const cost = traceCost(plan, series.passes);
      const blocks = blockCount(plan);
      // Every task clears and transforms the tables, which must stay a small part of it.
      const least = Math.max(MIN_TASK_SECONDS, 2e-8 * plan.tableBytes);
      const wanted = 2 ** Math.floor(Math.log2(Math.max(cost / least, 1)));
      const size = blocks / Math.min(wanted, blocks, MAX_TASKS);
      const tasks: KernelTask[] = [];
      for (let first = 0; first < blocks; first += size) {
        tasks.push({ kind: 'trace', plan, weights, series, first, end: first + size });
      }
      const moments = momentsOf(addSums(await pool.run(tasks, cost)), plan, series);
      if (moments) this.sketcher.remember(weights, bounds, moments);
      return moments;
    });
  }

  /** For each term, the derivative along it of every string's value. */
  private async slopes(plan: Plan, theta: Vector, accuracy: number): Promise<Vector[]> {
    const { system } = this;
    const weights = system.weights(theta);
    const tasks: KernelTask[] = [];
    for (let first = 0; first < theta.length; first += DIRECTIONS_PER_TASK) {
      const directions = system.combinations.slice(first, first + DIRECTIONS_PER_TASK);
      tasks.push({ kind: 'response', plan, weights, directions, accuracy });
    }
    const results = await this.pool.run(tasks, responseCost(plan, theta.length, accuracy));
    const width = plan.slots.length + 1;
    return system.combinations.map((_, j) => {
      const start = (j % DIRECTIONS_PER_TASK) * width;
      return results[Math.floor(j / DIRECTIONS_PER_TASK)].subarray(start + 1, start + width);
    });
  }

  private async coldStandIn(theta: Vector): Promise<Engine | null> {
    const { system, pool } = this;
    if (system.qubits > FEW_QUBITS || maxAbs(system.weights(theta)) <= VERY_COLD) return null;
    return (this.diagonalising ??= await dense.create(system, pool, 'fit'));
  }
}
