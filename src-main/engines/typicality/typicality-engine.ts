import { totalmem } from 'node:os';
import { mean, sampleStandardDeviation } from 'simple-statistics';
import type { Envelope } from '../../numerics/algebra/envelope.ts';
import { clamp, maxAbs, rootSumSquares, type Vector } from '../../../src-shared/algebra/vector.ts';
import { normBound, type Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation, Evaluator, Sketch } from '../../numerics/evaluator.ts';
import { differenceHessian } from '../../numerics/response.ts';
import type { Pool } from '../../numerics/pool.ts';
import {
  clusterPreconditioners,
  type Preconditioners,
} from '../cluster-expansion/preconditioners.ts';
import type { Engine, EngineError, EngineFit, Expectation, RefinementGoal } from '../engine.ts';
import { responsesAlong } from '../kernel/along-observables.ts';
import { withBounds } from '../kernel/bounded.ts';
import { passCost } from '../kernel/cost.ts';
import { SUMS_HEADER, type Sums } from '../kernel/kernel.ts';
import { makePlan, type Plan } from '../kernel/plan.ts';
import { halfSeries } from '../kernel/series.ts';
import { Sketcher } from '../kernel/sketch.ts';
import { addSums, momentsOf, type Moments } from '../kernel/sums.ts';
import type { KernelTask } from '../kernel/tasks.ts';

const VECTORS_PER_BLOCK = 8;
const TYPICAL_PASSES = 25;
/** Smaller sectors would cost more to set up than to compute. */
const MIN_SECTOR_BITS = 16;
/** Three vectors of 128 bytes a row. */
const THREAD_BYTES_PER_ROW = 384;
const MAX_BLOCKS = 1024;
const MAX_EVALUATION_SECONDS = 120;
/** Far below the scatter of the vectors. */
const SERIES_ACCURACY = 1e-6;

/** Quantum typicality: the exact kernel on a fixed, seeded set of random-phase vectors. */
export class TypicalityEngine implements Engine {
  readonly name = 'sampled';
  readonly errorKind = 'sampling';
  readonly defaultAccuracy = 5e-2;
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly plan: Plan;
  private readonly streams: number[];
  private readonly sectors: number;
  private readonly sketcher: Sketcher;
  private clusterSums: Preconditioners | undefined;

  /** Block k draws from stream `firstStream` + k, so more blocks keep the earlier vectors. */
  constructor(system: PauliSystem, pool: Pool, blocks: number, firstStream: number) {
    this.system = system;
    this.pool = pool;
    this.plan = makePlan(system, MIN_SECTOR_BITS);
    this.streams = Array.from({ length: blocks }, (_, k) => firstStream + k);
    this.sectors = 2 ** (this.plan.qubits - this.plan.rowBits);
    this.sketcher = new Sketcher(system, pool, (weights) =>
      this.sample(this.plan, weights, SERIES_ACCURACY, false),
    );
    this.detail = `${blocks * VECTORS_PER_BLOCK} random vectors`;
    const evaluation = blocks * this.sectors * passCost(this.plan) * TYPICAL_PASSES;
    this.cost = { evaluation, hessian: 2 * system.terms.length * evaluation };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    const { system, plan } = this;
    const weights = system.weights(theta);
    const moments =
      system.atInfiniteTemperature(weights) ??
      (await this.sample(plan, weights, accuracy, false)).moments;
    return system.evaluation(theta, moments);
  }

  hessian(theta: Vector): Promise<Envelope> {
    return differenceHessian(this, theta);
  }

  refusal(): null {
    return null;
  }

  /** One mode a vector: the scatter of a ratio of two sums, to first order. */
  async expect(
    theta: Vector,
    observables: readonly Term[],
  ): Promise<Expectation & { modes: Vector[] }> {
    const watched = this.system.observing(observables);
    const plan = makePlan(watched, MIN_SECTOR_BITS);
    const { moments, parts } = await this.sample(
      plan,
      watched.weights(theta),
      SERIES_ACCURACY,
      true,
    );
    const total = addSums(parts)[0] * Math.sqrt(1 - 1 / parts.length);
    const modes = parts.map((sums) =>
      watched.combine(
        sums.subarray(SUMS_HEADER).map((sum, s) => (sum - moments[s + 1] * sums[0]) / total),
        watched.observed,
      ),
    );
    const truncation = Float64Array.from(observables, (term) => SERIES_ACCURACY * normBound(term));
    return {
      values: watched.observedValues(moments.subarray(1)),
      errors: rootSumSquares([...modes, truncation]),
      modes,
    };
  }

  covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    return responsesAlong(this.system, theta, observables, (extended) =>
      this.withBlocks(this.streams.length, extended),
    );
  }

  covariancesCost(observables: number): number {
    return 2 * observables * this.cost.evaluation;
  }

  sketch(theta: Vector, observables: readonly Term[] = []): Sketch {
    return this.sketcher.at(theta, observables);
  }

  async parameterError({ theta, inverseHessian }: EngineFit): Promise<EngineError> {
    const scatter = await this.expect(theta, this.system.terms);
    const solve = await inverseHessian();
    if (!solve) return { errors: theta.map(() => Infinity) };
    const modes = scatter.modes.map(solve);
    return { errors: rootSumSquares(modes), modes };
  }

  async logZError(theta: Vector): Promise<number> {
    const { parts } = await this.sample(
      this.plan,
      this.system.weights(theta),
      SERIES_ACCURACY,
      true,
    );
    const traces = parts.map(([trace]) => trace);
    return sampleStandardDeviation(traces) / (mean(traces) * Math.sqrt(traces.length));
  }

  /** Errors fall as the root of the number of vectors. Where they are unknown, a few more may help. */
  refined({ errors, allowed }: RefinementGoal): Engine | null {
    const blocks = this.streams.length;
    const measured = maxAbs(errors.map((error, j) => error / allowed[j]));
    const excess = Number.isFinite(measured) ? measured : blocks < 32 ? 2 : 0;
    // Past one vector a state, the exact engine would be cheaper.
    const useful = clamp(2 ** this.plan.qubits / VECTORS_PER_BLOCK, 16, MAX_BLOCKS);
    const affordable = Math.min(useful, (blocks * MAX_EVALUATION_SECONDS) / this.cost.evaluation);
    // An even number keeps two threads busy.
    const wanted = 2 * Math.min(Math.ceil(0.6 * blocks * excess ** 2), Math.floor(affordable / 2));
    return excess > 1 && wanted > blocks ? this.withBlocks(wanted, this.system) : null;
  }

  preconditioners(couplings: Vector): readonly Evaluator[] {
    this.clusterSums ??= clusterPreconditioners(this.system, this.pool, this.cost.evaluation);
    return this.clusterSums(couplings);
  }

  private withBlocks(blocks: number, system: PauliSystem): TypicalityEngine {
    return new TypicalityEngine(system, this.pool, blocks, this.streams[0]);
  }

  /** The sums of each block, or `separately` of each vector, over all sectors. */
  private sample(
    plan: Plan,
    weights: Vector,
    accuracy: number,
    separately: boolean,
  ): Promise<{ moments: Moments; parts: Sums[] }> {
    const { pool, streams, sectors } = this;
    const width = plan.slots.length + SUMS_HEADER;
    const maxThreads = Math.max(1, totalmem() / 2 / (THREAD_BYTES_PER_ROW * 2 ** plan.rowBits));
    return withBounds(pool, this.plan, weights, async (bounds) => {
      const series = halfSeries(bounds, plan.qubits, accuracy);
      const common = { kind: 'sample', plan, weights, series, separately } as const;
      const tasks = streams.flatMap((stream) =>
        Array.from({ length: sectors }, (_, sector): KernelTask => ({ ...common, stream, sector })),
      );
      const results = await pool.run(tasks, this.cost.evaluation, maxThreads);
      const parts = streams.flatMap((_, b) => {
        const block = addSums(results.slice(b * sectors, (b + 1) * sectors));
        return Array.from({ length: block.length / width }, (_, c) =>
          block.subarray(c * width, (c + 1) * width),
        );
      });
      // Every entry of a vector is ±1 ± i.
      const moments = momentsOf(
        addSums(parts),
        plan,
        series,
        2 * VECTORS_PER_BLOCK * streams.length,
      );
      if (moments) this.sketcher.remember(weights, bounds, moments);
      return moments && { moments, parts };
    });
  }
}
