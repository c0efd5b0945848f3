// Operators on many spins in one canonical form, in which equal operators are written alike.
import { sum } from '../algebra/vector.ts';
import { quote } from '../input-error.ts';
import type { Term } from '../physics/pauli.ts';
import type { Expression } from './expression.ts';
import { MAX_COEFFICIENTS } from './limits.ts';
import { FormulaError } from './model-error.ts';
import { Arithmetic, type Polynomial, type Product } from './polynomial.ts';
import { SiteAlgebra, type Tensor } from './site-algebra.ts';
import type { Span } from './syntax.ts';

export const AXES_OF_SPACE = ['x', 'y', 'z'];

export interface TensorFactor extends Tensor {
  site: number;
}

/** A product of tensor operators on distinct sites, in ascending order. The identity has no factors. */
export interface TensorString {
  weight: number;
  factors: readonly TensorFactor[];
}

/** A Hermitian operator, as a sum of distinct strings with real weights. */
export type SpinOperator = readonly TensorString[];

/** An operator together with the formula that multiplies it. */
export interface SpinTerm {
  coefficient: Expression;
  operator: SpinOperator;
}

/** A sum this small beside its parts has cancelled. */
const CANCELLED = 1e-12;

interface Tally {
  factors: readonly TensorFactor[];
  re: number;
  im: number;
  /** The sum of the sizes of what was added up. */
  size: number;
  /** Where a product stands that gave an imaginary part. */
  origin?: Span;
}

export function stringKey(factors: readonly TensorFactor[]): string {
  return factors.map(({ site, rank, component }) => `${site}:${rank}:${component}`).join();
}

/**
 * Gathers the products that share a coefficient into one operator each. The whole must be Hermitian,
 * which is tested with the coefficients that `genericValue` gives at some generic point.
 */
export function collectTerms(
  polynomial: Polynomial,
  {
    spins,
    arithmetic,
    formula,
  }: { spins: readonly number[]; arithmetic: Arithmetic; formula: string },
  genericValue: (coefficient: Expression) => number,
): SpinTerm[] {
  const one = arithmetic.expressions.constant(1);
  const groups = new Map<Expression, Map<string, Tally>>();
  const whole = new Map<string, Tally>();
  for (const product of polynomial) {
    const coefficient = product.coefficient ?? one;
    const group = groups.get(coefficient) ?? new Map<string, Tally>();
    if (groups.set(coefficient, group).size > MAX_COEFFICIENTS)
      throw new FormulaError(
        0,
        `a model may have at most ${MAX_COEFFICIENTS.toLocaleString('en')} different coefficients; let more of its terms share one`,
      );
    arithmetic.place = product.origin ?? arithmetic.place;
    for (const string of stringsOf(product, spins, arithmetic)) {
      const key = stringKey(string.factors);
      addTo(group, key, string, 1);
      if (string.im !== 0) addTo(whole, key, string, genericValue(coefficient));
    }
  }
  const unpaired = [...whole.values()].find(
    ({ im, size }) => Math.abs(im) > 1e3 * CANCELLED * size,
  );
  if (unpaired) {
    const { start, end } = unpaired.origin ?? { start: 0, end: formula.length };
    throw new FormulaError(
      start,
      `the Hamiltonian is not Hermitian, because of the term ${quote(formula.slice(start, end))}; add its Hermitian conjugate with the same coefficient`,
    );
  }
  return [...groups]
    .map(([coefficient, group]) => ({
      coefficient,
      operator: [...group.values()]
        .filter(({ re, size }) => Math.abs(re) > CANCELLED * size)
        .map(({ re, factors }) => ({ weight: re, factors })),
    }))
    .filter(({ operator }) => operator.length > 0);
}

function addTo(
  tallies: Map<string, Tally>,
  key: string,
  string: Omit<Tally, 'size'>,
  factor: number,
): void {
  const tally = tallies.get(key) ?? { ...string, re: 0, im: 0, size: 0 };
  tally.re += factor * string.re;
  tally.im += factor * string.im;
  tally.size += Math.abs(factor) * Math.hypot(string.re, string.im);
  tallies.set(key, tally);
}

/** Multiplies the operators on each site together, and then the sites with each other. */
function stringsOf(
  { weight, operators, origin }: Product,
  spins: readonly number[],
  arithmetic: Arithmetic,
): Omit<Tally, 'size'>[] {
  let strings: Omit<Tally, 'size'>[] = [{ factors: [], re: weight, im: 0, origin }];
  for (const [site, onSite] of [...Map.groupBy(operators, (operator) => operator.site)].sort(
    ([a], [b]) => a - b,
  )) {
    const algebra = SiteAlgebra.of(spins[site]);
    const parts = algebra.product(
      onSite.map(({ name }) => name),
      (steps) => arithmetic.spend(steps),
    );
    const count = strings.length * parts.length;
    arithmetic.spend(count * (2 + (strings[0]?.factors.length ?? 0) / 8), count);
    strings = strings.flatMap(({ factors, re, im }) =>
      parts.map(({ rank, component, ...part }) => ({
        factors: rank === 0 ? factors : [...factors, { site, rank, component }],
        re: re * part.re - im * part.im,
        im: re * part.im + im * part.re,
        origin,
      })),
    );
  }
  return strings;
}

/** An operator on spins of 1/2, as a sum of Pauli strings. */
export function pauliTermOf(operator: SpinOperator): Term {
  return operator.map(({ weight, factors }) => ({
    weight,
    factors: factors.map(({ site, component }) => ({
      qubit: site,
      letter: (['Y', 'Z', 'X'] as const)[component + 1],
    })),
  }));
}

export function spinOperatorOf(term: Term): SpinOperator {
  return term.map(({ weight, factors }) => ({
    weight,
    factors: factors.map(({ qubit, letter }) => ({
      site: qubit,
      rank: 1,
      component: 'YZX'.indexOf(letter) - 1,
    })),
  }));
}

/** The root mean square of an operator's eigenvalues about their mean. */
export function spreadOf(operator: SpinOperator): number {
  return Math.sqrt(
    sum(operator.map(({ weight, factors }) => (factors.length > 0 ? weight ** 2 : 0))),
  );
}
