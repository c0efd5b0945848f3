import { Envelope } from '../../src-main/numerics/algebra/envelope.ts';
import { dot, sum, type Vector } from '../../src-shared/algebra/vector.ts';
import { expectation, kronecker } from '../../src-shared/physics/operator.ts';
import { Embedding } from './embedding.ts';

const entry = (row, column, re, im = 0) => ({ row, column, re, im });

const PAULI_MATRICES = {
  I: [entry(0, 0, 1), entry(1, 1, 1)],
  X: [entry(0, 1, 1), entry(1, 0, 1)],
  Y: [entry(0, 1, 0, -1), entry(1, 0, 0, 1)],
  Z: [entry(0, 0, 1), entry(1, 1, -1)],
};

/** A term's matrix by Kronecker products, with qubit 0 as the leftmost factor. */
function termOperator(term, qubits) {
  return term.flatMap(({ weight, factors }) => {
    let product = [entry(0, 0, weight)];
    for (let qubit = 0; qubit < qubits; qubit++) {
      const letter = factors.find((factor) => factor.qubit === qubit)?.letter ?? 'I';
      product = kronecker(product, PAULI_MATRICES[letter], 2);
    }
    return product;
  });
}

/** A plain diagonalisation on ml-matrix, against which every engine is tested. */
export class PlainEngine {
  constructor({ qubits, terms, fixed }) {
    this.operators = terms.map((term) => termOperator(term, qubits));
    this.fixed = termOperator(fixed, qubits);
    this.embedding = new Embedding(2 ** qubits, [...this.operators, this.fixed]);
  }

  state(theta) {
    const { copies } = this.embedding;
    const { basis, levels, weights, logZ } = this.solve(theta);
    const chances = weights.map((weight) => copies * weight);
    const once = (all: number[]): number[] => all.filter((_, k) => k % copies === 0);
    const matrix = this.embedding.compose(basis, chances);
    return { logZ, matrix, levels: once(levels), probabilities: once(chances) };
  }

  async evaluate(theta) {
    const { logZ, matrix } = this.state(theta);
    return { logZ, values: Float64Array.from(this.operators, (own) => expectation(own, matrix)) };
  }

  async hessian(theta) {
    const rows = await this.kuboMoriVectors(theta, this.operators);
    return Envelope.full(rows.length, (i, j) => dot(rows[i], rows[j]));
  }

  async covariances(theta, observables) {
    const m = this.operators.length;
    const rows = await this.kuboMoriVectors(theta, [
      ...this.operators,
      ...this.matrices(observables),
    ]);
    return rows
      .slice(m)
      .map((row) => Float64Array.from(rows.slice(0, m), (other) => dot(row, other)));
  }

  async expect(theta, observables) {
    const { matrix } = this.state(theta);
    return {
      values: Float64Array.from(this.matrices(observables), (own) => expectation(own, matrix)),
    };
  }

  matrices(observables) {
    return observables.map((term) => termOperator(term, Math.log2(this.embedding.dimension)));
  }

  /** Their dot products are the covariances: pairs of levels weigh by their logarithmic mean. */
  async kuboMoriVectors(theta, operators) {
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
    }
    return scaled;
  }

  solve(theta) {
    const spectrum = this.embedding.diagonalise([...this.operators, this.fixed], [...theta, 1]);
    const top = spectrum.levels[spectrum.levels.length - 1];
    const shifted = spectrum.levels.map((level) => Math.exp(level - top));
    const total = sum(shifted);
    const logZ = top + Math.log(total / this.embedding.copies);
    return { ...spectrum, weights: shifted.map((weight) => weight / total), logZ };
  }
}
