import { dot, scale, sum, unitVector, type Vector } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import type { Evaluation } from '../../numerics/evaluator.ts';
import { Pool } from '../../numerics/pool.ts';
import { type Engine, ErrorFreeEngine } from '../engine.ts';
import { type BlockOperators, detailOf, productBlocks } from '../spectral/block-operators.ts';
import { joinedLevels } from '../spectral/levels-task.ts';
import { MAX_EXCITATION } from '../spectral/thermal-sums.ts';
import { lanczosCost, type LanczosTask, replicaLevels } from './lanczos-task.ts';

const VECTORS = 16;

/** The state of a magnet that is too large to diagonalise. It gives ln Z and the terms' values, and nothing else. */
export class LanczosEngine extends ErrorFreeEngine implements Engine {
  readonly name = 'lanczos';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly operators: BlockOperators;
  private readonly pool: Pool;

  constructor(
    { spins, terms }: { spins: readonly number[]; terms: readonly SpinOperator[] },
    pool: Pool,
  ) {
    super();
    this.operators = productBlocks(terms, spins);
    this.pool = pool;
    this.detail = detailOf(this.operators, 'Lanczos steps on');
    this.cost = {
      evaluation: sum(this.operators.blocks.map(({ plan }) => lanczosCost(plan, VECTORS))),
      hessian: Infinity,
    };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const { blocks } = this.operators;
    const moment = scale(0, theta);
    const changes = Array.from(theta, (_, j) => ({
      hamiltonian: unitVector(theta.length, j),
      moment,
    }));
    const tasks = blocks.map(({ plan }, seed): LanczosTask => ({
      ...{ kind: 'lanczos', plan, seed, vectors: VECTORS, lowestTemperature: 1 },
      ...{ hamiltonian: scale(-1, theta), moment, changes, closeGap: 0, window: MAX_EXCITATION },
    }));
    const levels = joinedLevels(
      (await this.pool.run(tasks, this.cost.evaluation)).map((numbers) =>
        replicaLevels(numbers, theta.length, null),
      ),
      blocks.map(({ copies }) => copies.length),
    );
    const ground = levels.energies.reduce((a, b) => Math.min(a, b));
    const weights = levels.weights.map(
      (weight, n) => weight * Math.exp(ground - levels.energies[n]),
    );
    return {
      logZ: Math.log(sum(weights)) - ground,
      values: theta.map((_, j) => dot(weights, levels.changes[j].energies) / sum(weights)),
    };
  }

  hessian = refuse;
  covariances = refuse;
  protected observe = refuse;

  covariancesCost(): number {
    return Infinity;
  }
}

function refuse(): never {
  throw new InputError(
    'this model is too large to diagonalise, and the lanczos engine gives only its curves',
  );
}
