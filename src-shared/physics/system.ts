import type { Vector } from '../algebra/vector.ts';
import { formatString } from './pauli.ts';
import type { PauliString, Term } from './pauli.ts';

/** A term as weights on numbered strings. */
export interface Combination {
  strings: number[];
  weights: number[];
}

/** The exponent θ·H + fixed part, written over its distinct strings. */
export class PauliSystem {
  readonly qubits: number;
  readonly terms: readonly Term[];
  /** Already multiplied by −β. */
  readonly fixed: Term;
  /** None is the identity. */
  readonly strings: PauliString[] = [];
  readonly combinations: Combination[];
  readonly fixedWeights: Vector;
  /** Each term's multiple of the identity. */
  readonly offsets: Vector;
  private readonly fixedOffset: number;
  private readonly numbers = new Map<string, number>();

  constructor(qubits: number, terms: readonly Term[], fixed: Term = []) {
    this.qubits = qubits;
    this.terms = terms;
    this.fixed = fixed;
    const { numbers } = this;
    const combine = (term: Term): Combination => {
      const parts = term.filter(({ factors }) => factors.length > 0);
      const strings = parts.map(({ factors }) => {
        const key = formatString(factors);
        const number = numbers.get(key) ?? this.strings.push(factors) - 1;
        numbers.set(key, number);
        return number;
      });
      return { strings, weights: parts.map(({ weight }) => weight) };
    };
    this.combinations = terms.map(combine);
    const known = combine(fixed);
    this.fixedWeights = new Float64Array(this.strings.length);
    known.strings.forEach((s, k) => (this.fixedWeights[s] += known.weights[k]));
    this.offsets = Float64Array.from(terms, identityWeight);
    this.fixedOffset = identityWeight(fixed);
  }

  holds(factors: PauliString): boolean {
    return factors.length === 0 || this.numbers.has(formatString(factors));
  }

  /** The same system, with more terms after its own. */
  extended(terms: readonly Term[]): PauliSystem {
    return new PauliSystem(this.qubits, [...this.terms, ...terms], this.fixed);
  }

  /** Each string's weight in the exponent. */
  weights(theta: Vector): Vector {
    const total = this.fixedWeights.slice();
    for (let j = 0; j < theta.length; j++) {
      const { strings, weights } = this.combinations[j];
      for (let k = 0; k < strings.length; k++) total[strings[k]] += theta[j] * weights[k];
    }
    return total;
  }

  /** Σ weight · perString[string] for each term, the identity left out. */
  combine(perString: Vector): Vector {
    const sums = new Float64Array(this.combinations.length);
    for (let j = 0; j < sums.length; j++) {
      const { strings, weights } = this.combinations[j];
      for (let k = 0; k < strings.length; k++) sums[j] += weights[k] * perString[strings[k]];
    }
    return sums;
  }

  /** ln Z and the terms' values, from those of the exponent's traceless part and of the strings. */
  evaluation(theta: Vector, logZ: number, stringValues: Vector): { logZ: number; values: Vector } {
    const values = this.combine(stringValues);
    let shifted = logZ + this.fixedOffset;
    for (let j = 0; j < values.length; j++) {
      values[j] += this.offsets[j];
      shifted += theta[j] * this.offsets[j];
    }
    return { logZ: shifted, values };
  }

  /** The evaluation where every string's weight is zero. */
  atInfiniteTemperature(theta: Vector): { logZ: number; values: Vector } {
    return this.evaluation(theta, this.qubits * Math.LN2, new Float64Array(this.strings.length));
  }
}

function identityWeight(term: Term): number {
  return term.reduce((sum, { weight, factors }) => (factors.length > 0 ? sum : sum + weight), 0);
}
