// The operators on one spin S. Its states run from m = S down to −S, so a qubit's bit 0 is Z = +1.
import { type Dense, zeroMatrix } from '../algebra/matrix.ts';
import { addScaled, dot, scale, type Vector } from '../algebra/vector.ts';
import type { Operator } from '../physics/operator.ts';
import { firstSites } from '../physics/sites.ts';

/**
 * One of the Hermitian tensor operators T(k, q), with rank k from 0 to 2S and component q from −k to k.
 * They are the Stevens operators, scaled so that the mean of each one's square is 1, and any operator
 * on a site is a unique sum of them. T(0, 0) is the identity, and for a qubit T(1, 1), T(1, −1) and
 * T(1, 0) are X, Y and Z.
 */
export interface Tensor {
  rank: number;
  component: number;
}

/** A multiple of one tensor operator. */
export interface TensorPart extends Tensor {
  re: number;
  im: number;
}

export const SPIN_OPERATORS = ['Sx', 'Sy', 'Sz', 'Sp', 'Sm'];
export const QUBIT_OPERATORS = ['X', 'Y', 'Z', 'n'];

/** A part this small beside the largest is rounding. */
const ROUNDING = 1e-13;

export class SiteAlgebra {
  private static readonly bySpin = new Map<number, SiteAlgebra>();
  readonly spin: number;
  readonly size: number;
  /** `diagonals[q][k − q]` holds the entries of rank k on the q-th diagonal, with unit length. */
  private readonly diagonals: Vector[][];
  /** The length that each of those has when its polynomial in m starts with the coefficient 1. */
  private readonly lengths: number[][] = [];
  private readonly products = new Map<string, TensorPart[]>();

  static of(spin: number): SiteAlgebra {
    const algebra = this.bySpin.get(spin) ?? new SiteAlgebra(spin);
    this.bySpin.set(spin, algebra);
    return algebra;
  }

  private constructor(spin: number) {
    this.spin = spin;
    this.size = 2 * spin + 1;
    this.diagonals = Array.from({ length: this.size }, (_, q) => this.tensorDiagonals(q));
  }

  /** The product of the named operators, in this order, as a sum of tensor operators. `spend` is told of any new work. */
  product(names: readonly string[], spend?: (steps: number) => void): TensorPart[] {
    const key = names.join(' ');
    let parts = this.products.get(key);
    if (!parts) {
      spend?.(20 + this.size ** 2 * (this.size + names.length / 50));
      const identity = zeroMatrix(this.size, this.size, true);
      for (let a = 0; a < this.size; a++) identity.re[a * (this.size + 1)] = 1;
      parts = this.decomposed(
        names.reduce((left, name) => timesSparse(left, this.named(name)), identity),
      );
      this.products.set(key, parts);
    }
    return parts;
  }

  /** The entries of a tensor operator. */
  matrixOf({ rank, component }: Tensor): Operator {
    const q = Math.abs(component);
    const entries = scale(
      Math.sqrt(q === 0 ? this.size : this.size / 2),
      this.diagonals[q][rank - q],
    );
    return hermitian(entries, component);
  }

  /** The extended Stevens operator O(k, q) is this multiple of T(k, q). */
  stevensScale({ rank, component }: Tensor): number {
    const q = Math.abs(component);
    return (
      (leadingCoefficient(rank, q) * this.lengths[q][rank - q]) /
      Math.sqrt(q === 0 ? this.size : 2 * this.size)
    );
  }

  /** The entries of one of `SPIN_OPERATORS` or `QUBIT_OPERATORS`, or of an operator that `tensorName` names. */
  named(name: string): Operator {
    const [, rank, component] = /^T\((\d+),(-?\d+)\)$/.exec(name)?.map(Number) ?? [];
    if (rank !== undefined) return this.matrixOf({ rank, component });
    const raising = this.raising(1);
    const m = Float64Array.from({ length: this.size }, (_, a) => this.spin - a);
    const factor = name.length === 1 ? 2 : 1;
    const axis = name.slice(-1).toLowerCase();
    if (axis === 'x' || axis === 'y')
      return hermitian(scale(factor / 2, raising), axis === 'x' ? 1 : -1);
    if (axis === 'z') return hermitian(scale(factor, m), 0);
    if (name === 'n') return hermitian(Float64Array.of(0, 1), 0);
    return hermitian(raising, 1).filter(({ row, column }) => row < column === (name === 'Sp'));
  }

