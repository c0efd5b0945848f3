import { setImmediate } from 'node:timers/promises';
import { Envelope } from '../../numerics/algebra/envelope.ts';
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import {
  dotRuns,
  padded,
  sum,
  unitVector,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { EngineName } from '../../../src-shared/contract/experiment.ts';
import { spinOperatorOf } from '../../../src-shared/model/spin-operator.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { stateValue } from '../../data/statistics/state.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../numerics/evaluator.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import { Pool } from '../../numerics/pool.ts';
import {
  ErrorFreeEngine,
  type Engine,
  type Levels,
  type StateSpace,
  type WholeStateEngine,
} from '../engine.ts';
import { BlockOperators } from './block-operators.ts';
import { Spectrum } from './spectrum.ts';

/** Diagonalises the Hamiltonian. It takes any spins or general operators, at any temperature. */
export class SpectralEngine extends ErrorFreeEngine implements WholeStateEngine {
  readonly name: EngineName;
  readonly detail: string;
  readonly cost: Engine['cost'];
  readonly stateCost: number;
  private readonly pool: Pool;
  /** The terms, and after them the fixed part of the exponent. */
  private readonly operators: BlockOperators;
  private readonly hasFixedPart: boolean;
  private last: Spectrum | undefined;

  constructor(source: StateSpace, pool: Pool, name: EngineName) {
    super();
    this.name = name;
    this.pool = pool;
    this.hasFixedPart = source.fixed.length > 0;
    this.operators =
      source instanceof PauliSystem
        ? BlockOperators.ofSpins(
            [...source.terms, source.fixed].map(spinOperatorOf),
            Array<number>(source.qubits).fill(0.5),
          )
        : 'spins' in source
          ? BlockOperators.ofSpins([...source.terms, source.fixed], source.spins)
          : BlockOperators.ofMatrices([...source.terms, source.fixed], source.dimension);
    const { cost, detail, dimension } = this.operators;
    this.stateCost = cost + 2e-8 * dimension ** 2;
    // The costs decide when a solver takes a Hessian. Under its released name the engine keeps its released costs and steps.
    const evaluation = name === 'dense' ? 2 * eigenCost(dimension) : 2 * cost;
    this.cost = { evaluation, hessian: evaluation * (1 + source.terms.length / 4) };
    this.detail = name === 'dense' ? `diagonalising ${dimension} × ${dimension} matrices` : detail;
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const spectrum = this.spectrumAt(theta);
    return { logZ: spectrum.logZ, values: spectrum.values().slice(0, -1) };
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const spectrum = this.spectrumAt(theta);
    const rows = await this.forEachTerm(theta, (j) => spectrum.kuboMoriVector(j));
    return Envelope.full(rows.length, (i, j) => dotRuns(rows[i], 0, rows[j], 0, rows[i].length));
  }

  async covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    const columns = await this.forEachTerm(theta, (j) =>
      valuesIn(this.matrix(theta, unitVector(theta.length, j)), observables),
    );
    return observables.map((_, o) => Float64Array.from(columns, (column) => column[o]));
  }

  covariancesCost(observables: number): number {
    return this.cost.hessian + (this.cost.evaluation * observables) / 4;
  }

  levels(theta: Vector): Levels {
    const spectrum = this.spectrumAt(theta);
    const [levels, probabilities] = [spectrum.levels, spectrum.populations].map((byBlock) =>
      spectrum.ofEveryState(byBlock).sort((a, b) => a - b),
    );
    return { levels, probabilities };
  }

  matrix(theta: Vector, direction?: Vector): Dense {
    return this.spectrumAt(theta).matrix(direction && padded(direction, theta.length + 1));
  }

  diagonal(theta: Vector, direction?: Vector): Vector {
    return this.spectrumAt(theta).diagonal(direction && padded(direction, theta.length + 1));
  }

  protected async observe(theta: Vector, observables: readonly Term[]): Promise<Vector> {
    return valuesIn(this.matrix(theta), observables);
  }

  private spectrumAt(theta: Vector): Spectrum {
    const weights = padded(theta, theta.length + 1).with(-1, +this.hasFixedPart);
    return (this.last = this.last?.isAt(weights)
      ? this.last
      : new Spectrum(this.operators, this.pool.algebra, weights, this.last));
  }

  /** Large products are slow, and the process must stay able to answer its parent between them. */
  private async forEachTerm(theta: Vector, work: (term: number) => Vector): Promise<Vector[]> {
    const results: Vector[] = [];
    for (let j = 0; j < theta.length; j++) {
      results.push(work(j));
      if (this.operators.dimension <= 64) continue;
      this.pool.onProgress?.(results.length / theta.length);
      await setImmediate();
    }
    return results;
  }
}

/** tr(O A) for each observable O of qubits. */
function valuesIn({ rows: size, re, im }: Dense, observables: readonly Term[]): Vector {
  const rowsOf = (part: Vector): Vector[] =>
    firstSites(size).map((row) => part.subarray(row * size, (row + 1) * size));
  const matrix = { re: rowsOf(re), im: im ? rowsOf(im) : undefined };
  return Float64Array.from(observables, (term) =>
    sum(term.map(({ weight, factors }) => weight * stateValue(matrix, factors))),
  );
}
