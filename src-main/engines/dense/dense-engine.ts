import { setImmediate } from 'node:timers/promises';
import { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Evaluation } from '../../../src-shared/solvers/engine.ts';
import { Embedding } from '../../../src-shared/algebra/hermitian.ts';
import type { Spectrum } from '../../../src-shared/algebra/hermitian.ts';
import { expectation, termOperator } from '../../../src-shared/physics/operator.ts';
import type { Operator } from '../../../src-shared/physics/operator.ts';
import { ErrorFreeEngine } from '../engine.ts';
import type { Engine, WholeState } from '../engine.ts';

/** Plain diagonalisation: the engine for general operators, and the reference for the others. */
export class DenseEngine extends ErrorFreeEngine implements Engine {
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly operators: readonly Operator[];
  private readonly fixed: Operator;
  private readonly embedding: Embedding;
  /** Told how far a long Hessian has got. */
  onProgress: ((fraction: number) => void) | undefined;

  constructor(dimension: number, operators: readonly Operator[], fixed: Operator) {
    super();
    this.operators = operators;
    this.fixed = fixed;
    this.embedding = new Embedding(dimension, [...operators, fixed]);
    this.detail = `diagonalising ${dimension} × ${dimension} matrices`;
    const evaluation = 1e-4 + 1.5e-8 * (this.embedding.copies * dimension) ** 3;
    this.cost = { evaluation, hessian: evaluation * (1 + operators.length / 4) };
  }

  static of({ qubits, terms, fixed }: PauliSystem): DenseEngine {
    const operators = terms.map((term) => termOperator(term, qubits));
    return new DenseEngine(2 ** qubits, operators, termOperator(fixed, qubits));
  }

  state(theta: Vector): WholeState & { logZ: number } {
    const { copies } = this.embedding;
    const { basis, levels, weights, logZ } = this.solve(theta);
    const chances = weights.map((weight) => copies * weight);
    const once = (all: number[]): number[] => all.filter((_, k) => k % copies === 0);
    const matrix = this.embedding.compose(basis, chances);
    return { logZ, matrix, levels: once(levels), probabilities: once(chances) };
  }

  async evaluate(theta: Vector): Promise<Evaluation> {
    const { logZ, matrix } = this.state(theta);
    return { logZ, values: Float64Array.from(this.operators, (own) => expectation(own, matrix)) };
  }

  async hessian(theta: Vector): Promise<Envelope> {
    const rows = await this.kuboMoriVectors(theta, this.operators);
    return Envelope.full(rows.length, (i, j) => dot(rows[i], rows[j]));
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
    return observables.map((term) => termOperator(term, Math.log2(this.embedding.dimension)));
  }

  /** Their dot products are the covariances: pairs of levels weigh by their logarithmic mean. */
  private async kuboMoriVectors(theta: Vector, operators: readonly Operator[]): Promise<Vector[]> {
    const { levels, basis, weights } = this.solve(theta);
    const roots = levels.flatMap((a, i) =>
      levels.slice(0, i + 1).map((b, k) => {
        const logMean = a > b ? (weights[i] * -Math.expm1(b - a)) / (a - b) : weights[i];
        return Math.sqrt((k < i ? 2 : 1) * logMean);
      }),
    );
    const inverse = basis.transpose();
    const scaled: Vector[] = [];
    for (const operator of operators) {
      const rotated = inverse.mmul(this.embedding.sum([operator], [1])).mmul(basis);
      const mean = sum(weights.map((weight, i) => weight * rotated.get(i, i)));
      const lower = new Float64Array(roots.length);
      for (let i = 0, at = 0; i < levels.length; i++) {
        for (let k = 0; k <= i; k++, at++) {
          lower[at] = roots[at] * (rotated.get(i, k) - (k === i ? mean : 0));
        }
      }
      scaled.push(lower);
      // Large products are slow, and the process must stay able to answer its parent.
      if (levels.length <= 64) continue;
      this.onProgress?.(scaled.length / operators.length);
      await setImmediate();
    }
    return scaled;
  }

  private solve(theta: Vector): Spectrum & { weights: number[]; logZ: number } {
    const spectrum = this.embedding.diagonalise([...this.operators, this.fixed], [...theta, 1]);
    const top = spectrum.levels[spectrum.levels.length - 1];
    const shifted = spectrum.levels.map((level) => Math.exp(level - top));
    const total = sum(shifted);
    const logZ = top + Math.log(total / this.embedding.copies);
    return { ...spectrum, weights: shifted.map((weight) => weight / total), logZ };
  }
}
