// Blocks of total spin, for isotropic couplings of pairs. The sites are coupled one at a time, so a multiplet is a
// path K₀, K₁, … of the spins so far. Matrix elements follow from the Wigner–Eckart theorem, in the form of
// equations 7.1.6 to 7.1.8 of Edmonds, Angular Momentum in Quantum Mechanics.

import type { Sparse } from '../../../src-shared/algebra/matrix.ts';
import { sum } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { stateCount } from '../../../src-shared/model/scope.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { type BlockOperators, planOf, productBlocks, SparseBuilder } from './block-operators.ts';
import { bestSplitting, whyTooLarge } from './block-sizes.ts';
import { stridesOf } from './local-operator.ts';

/** The smallest blocks that the operators allow. They may be of total spin, which cannot be written out in product states. */
export function smallestBlocks(
  operators: readonly SpinOperator[],
  spins: readonly number[],
  allowsTotalSpin = true,
): BlockOperators {
  const refusal = whyTooLarge(operators, spins, allowsTotalSpin);
  if (refusal) throw new InputError(refusal);
  const { byTotalSpin, symmetry } = bestSplitting(operators, spins, allowsTotalSpin);
  return byTotalSpin
    ? totalSpinBlocks(operators, spins)
    : productBlocks(operators, spins, symmetry);
}

function totalSpinBlocks(
  operators: readonly SpinOperator[],
  spins: readonly number[],
): BlockOperators {
  const paths = spins.reduce<number[][]>(
    (shorter, spin) =>
      shorter.flatMap((path) => sumsOf(path.at(-1) ?? 0, spin).map((total) => [...path, total])),
    [[]],
  );
  const blocks = [...Map.groupBy(paths, (path) => path[path.length - 1])].map(
    ([spin, members]) => ({
      spin,
      copies: firstSites(2 * spin + 1).map((k) => ({
        sz: spin - k,
        isFlipped: false,
        isConjugate: false,
      })),
      plan: planOf(members.length, matricesIn(members, operators, spins)),
    }),
  );
  return { dimension: stateCount(spins), areReal: true, symmetries: ['total spin'], blocks };
}

function matricesIn(
  paths: readonly number[][],
  operators: readonly SpinOperator[],
  spins: readonly number[],
): Sparse[] {
  // A path's number has one digit for each step, so that a changed stretch of it is quickly looked up.
  const strides = stridesOf(spins.map((spin) => 2 * spin + 1));
  const digit = (site: number, before: number, after: number): number =>
    strides[site] * (after - before + spins[site]);
  const numberOf = (path: readonly number[]): number =>
    sum(path.map((total, site) => digit(site, path[site - 1] ?? 0, total)));
  const rowOf = new Map(paths.map((path, row) => [numberOf(path), row]));

  return operators.map((operator) => {
    const matrix = new SparseBuilder(paths.length);
    // An isotropic operator is a sum of scalar products T(k)·T(k), and the parts with q = 0 give their weights.
    const products = operator.filter(({ factors }) =>
      factors.every(({ component }) => component === 0),
    );
    paths.forEach((path, column) => {
      const ownNumber = numberOf(path);
      for (const { weight, factors } of products) {
        if (factors.length === 0) {
          matrix.add(column, column, weight, 0);
          continue;
        }
        const [{ site: first, rank }, { site: last }] = factors;
        /** `changed` is the new path's spin before this site, and `reduced` the first tensor's reduced element up to there. */
        const extend = (site: number, changed: number, reduced: number, number: number): void => {
          const [spin, before, total] = [spins[site], path[site - 1] ?? 0, path[site]];
          const numberWith = (next: number): number =>
            number + digit(site, changed, next) - digit(site, before, total);
          if (site === last) {
            const element =
              sign(before + spin + total) * sixJ(total, spin, changed, rank, before, spin);
            if (element !== 0)
              matrix.add(rowOf.get(numberWith(total)) as number, column, element * reduced, 0);
            return;
          }
          for (const next of sumsOf(changed, spin)) {
            const element =
              site === first
                ? sign(before + spin + next + rank) * sixJ(spin, next, before, total, spin, rank)
                : sign(changed + spin + total + rank) *
                  sixJ(changed, next, spin, total, before, rank);
            if (element !== 0)
              extend(
                site + 1,
                next,
                reduced * element * Math.sqrt((2 * total + 1) * (2 * next + 1)),
                numberWith(next),
              );
          }
        };
        // A tensor whose mean square is 1 has the reduced element √((2s + 1)(2k + 1)).
        const onSites = (2 * rank + 1) * Math.sqrt((2 * spins[first] + 1) * (2 * spins[last] + 1));
        extend(first, path[first - 1] ?? 0, weight * onSites, ownNumber);
      }
    });
    return matrix.finish();
  });
}

/** The spins that two spins can add up to. */
function sumsOf(a: number, b: number): number[] {
  return firstSites(2 * Math.min(a, b) + 1).map((k) => a + b - k);
}

function sign(exponent: number): number {
  return exponent % 2 === 0 ? 1 : -1;
}

const knownSymbols = new Map<number, number>();

/** Wigner's symbol {a b c; d e f}, by Racah's sum. That sum cancels, so it is done in whole numbers. */
function sixJ(a: number, b: number, c: number, d: number, e: number, f: number): number {
  const key = 2 * (a + 256 * (b + 256 * (c + 256 * (d + 256 * (e + 256 * f)))));
  const known = knownSymbols.get(key);
  if (known !== undefined) return known;

  const triads = [
    [a, b, c],
    [a, e, f],
    [d, b, f],
    [d, e, c],
  ];
  const sides = triads.flatMap(([x, y, z]) => [x + y - z, x - y + z, y + z - x]);
  let symbol = 0;
  if (sides.every((side) => side >= 0)) {
    const [lows, highs] = [triads.map(sum), [a + b + d + e, b + c + e + f, a + c + d + f]];
    let total = 0n;
    for (let t = Math.max(...lows); t <= Math.min(...highs); t++)
      total +=
        (BigInt(sign(t)) * factorials([t + 1])) /
        factorials([...lows.map((low) => t - low), ...highs.map((high) => high - t)]);
    const precision = 2n ** 200n;
    const square =
      (precision * total * total * factorials(sides)) / factorials(lows.map((low) => low + 1));
    symbol = (total < 0n ? -1 : 1) * Math.sqrt(Number(square) / Number(precision));
  }
  knownSymbols.set(key, symbol);
  return symbol;
}

/** The product of the factorials of these numbers. */
function factorials(numbers: readonly number[]): bigint {
  let product = 1n;
  for (const number of numbers) for (let k = 2; k <= number; k++) product *= BigInt(k);
  return product;
}
