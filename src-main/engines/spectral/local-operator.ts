// Operators on the product states of many spins. A state's number has one digit, S − m, for each site,
// and site 0 has the highest digit.
import { dot } from '../../../src-shared/algebra/vector.ts';
import { MAX_STATES } from '../../../src-shared/model/limits.ts';
import { SiteAlgebra } from '../../../src-shared/model/site-algebra.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import { kronecker, type Entry, type Operator } from '../../../src-shared/physics/operator.ts';

/** A matrix that acts on a few sites, and as the identity on all others. */
export interface LocalOperator {
  sites: readonly number[];
  /** Rows and columns are numbered by the digits of those sites alone. Each place has one entry. */
  entries: Operator;
}

/** A sum this small beside the largest entry has cancelled. */
const CANCELLED = 1e-13;

/** How much a state's number grows when each site's digit grows by one. */
export function stridesOf(sizes: readonly number[]): number[] {
  const strides = sizes.map(() => 1);
  for (let site = sizes.length - 2; site >= 0; site--)
    strides[site] = strides[site + 1] * sizes[site + 1];
  return strides;
}

export function digitsOf(state: number, sizes: readonly number[]): number[] {
  return stridesOf(sizes).map((stride, site) => Math.floor(state / stride) % sizes[site]);
}

/** One local operator for each set of sites that any string acts on. */
export function localOperators(operator: SpinOperator, spins: readonly number[]): LocalOperator[] {
  const bySupport = Map.groupBy(operator, ({ factors }) => factors.map(({ site }) => site).join());
  return [...bySupport.values()].map((strings) => ({
    sites: strings[0].factors.map(({ site }) => site),
    entries: merged(
      strings.flatMap(({ weight, factors }) =>
        factors.reduce<Operator>(
          (product, factor) => {
            const algebra = SiteAlgebra.of(spins[factor.site]);
            return kronecker(product, algebra.matrixOf(factor), algebra.size);
          },
          [{ row: 0, column: 0, re: weight, im: 0 }],
        ),
      ),
    ),
  }));
}

/** Adds up the entries at each place, and leaves out those that cancel. */
export function merged(entries: Operator): Operator {
  const places = new Map<number, Entry>();
  let largest = 0;
  for (const entry of entries) {
    const place = entry.row * MAX_STATES + entry.column;
    const known = places.get(place);
    places.set(
      place,
      known ? { ...known, re: known.re + entry.re, im: known.im + entry.im } : entry,
    );
    largest = Math.max(largest, Math.abs(entry.re), Math.abs(entry.im));
  }
  const cleaned = (part: number): number => (Math.abs(part) > CANCELLED * largest ? part : 0);
  return [...places.values()]
    .map((entry) => ({ ...entry, re: cleaned(entry.re), im: cleaned(entry.im) }))
    .filter(({ re, im }) => re !== 0 || im !== 0);
}

/** Returns a function that calls `use` with each state that the operator takes a given state to. */
export function actionOf(
  { sites, entries }: LocalOperator,
  sizes: readonly number[],
): (state: number, use: (target: number, re: number, im: number) => void) => void {
  const allStrides = stridesOf(sizes);
  const [localSizes, strides] = [sizes, allStrides].map((list) => sites.map((site) => list[site]));
  const stateOf = (local: number): number => dot(digitsOf(local, localSizes), strides);
  const columns: { shift: number; re: number; im: number }[][] = [];
  for (const { row, column, re, im } of entries)
    (columns[column] ??= []).push({ shift: stateOf(row) - stateOf(column), re, im });
  return (state, use) => {
    let column = 0;
    for (let k = 0; k < strides.length; k++)
      column = column * localSizes[k] + (((state / strides[k]) | 0) % localSizes[k]);
    const steps = columns[column];
    if (steps) for (const { shift, re, im } of steps) use(state + shift, re, im);
  };
}