  /** The entries of S₊ to the power q, which lie on the q-th diagonal. */
  private raising(q: number): Vector {
    return Float64Array.from({ length: this.size - q }, (_, a) => {
      let entry = 1;
      for (let step = a + 1; step <= a + q; step++) entry *= Math.sqrt(step * (this.size - step));
      return entry;
    });
  }

  /** The operator of rank k is S₊^q times a polynomial of degree k − q in m, orthogonal to those before it. */
  private tensorDiagonals(q: number): Vector[] {
    const found: Vector[] = [];
    const lengths: number[] = (this.lengths[q] = []);
    for (let next = this.raising(q); found.length < this.size - q;) {
      // The second pass removes what rounding left behind in the first.
      for (const earlier of [...found, ...found])
        next = addScaled(next, -dot(next, earlier), earlier);
      const length = Math.sqrt(dot(next, next));
      lengths.push(length * (lengths.at(-1) ?? 1));
      found.push(scale(1 / length, next));
      next = found[found.length - 1].map((entry, a) => entry * (this.spin - a - q / 2));
    }
    return found;
  }

  /** The weight of T in a matrix A is tr(T A) / (2S + 1). */
  private decomposed({ re, im }: Dense): TensorPart[] {
    const { size } = this;
    const parts: TensorPart[] = [];
    for (let rank = 0; rank < size; rank++)
      for (let component = -rank; component <= rank; component++) {
        const part = { rank, component, re: 0, im: 0 };
        for (const entry of this.matrixOf(part)) {
          const at = entry.column * size + entry.row;
          part.re += (entry.re * re[at] - entry.im * (im?.[at] ?? 0)) / size;
          part.im += (entry.re * (im?.[at] ?? 0) + entry.im * re[at]) / size;
        }
        parts.push(part);
      }
    const least = ROUNDING * Math.max(...parts.map((part) => Math.hypot(part.re, part.im)));
    // A qubit's weights are simple fractions, and are printed as such.
    const cleaned = (weight: number): number =>
      Math.abs(weight) <= least ? 0 : size === 2 ? Number(weight.toPrecision(14)) : weight;
    return parts
      .map((part) => ({ ...part, re: cleaned(part.re), im: cleaned(part.im) }))
      .filter((part) => part.re !== 0 || part.im !== 0);
  }
}

export function tensorName({ rank, component }: Tensor): string {
  return `T(${rank},${component})`;
}

/**
 * O(k, q) stands for the q-th derivative of the Legendre polynomial of degree k, scaled to whole coefficients
 * with no common factor. This is the first of them: 3 for O(2,0), 35 for O(4,0) and 11 for O(6,3).
 */
function leadingCoefficient(k: number, q: number): number {
  const factorial = (n: number): bigint => (n < 2 ? 1n : BigInt(n) * factorial(n - 1));
  const divisor = (a: bigint, b: bigint): bigint => (b === 0n ? a : divisor(b, a % b));
  const coefficients = firstSites(Math.floor((k - q) / 2) + 1).map(
    (j) =>
      (factorial(k) * factorial(2 * k - 2 * j)) /
      (factorial(j) * factorial(k - j) * factorial(k - 2 * j - q)),
  );
  return Number(coefficients[0] / coefficients.reduce(divisor));
}

/** For a matrix A with these entries on its |q|-th diagonal: A if q = 0, A + Aᵀ if q > 0, and (A − Aᵀ)/i if q < 0. */
function hermitian(entries: Vector, q: number): Operator {
  return [...entries].flatMap((entry, row) => {
    const column = row + Math.abs(q);
    const [re, im] = q < 0 ? [0, -entry] : [entry, 0];
    const upper = { row, column, re, im };
    return q === 0 ? [upper] : [upper, { row: column, column: row, re, im: -im }];
  });
}

function timesSparse(left: Dense, right: Operator): Dense {
  const size = left.rows;
  const [re, im] = [new Float64Array(size * size), new Float64Array(size * size)];
  for (const entry of right)
    for (let row = 0; row < size; row++) {
      const [from, to] = [row * size + entry.row, row * size + entry.column];
      re[to] += left.re[from] * entry.re - (left.im?.[from] ?? 0) * entry.im;
      im[to] += left.re[from] * entry.im + (left.im?.[from] ?? 0) * entry.re;
    }
  return { ...left, re, im };
}
