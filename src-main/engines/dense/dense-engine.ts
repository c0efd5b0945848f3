import { setImmediate } from 'node:timers/promises';
import { Envelope } from '../../../src-shared/algebra/envelope.ts';
import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { MatrixData } from '../../../src-shared/contract/data.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Engine, Evaluation } from '../../../src-shared/solvers/engine.ts';
import { Embedding } from './hermitian.ts';
import type { Spectrum } from './hermitian.ts';
import { expectation, termOperator } from './operator.ts';
import type { Operator } from './operator.ts';

/** Plain diagonalisation: the engine for general operators, and the reference for the others. */
export class DenseEngine implements Engine {
  readonly fidelity = 'exact';
  readonly detail: string;
  readonly cost: Engine['cost'];
  private readonly operators: readonly Operator[];
  private readonly fixed: Operator;
  private readonly embedding: Embedding;

  constructor(dimension: number, operators: readonly Operator[], fixed: Operator) {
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

  /** `levels` are the exponent's, ascending. */
  state(theta: Vector): {
    logZ: number;
    matrix: MatrixData;
    levels: number[];
    probabilities: number[];
  } {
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

  /** The Bogoliubov–Kubo–Mori covariance: pairs of levels weigh by their logarithmic mean. */
  async hessian(theta: Vector): Promise<Envelope> {
    const { levels, basis, weights } = this.solve(theta);
    const roots = levels.flatMap((a, i) =>
      levels.slice(0, i + 1).map((b, k) => {
        const logMean = a > b ? (weights[i] * -Math.expm1(b - a)) / (a - b) : weights[i];
        return Math.sqrt((k < i ? 2 : 1) * logMean);
      }),
    );
    const inverse = basis.transpose();
    const scaled: Vector[] = [];
    for (const operator of this.operators) {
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
      if (levels.length > 64) await setImmediate();
    }
    return Envelope.full(scaled.length, (i, j) => dot(scaled[i], scaled[j]));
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
