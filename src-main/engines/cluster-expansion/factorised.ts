import { addScaled } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Layout } from '../../../src-shared/physics/layout.ts';
import { formatString } from '../../../src-shared/physics/pauli.ts';
import type { PauliString, Term } from '../../../src-shared/physics/pauli.ts';

/** Strands are independent, so a string's value is the product of its parts' on each of them. */
export class Factorised {
  /** The distinct parts. */
  readonly strings: PauliString[] = [];
  private readonly sums: { weight: number; parts: number[] }[][];

  constructor({ strandOf }: Layout, observables: readonly Term[]) {
    const numbers = new Map<string, number>();
    const numbered = (part: PauliString): number => {
      const key = formatString(part);
      if (!numbers.has(key)) numbers.set(key, this.strings.push(part) - 1);
      return numbers.get(key) as number;
    };
    this.sums = observables.map((term) =>
      term.map(({ weight, factors }) => ({
        weight,
        parts: [...Map.groupBy(factors, ({ qubit }) => strandOf[qubit]).values()].map(numbered),
      })),
    );
  }

  values(values: Vector): Vector {
    return Float64Array.from(this.sums, (sum) =>
      sum.reduce((total, { weight, parts }) => total + weight * product(parts, values), 0),
    );
  }

  /** Bounds, from bounds on the parts. */
  errors(values: Vector, errors: Vector): Vector {
    const largest = values.map((value, s) => Math.min(Math.abs(value) + errors[s], 1));
    return Float64Array.from(this.sums, (sum) => {
      let total = 0;
      for (const { weight, parts } of sum)
        for (const s of parts) total += Math.abs(weight) * errors[s] * product(parts, largest, s);
      return Number.isNaN(total) ? Infinity : total;
    });
  }

  /** By the product rule. `values` are read only where a string has several parts. */
  slopes(values: Vector, slopes: readonly Vector[], terms: number): Vector[] {
    return this.sums.map((sum) => {
      let total: Vector = new Float64Array(terms);
      for (const { weight, parts } of sum)
        for (const s of parts)
          total = addScaled(total, weight * product(parts, values, s), slopes[s]);
      return total;
    });
  }

  get hasProducts(): boolean {
    return this.sums.some((sum) => sum.some(({ parts }) => parts.length > 1));
  }
}

function product(parts: readonly number[], values: Vector, without = -1): number {
  return parts.reduce((total, s) => (s === without ? total : total * values[s]), 1);
}
