import { setImmediate } from 'node:timers/promises';
import { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { matrixData, type Eigenpairs } from '../../../src-shared/algebra/matrix.ts';
import {
  dot,
  dotRuns,
  maxAbs,
  scale,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import {
  expectation,
  operatorSum,
  termOperator,
  type Operator,
} from '../../../src-shared/physics/operator.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../../src-shared/solvers/engine.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import { ErrorFreeEngine, type Engine, type WholeState } from '../engine.ts';
import { Pool } from '../../numerics/pool.ts';

/** Diagonalisation: the engine for general operators, and for any state too cold for a series. */
export class DenseEngine extends ErrorFreeEngine implements Engine {
  readonly name = 'dense';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly pool: Pool;
  private readonly dimension: number;
  private readonly operators: readonly Operator[];
  private readonly fixed: Operator;

  constructor(pool: Pool, dimension: number, operators: readonly Operator[], fixed: Operator) {
    super();
    this.pool = pool;
    this.dimension = dimension;
    this.operators = operators;
    this.fixed = fixed;
    this.detail = `diagonalising ${dimension} × ${dimension} matrices`;
    const evaluation = 2 * eigenCost(dimension);
    this.cost = { evaluation, hessian: evaluation * (1 + operators.length / 4) };
  }

  static of({ qubits, terms, fixed }: PauliSystem, pool: Pool): DenseEngine {
    return new DenseEngine(
      pool,
      2 ** qubits,
      terms.map((term) => termOperator(term, qubits)),
      termOperator(fixed, qubits),
    );
  }

  state(theta: Vector): WholeState & { logZ: number } {
    const { vectors, levels, weights, logZ } = this.solve(theta);
    const matrix = matrixData(this.pool.algebra.compose({ vectors, levels: weights }));
    return { logZ, matrix, levels: [...levels].reverse(), probabilities: [...weights].reverse() };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const { logZ, matrix } = this.state(theta);
    return { logZ, values: Float64Array.from(this.operators, (own) => expectation(own, matrix)) };
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const rows = await this.kuboMoriVectors(theta, this.operators);
    return Envelope.full(rows.length, (i, j) => dotRuns(rows[i], 0, rows[j], 0, rows[i].length));
  }

  async covariances(theta: Vector, observables: readonly Term[]): Promise<Vector[]> {
    const m = this.operators.length;
    const rows = await this.kuboMoriVectors(theta, [
      ...this.operators,
      ...this.matrices(observables),
    ]);
    return rows
      .slice(m)
      .map((row) => Float64Array.from(rows.slice(0, m), (other) => dot(row, other)));
  }

  covariancesCost(observables: number): number {
    return this.cost.hessian + (this.cost.evaluation * observables) / 4;
  }

  protected async observe(theta: Vector, observables: readonly Term[]): Promise<Vector> {
    const { matrix } = this.state(theta);
    return Float64Array.from(this.matrices(observables), (own) => expectation(own, matrix));
  }

  private matrices(observables: readonly Term[]): Operator[] {
    return observables.map((term) => termOperator(term, Math.log2(this.dimension)));
  }

  /** Their dot products are the covariances: pairs of levels weigh by their logarithmic mean. */
  private async kuboMoriVectors(theta: Vector, operators: readonly Operator[]): Promise<Vector[]> {
    const { dimension: size, pool } = this;
    const { levels, vectors, weights } = this.solve(theta);
    const roots = new Float64Array(size * size).map((_, at) => {
      const [i, k] = [Math.floor(at / size), at % size];
      const gap = Math.abs(levels[i] - levels[k]);
      const logMean = weights[Math.min(i, k)] * (gap > 0 ? -Math.expm1(-gap) / gap : 1);
      return Math.sqrt(logMean);
    });
    const scaled: Vector[] = [];
    for (const operator of operators) {
      const { re, im } = pool.algebra.projected(operatorSum(size, [operator]), vectors);
      const mean = sum(weights.map((weight, i) => weight * re[i * (size + 1)]));
      for (let i = 0; i < size; i++) re[i * (size + 1)] -= mean;
      // The real part is symmetric and the imaginary one is not, so their sum holds both.
      for (let at = 0; at < re.length; at++) re[at] = roots[at] * (re[at] + (im ? im[at] : 0));
      scaled.push(re);
      // Large products are slow, and the process must stay able to answer its parent.
      if (size <= 64) continue;
      pool.onProgress?.(scaled.length / operators.length);
      await setImmediate();
    }
    return scaled;
  }

  private solve(theta: Vector): Eigenpairs & { weights: Vector; logZ: number } {
    const { levels, vectors } = this.pool.algebra.eigenpairs(
      operatorSum(this.dimension, [...this.operators, this.fixed], [...theta, 1]),
    );
    // Levels that only rounding splits are made equal: at a large β it would pick one of them.
    const rounding = Number.EPSILON * 6 * Math.sqrt(levels.length) * maxAbs(levels);
    for (let k = 1; k < levels.length; k++)
      if (levels[k - 1] - levels[k] < rounding) levels[k] = levels[k - 1];
    const shifted = levels.map((level) => Math.exp(level - levels[0]));
    const total = sum(shifted);
    return {
      levels,
      vectors,
      weights: scale(1 / total, shifted),
      logZ: levels[0] + Math.log(total),
    };
  }
}
