import type { Vector } from '../algebra/vector.ts';
import { Layout } from './layout.ts';
import { formatString } from './pauli.ts';
import type { PauliString, Term } from './pauli.ts';

/** A term as weights on numbered strings. */
export interface Combination {
  strings: number[];
  weights: number[];
}

/** The exponent θ·H + fixed part, and any observables, written over their distinct strings. */
export class PauliSystem {
  readonly qubits: number;
  readonly terms: readonly Term[];
  /** Already multiplied by −β. */
  readonly fixed: Term;
  /** None is the identity. The exponent's come first. */
  readonly strings: PauliString[] = [];
  readonly exponentStrings: number;
  readonly combinations: Combination[];
  readonly observed: Combination[];
  /** Each term's multiple of the identity. */
  readonly offsets: Vector;
  private readonly observedOffsets: Vector;
  private readonly fixedWeights: Vector;
  private readonly fixedOffset: number;
  private readonly numbers = new Map<string, number>();
  private laidOut: Layout | undefined;

  constructor(
    qubits: number,
    terms: readonly Term[],
    fixed: Term = [],
    observables: readonly Term[] = [],
  ) {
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
    this.exponentStrings = this.strings.length;
    this.observed = observables.map(combine);
    this.fixedWeights = new Float64Array(this.exponentStrings);
    known.strings.forEach((s, k) => (this.fixedWeights[s] += known.weights[k]));
    this.offsets = Float64Array.from(terms, identityWeight);
    this.observedOffsets = Float64Array.from(observables, identityWeight);
    this.fixedOffset = identityWeight(fixed);
  }

  /** Of the exponent alone: observing never changes the geometry. */
  get layout(): Layout {
    return (this.laidOut ??= new Layout(this.qubits, this.strings.slice(0, this.exponentStrings)));
  }

  holds(factors: PauliString): boolean {
    return factors.length === 0 || this.numbers.has(formatString(factors));
  }

  /** The same system, with more terms after its own. */
  extended(terms: readonly Term[]): PauliSystem {
    return new PauliSystem(this.qubits, [...this.terms, ...terms], this.fixed);
  }

  observing(observables: readonly Term[]): PauliSystem {
    return observables.length === 0 && this.observed.length === 0
      ? this
      : new PauliSystem(this.qubits, this.terms, this.fixed, observables);
  }

  /** The weight of each of the exponent's strings. */
  weights(theta: Vector, total: Vector = this.fixedWeights.slice()): Vector {
    for (let j = 0; j < theta.length; j++) {
      const { strings, weights } = this.combinations[j];
      for (let k = 0; k < strings.length; k++) total[strings[k]] += theta[j] * weights[k];
    }
    return total;
  }

  /** How those weights change with θ. */
  weightChanges(shift: Vector): Vector {
    return this.weights(shift, new Float64Array(this.exponentStrings));
  }

  /** Σ weight · perString[string] for each term, or each of `sums`, the identity left out. */
  combine(perString: Vector, sums: readonly Combination[] = this.combinations): Vector {
    return combined(sums, perString);
  }

  observedValues(stringValues: Vector): Vector {
    return this.combine(stringValues, this.observed).map((own, o) => own + this.observedOffsets[o]);
  }

  /** ln Z and the terms' values, from ln Z of the exponent's traceless part and each string's value. */
  evaluation(theta: Vector, moments: Vector): { logZ: number; values: Vector } {
    const values = this.combine(moments.subarray(1));
    let logZ = moments[0] + this.fixedOffset;
    for (let j = 0; j < values.length; j++) {
      values[j] += this.offsets[j];
      logZ += theta[j] * this.offsets[j];
    }
    return { logZ, values };
  }

  /** The moments where every weight is zero, so that nothing need be computed; null elsewhere. */
  atInfiniteTemperature(weights: Vector): Vector | null {
    if (weights.some((weight) => weight !== 0)) return null;
    return new Float64Array(this.strings.length + 1).with(0, this.qubits * Math.LN2);
  }
}

function identityWeight(term: Term): number {
  return term.reduce((sum, { weight, factors }) => (factors.length > 0 ? sum : sum + weight), 0);
}

/** For each string, the terms that hold it. */
export type Owners = { term: number; weight: number }[][];

export function ownersOf({ strings, combinations }: PauliSystem): Owners {
  const owners: Owners = strings.map(() => []);
  combinations.forEach((own, term) =>
    own.strings.forEach((s, k) => owners[s].push({ term, weight: own.weights[k] })),
  );
  return owners;
}

export function combined(sums: readonly Combination[], perString: Vector): Vector {
  const totals = new Float64Array(sums.length);
  for (let j = 0; j < totals.length; j++) {
    const { strings, weights } = sums[j];
    for (let k = 0; k < strings.length; k++) totals[j] += weights[k] * perString[strings[k]];
  }
  return totals;
}

/** For each spin, the term that is a field on it alone, with its weight. */
export function fieldTerms({
  qubits,
  strings,
  combinations,
}: PauliSystem): ({ term: number; weight: number } | undefined)[] {
  const fields = new Array<{ term: number; weight: number } | undefined>(qubits).fill(undefined);
  combinations.forEach(({ strings: [s, ...others], weights: [weight] }, term) => {
    if (others.length === 0 && strings[s]?.length === 1)
      fields[strings[s][0].qubit] ??= { term, weight };
  });
  return fields;
}
