import { Envelope } from '../../numerics/algebra/envelope.ts';
import { addScaled, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { Combination, PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Sketch, SketchEstimate } from '../../numerics/evaluator.ts';
import type { Pool } from '../../numerics/pool.ts';
import { factoringCost, nodeCost } from './cost.ts';
import type { SketchNode } from './kernel.ts';
import { gramShape, makePlan, type Plan } from './plan.ts';
import { halfSeries, type Bounds } from './series.ts';
import type { KernelTask } from './tasks.ts';

const NODES = 4;
/** Of the vectors; its square is the least curvature that a sketch can see. */
const ACCURACY = 1e-6;
/** Past every stream that values are sampled from. */
const FIRST_STREAM = 1 << 24;
const GOLDEN_RATIO = (Math.sqrt(5) - 1) / 2;
/** Replicas are drawn in lots, which bounds the memory that their results take. */
const LOT_BYTES = 6e7;

/** What an evaluation has learned of the exponent's traceless part. */
interface Spectrum {
  bounds: Bounds;
  logZ: number;
}

/** Starts sketches for an engine, on what its last evaluation found if that was at the same θ. */
export class Sketcher {
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly evaluate: (weights: Vector) => Promise<unknown>;
  private plan: Plan | undefined;
  private last: (Spectrum & { weights: Vector }) | undefined;

  /** `evaluate` must lead to a call of `remember`. */
  constructor(system: PauliSystem, pool: Pool, evaluate: Sketcher['evaluate']) {
    this.system = system;
    this.pool = pool;
    this.evaluate = evaluate;
  }

  remember(weights: Vector, bounds: Bounds, moments: Vector): void {
    this.last = { weights, bounds, logZ: moments[0] };
  }

  at(theta: Vector, observables: readonly Term[]): Sketch {
    const system = this.system.observing(observables);
    // One sector, since a pair of vectors must span them all.
    const make = (): Plan => makePlan(system, Infinity);
    const plan = observables.length > 0 ? make() : (this.plan ??= make());
    return new PairSketch({ system, plan, pool: this.pool }, theta, async () => {
      const weights = system.weights(theta);
      if (!this.last?.weights.every((weight, s) => weight === weights[s]))
        await this.evaluate(weights);
      return this.last as Spectrum;
    });
  }
}

/**
 * K_jk = ∫ ds tr(ρ^s A_j ρ^(1−s) A_k) is the mean of ⟨u|A_j|v⟩ ⟨v|A_k|u⟩ over u = ρ^(s/2) r and
 * v = ρ^((1−s)/2) r′. Every u pairs with every v, and one pass gives a pair's element of every string,
 * so the whole of K costs a few evaluations and not one a term.
 */
class PairSketch implements Sketch {
  readonly cost: number;
  readonly samples: number;
  private readonly system: PauliSystem;
  private readonly plan: Plan;
  private readonly pool: Pool;
  private readonly theta: Vector;
  private readonly findSpectrum: () => Promise<Spectrum>;
  private spectrum: Spectrum | undefined;
  /** Over the even replicas, and over the odd. */
  private readonly sums: Vector[] = [];
  private drawn = 0;

  constructor(
    { system, plan, pool }: { system: PauliSystem; plan: Plan; pool: Pool },
    theta: Vector,
    findSpectrum: () => Promise<Spectrum>,
  ) {
    this.system = system;
    this.plan = plan;
    this.pool = pool;
    this.theta = theta;
    this.findSpectrum = findSpectrum;
    this.cost = Number.isFinite(factoringCost(plan.exponentStrings))
      ? NODES * nodeCost(plan)
      : Infinity;
    this.samples = NODES * gramShape(plan).samples;
  }

  async grow(replicas: number): Promise<{ whole: SketchEstimate; halves: SketchEstimate[] }> {
    const { plan, sums } = this;
    const spectrum = (this.spectrum ??= await this.findSpectrum());
    const weights = this.system.weights(this.theta);
    const { rows, columns } = gramShape(plan);
    const lot = 2 * Math.ceil(LOT_BYTES / (16 * rows * columns));
    while (this.drawn < replicas) {
      const tasks = Array.from(
        { length: Math.min(lot, replicas - this.drawn) },
        (): KernelTask => ({
          kind: 'gram',
          plan,
          weights,
          nodes: this.nodes(this.drawn++, spectrum),
        }),
      );
      const grams = await this.pool.run(tasks, tasks.length * this.cost);
      grams.forEach(
        (gram, r) => (sums[r % 2] = sums[r % 2] ? addScaled(gram, 1, sums[r % 2]) : gram),
      );
    }
    return {
      whole: this.estimate(addScaled(sums[0], 1, sums[1]), this.drawn),
      halves: sums.map((gram) => this.estimate(gram, this.drawn / 2)),
    };
  }

  /**
   * The integrand is even about s = ½, and in a cold state it peaks at the ends. So s = t² / 2, with
   * one t in each quarter of (0, 1). Each replica shifts them, which leaves no error of quadrature.
   */
  private nodes(replica: number, { bounds, logZ }: Spectrum): SketchNode[] {
    const { qubits, idleQubits, columnBits } = this.plan;
    const shift = ((replica + 0.5) * GOLDEN_RATIO) % 1;
    // A complex pair gives two samples, from vectors whose entries have variance 2.
    const samples = gramShape(this.plan).samples * (columnBits === 4 ? 1 : 2);
    const partition = Math.exp(logZ - bounds.high) * 2 ** idleQubits;
    return Array.from({ length: NODES }, (_, k) => {
      const t = (k + (k % 2 === 0 ? shift : 1 - shift)) / NODES;
      const s = (t * t) / 2;
      return {
        sides: [s, 1 - s].map((power) => halfSeries(bounds, qubits, ACCURACY, power)),
        scale: Math.sqrt((2 * t) / NODES / samples / partition),
        stream: FIRST_STREAM + 4 * (NODES * replica + k),
      };
    });
  }

  /** Regressing on the identity's elements takes the means away, and keeps K positive. */
  private estimate(gram: Vector, replicas: number): SketchEstimate {
    const { combinations, observed } = this.system;
    const { columns } = gramShape(this.plan);
    const covariance = (a: Combination, b: Combination): number => {
      let total = 0;
      for (let k = 0; k < a.strings.length; k++) {
        for (let l = 0; l < b.strings.length; l++) {
          const row = (1 + Math.max(a.strings[k], b.strings[l])) * columns;
          const column = 1 + Math.min(a.strings[k], b.strings[l]);
          const centred = gram[row + column] - (gram[row] * gram[column * columns]) / gram[0];
          total += a.weights[k] * b.weights[l] * centred;
        }
      }
      return total / replicas;
    };
    return {
      hessian: Envelope.full(combinations.length, (i, j) =>
        covariance(combinations[i], combinations[j]),
      ),
      covariances: observed.map((a) => new Float64Array(combinations.map((b) => covariance(a, b)))),
    };
  }
}
