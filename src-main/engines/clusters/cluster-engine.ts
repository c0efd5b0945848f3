import type { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { responseCost, traceCost } from '../kernel/cost.ts';
import type { Pool } from '../kernel/pool.ts';
import type { Task } from '../kernel/tasks.ts';
import { ClusterHessian } from './cluster-hessian.ts';
import { cutPieces, pieceWeights } from './pieces.ts';
import type { Piece } from './pieces.ts';
import type { Region } from './regions.ts';

/** A weighted sum of exact results on small regions: the `windows` engine, and `auto`'s guides. */
export class ClusterEngine implements Engine {
  readonly detail: string;
  readonly fidelity: Engine['fidelity'];
  readonly cost: Engine['cost'];
  private readonly system: PauliSystem;
  private readonly pool: Pool;
  private readonly pieces: Piece[];
  private band: ClusterHessian | undefined;

  constructor(system: PauliSystem, pool: Pool, regions: readonly Region[]) {
    this.system = system;
    this.pool = pool;
    this.pieces = cutPieces(system, regions);
    const width = regions.reduce((most, { sites }) => Math.max(most, sites.length), 0);
    this.fidelity = width === system.qubits ? 'exact' : 'approximate';
    this.detail =
      width === system.qubits ? 'one window over every site' : `windows of up to ${width} sites`;
    const m = system.terms.length;
    this.cost = {
      evaluation: sum(this.pieces.map(({ plan }) => traceCost(plan))),
      hessian: sum(
        this.pieces.map(({ plan, strings }) => responseCost(plan, Math.min(strings.length, m))),
      ),
    };
  }

  async evaluate(theta: Vector, accuracy: number): Promise<Evaluation> {
    const { system, pieces } = this;
    const weights = system.weights(theta);
    if (weights.every((weight) => weight === 0)) return system.atInfiniteTemperature(theta);
    const tasks: Task[] = pieces.map((piece) => ({
      kind: 'moments',
      plan: piece.plan,
      weights: pieceWeights(piece, weights),
      // A string's value is a sum over about ten pieces.
      accuracy: accuracy / 10,
    }));
    const moments = await this.pool.run(tasks, this.cost.evaluation);
    const values = new Float64Array(weights.length);
    let logZ = 0;
    pieces.forEach(({ strings, weight }, p) => {
      logZ += weight * moments[p][0];
      for (let k = 0; k < strings.length; k++) values[strings[k]] += weight * moments[p][k + 1];
    });
    return system.evaluation(theta, logZ, values);
  }

  hessian(theta: Vector, accuracy: number): Promise<Envelope> {
    this.band ??= new ClusterHessian(this.system, this.pieces);
    return this.band.at(this.system.weights(theta), accuracy, this.pool);
  }
}
