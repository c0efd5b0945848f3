// A formula with its sums and powers written out: a sum of products of operators, each with a coefficient.
import { applyFunction, Expressions, type Expression, type FunctionName } from './expression.ts';
import { MAX_PRODUCTS } from './limits.ts';
import { FormulaError } from './model-error.ts';
import type { Span } from './syntax.ts';

export interface Product {
  weight: number;
  /** The part of the coefficient that depends on names. Null stands for 1. */
  coefficient: Expression | null;
  /** The operators in the order that they were written. An ordinary number has none. */
  operators: readonly { site: number; name: string }[];
  /** Where those operators stand in the formula, so that a message can name the term. */
  origin?: Span;
}

export type Polynomial = readonly Product[];

/** Writing out a model may take this many steps, which is a few tenths of a second. */
const MAX_STEPS = 20 * MAX_PRODUCTS;

/** A coefficient may be built from this many functions and products, one within the other. */
const MAX_COEFFICIENT_DEPTH = 500;

export function numberOf(weight: number): Polynomial {
  return [{ weight, coefficient: null, operators: [] }];
}

export function hasOperators(polynomial: Polynomial): boolean {
  return polynomial.some(({ operators }) => operators.length > 0);
}

/** The value of a polynomial that holds neither names nor operators, or else undefined. */
export function plainValue(polynomial: Polynomial): number | undefined {
  const isPlain = !hasOperators(polynomial) && polynomial.every(({ coefficient }) => !coefficient);
  return isPlain ? polynomial.reduce((total, { weight }) => total + weight, 0) : undefined;
}

export function scaled(factor: number, polynomial: Polynomial): Polynomial {
  return polynomial.map((product) => ({ ...product, weight: factor * product.weight }));
}

/** Does the arithmetic of one model's polynomials, and refuses it when it grows too large. */
export class Arithmetic {
  readonly expressions = new Expressions();
  /** The piece of the formula that is being worked on, which a refusal points to. */
  place: Span = { start: 0, end: 0 };
  private readonly depths = new Map<Expression, number>();
  private steps = 0;

  /** Counts work that is about to be done, and which will make so many products. */
  spend(steps: number, products = 0): void {
    if ((this.steps += steps) <= MAX_STEPS && products <= MAX_PRODUCTS) return;
    throw new FormulaError(
      this.place.start,
      `this is too long when it is written out: a model may hold ${MAX_PRODUCTS.toLocaleString('en')} products of operators, which is all pairs of 180 spins. Use fewer sites, shorter sums or lower powers`,
    );
  }

  name(name: string): Polynomial {
    return [{ weight: 1, coefficient: this.expressions.of({ kind: 'name', name }), operators: [] }];
  }

  multiply(first: Polynomial, second: Polynomial): Polynomial {
    // Multiplying out brackets of ordinary numbers would gain nothing, and could grow without limit.
    const isLarge = first.length > 1 && second.length > 1;
    const [left, right] = [first, second].map((side) => (isLarge ? this.compact(side) : side));
    this.spend(left.length * right.length, left.length * right.length);
    return left.flatMap((a) =>
      right.map((b): Product => {
        const joins = a.operators.length > 0 && b.operators.length > 0;
        if (joins) this.spend((a.operators.length + b.operators.length) / 4);
        return {
          weight: a.weight * b.weight,
          coefficient:
            a.coefficient && b.coefficient
              ? this.call(
                  '*',
                  [a.coefficient, b.coefficient].sort((x, y) => x.id - y.id),
                )
              : (a.coefficient ?? b.coefficient),
          operators: joins
            ? [...a.operators, ...b.operators]
            : a.operators.length > 0
              ? a.operators
              : b.operators,
          origin: joins ? this.place : (a.origin ?? b.origin),
        };
      }),
    );
  }

  /** A function of ordinary numbers. */
  apply(name: FunctionName, args: readonly Polynomial[]): Polynomial {
    const values = args.map(plainValue);
    if (values.every((value) => value !== undefined))
      return numberOf(applyFunction(name, values)[0]);
    // (c x)^y is written as c^y x^y, so that terms such as (R/r)^6 share one coefficient at every distance r.
    const [[base, ...rest], exponent] = [args[0], values[1]];
    if (
      name === '^' &&
      exponent !== undefined &&
      rest.length === 0 &&
      base.weight > 0 &&
      base.weight !== 1
    )
      return scaled(base.weight ** exponent, this.apply(name, [[{ ...base, weight: 1 }], args[1]]));
    const coefficient = this.call(
      name,
      args.map((arg) => this.expression(arg)),
    );
    return [{ weight: 1, coefficient, operators: [] }];
  }

  /** A polynomial with no operators, as one expression. */
  expression(polynomial: Polynomial): Expression {
    const [first] = polynomial;
    if (polynomial.length === 1 && first.weight === 1 && first.coefficient)
      return first.coefficient;
    const named = polynomial.filter(({ coefficient }) => coefficient);
    const args = named.map(({ coefficient }) => coefficient as Expression);
    const constant = plainValue(polynomial.filter(({ coefficient }) => !coefficient)) ?? 0;
    const weights = named.map(({ weight }) => weight);
    return this.checked(this.expressions.of({ kind: 'linear', constant, weights, args }), args);
  }

  /** A sum of ordinary numbers as a single product. */
  compact(polynomial: Polynomial): Polynomial {
    if (hasOperators(polynomial)) return polynomial;
    const value = plainValue(polynomial);
    if (value !== undefined) return numberOf(value);
    return [{ weight: 1, coefficient: this.expression(polynomial), operators: [] }];
  }

  private call(name: FunctionName, args: Expression[]): Expression {
    return this.checked(this.expressions.of({ kind: 'call', name, args }), args);
  }

  /** Expressions are evaluated by recursion, so their depth must be bounded. */
  private checked(expression: Expression, args: readonly Expression[]): Expression {
    this.spend(3 + args.length);
    const depth = 1 + args.reduce((most, arg) => Math.max(most, this.depths.get(arg) ?? 0), 0);
    if (depth > MAX_COEFFICIENT_DEPTH)
      throw new FormulaError(
        this.place.start,
        `a coefficient may have at most ${MAX_COEFFICIENT_DEPTH} factors; write a power instead`,
      );
    this.depths.set(expression, depth);
    return expression;
  }
}
