import type { Envelope } from '../../numerics/algebra/envelope.ts';
import { sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation, Evaluator } from '../../numerics/evaluator.ts';
import type { Pool } from '../../numerics/pool.ts';
import { responseCost, traceCost } from '../kernel/cost.ts';
import type { Moments } from '../kernel/sums.ts';
import type { KernelTask } from '../kernel/tasks.ts';
import { ClusterHessian } from './cluster-hessian.ts';
import { cutPieces, pieceWeights, type Piece } from './pieces.ts';
import type { Region } from './regions.ts';

/** A weighted sum of exact results on small regions: one level of the expansion, or a preconditioner. */
export class ClusterSum implements Evaluator {
  readonly detail: string;
  readonly errorKind: Evaluator['errorKind'];
  readonly cost: Evaluator['cost'];
  protected readonly system: PauliSystem;
  protected readonly pool: Pool;
  protected readonly regions: readonly Region[];
  protected readonly pieces: Piece[];
  /** The sites in the largest region. */
  protected readonly width: number;
  protected last: { theta: Vector; accuracy: number; moments: Moments } | undefined;
  private band: ClusterHessian | undefined;

  constructor(system: PauliSystem, pool: Pool, regions: readonly Region[]) {
    this.system = system;
    this.pool = pool;
    this.regions = regions;
    this.pieces = cutPieces(system, regions);
    this.width = regions.reduce((widest, { sites }) => Math.max(widest, sites.length), 0);
    // Regions that overlap nowhere are whole components.
    const whole = sum(regions.map(({ sites }) => sites.length)) === system.qubits;
    this.errorKind = whole ? 'rounding' : 'truncation';
    this.detail =
      regions.length === 1
        ? 'one cluster over every site'
        : `clusters of up to ${this.width} sites`;
    const m = system.terms.length;
    this.cost = {
      evaluation: sum(this.pieces.map(({ plan }) => traceCost(plan))),
      hessian: sum(
        this.pieces.map(({ plan }) => responseCost(plan, Math.min(plan.exponentStrings, m))),
      ),
    };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    this.last = { theta, accuracy, moments: await this.moments(theta, accuracy) };
    return this.system.evaluation(theta, this.last.moments);
  }

  hessian(theta: Vector, accuracy: number): Promise<Envelope> {
    this.band ??= new ClusterHessian(this.system, this.pieces);
    return this.band.at(this.system.weights(theta), accuracy, this.pool);
  }

  /** Of every string, observed ones too. One that the regions do not count exactly once is NaN. */
  async moments(theta: Vector, accuracy: number): Promise<Moments> {
    const { system, pieces } = this;
    const weights = system.weights(theta);
    const known = system.atInfiniteTemperature(weights);
    if (known) return known;
    const tasks: KernelTask[] = pieces.map((piece) => ({
      kind: 'moments',
      plan: piece.plan,
      weights: pieceWeights(piece, weights),
      // A string's value is a sum over about ten pieces.
      accuracy: accuracy / 10,
    }));
    const results = await this.pool.run(tasks, this.cost.evaluation);
    const moments = new Float64Array(system.strings.length + 1);
    const counted = new Int32Array(system.strings.length);
    pieces.forEach(({ copies }, p) => {
      for (const { strings, weight } of copies) {
        moments[0] += weight * results[p][0];
        for (let k = 0; k < strings.length; k++) {
          moments[strings[k] + 1] += weight * results[p][k + 1];
          counted[strings[k]] += weight;
        }
      }
    });
    for (let s = system.exponentStrings; s < counted.length; s++)
      if (counted[s] !== 1) moments[s + 1] = NaN;
    return moments;
  }
}
