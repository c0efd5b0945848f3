// Symmetries are found by testing each operator, so they hold whatever the coefficients are.
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { SiteAlgebra, type Tensor } from '../../../src-shared/model/site-algebra.ts';
import {
  type SpinOperator,
  stringKey,
  type TensorFactor,
  type TensorString,
} from '../../../src-shared/model/spin-operator.ts';
import type { Entry } from '../../../src-shared/physics/operator.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import {
  actionOf,
  digitsOf,
  type LocalOperator,
  localOperators,
  merged,
} from './local-operator.ts';

/** Transformations that commute with each other and with every operator of a model. */
export interface Symmetry {
  /** The operators change total Sz only by multiples of this. It is 0 where they conserve Sz. */
  szModulus: number;
  /** Whether turning every spin over, m → −m, changes nothing. */
  flip: boolean;
  /** A translation or reflection: the site that each site goes to, and how often it must be repeated to return. */
  permutation: { kind: 'translation' | 'reflection'; targets: number[]; order: number } | null;
}

export const NO_SYMMETRY: Symmetry = { szModulus: 1, flip: false, permutation: null };

/** Weights that agree to this share of the largest are equal. */
const EQUAL = 1e-12;

export function findSymmetry(
  operators: readonly SpinOperator[],
  spins: readonly number[],
): Symmetry {
  let szModulus = 0;
  for (const { sites, entries } of operators.flatMap((operator) =>
    localOperators(operator, spins),
  )) {
    const sizes = sites.map((site) => 2 * spins[site] + 1);
    for (const { row, column } of entries)
      szModulus = greatestCommonDivisor(
        szModulus,
        Math.abs(sum(digitsOf(row, sizes)) - sum(digitsOf(column, sizes))),
      );
    if (szModulus === 1) break;
  }
  const flip = operators.every((operator) => operator.every(keepsFlip));
  return { szModulus, flip, permutation: findPermutation(operators, spins) };
}

/** Time reversal turns every spin round, so T(k, q) takes the sign (−1)^k. */
export function keepsTimeReversal(operators: readonly SpinOperator[]): boolean {
  return operators.every((operator) =>
    operator.every((string) => isEven(string, ({ rank }) => rank)),
  );
}

/** A half turn about x reverses Sy and Sz, so T(k, q) takes the sign (−1)^(k − |q|), and one more if q < 0. */
function keepsFlip(string: TensorString): boolean {
  return isEven(string, ({ rank, component }) => rank - Math.abs(component) + +(component < 0));
}

/** The matrix of T(k, q) is imaginary where q < 0. */
export function isReal(string: TensorString): boolean {
  return isEven(string, ({ component }) => +(component < 0));
}

/** An operator's mean over a symmetry. It has the same value in any state of that symmetry, and fits into its blocks. */
export function symmetrised(
  operator: SpinOperator,
  { flip, permutation }: Symmetry,
  isStateReal: boolean,
): SpinOperator {
  let images = operator.filter(
    (string) => (!flip || keepsFlip(string)) && (!isStateReal || isReal(string)),
  );
  if (!permutation) return images;
  return firstSites(permutation.order).flatMap(() => {
    images = images.map(({ weight, factors }) => ({
      weight,
      factors: movedBy(permutation.targets, factors),
    }));
    return images.map(({ weight, factors }) => ({ weight: weight / permutation.order, factors }));
  });
}

function movedBy(targets: readonly number[], factors: readonly TensorFactor[]): TensorFactor[] {
  return factors
    .map((factor) => ({ ...factor, site: targets[factor.site] }))
    .sort((a, b) => a.site - b.site);
}

/** Whether the operators commute with the total spin, which is so if they commute with both its z and x parts. */
export function isIsotropic(operators: readonly SpinOperator[], spins: readonly number[]): boolean {
  const commutesWith = (name: string, { sites, entries }: LocalOperator): boolean => {
    const sizes = sites.map((site) => 2 * spins[site] + 1);
    const actions = sites.map((site, k) =>
      actionOf({ sites: [k], entries: SiteAlgebra.of(spins[site]).named(name) }, sizes),
    );
    const commutator: Entry[] = [];
    // Sx and Sz are real and symmetric, so the same action serves on either side.
    for (const { row, column, re, im } of entries)
      for (const act of actions) {
        act(row, (target, factor) =>
          commutator.push({ row: target, column, re: factor * re, im: factor * im }),
        );
        act(column, (target, factor) =>
          commutator.push({ row, column: target, re: -factor * re, im: -factor * im }),
        );
      }
    return merged(commutator).length === 0;
  };
  return operators.every((operator) =>
    localOperators(operator, spins).every(
      (local) => commutesWith('Sz', local) && commutesWith('Sx', local),
    ),
  );
}

export function symmetryNames({ szModulus, flip, permutation }: Symmetry): string[] {
  return [
    szModulus !== 1 && (szModulus === 0 ? 'total Sz' : `total Sz modulo ${szModulus}`),
    flip && 'spin flip',
    permutation?.kind,
  ].filter((name) => typeof name === 'string');
}

/** Whether the counts that `count` gives for a string's factors add up to an even number. */
function isEven({ factors }: TensorString, count: (factor: Tensor) => number): boolean {
  return sum(factors.map(count)) % 2 === 0;
}

/** The shortest translation along the sites' numbers that is a symmetry, or else a reflection of them. */
function findPermutation(
  operators: readonly SpinOperator[],
  spins: readonly number[],
): Symmetry['permutation'] {
  const count = spins.length;
  const sites = firstSites(count);
  const candidates = [
    ...sites
      .filter((step) => step > 0 && count % step === 0)
      .map((step) => ({
        kind: 'translation' as const,
        targets: sites.map((site) => (site + step) % count),
        order: count / step,
      })),
    ...sites
      .map((offset) => ({
        kind: 'reflection' as const,
        targets: sites.map((site) => (2 * count - 1 - site - offset) % count),
        order: 2,
      }))
      .filter(({ targets }) => targets.some((target, site) => target !== site)),
  ];
  const tables = operators.map((operator) => ({
    operator,
    weights: new Map(operator.map(({ factors, weight }) => [stringKey(factors), weight])),
    tolerance: EQUAL * maxAbs(operator.map(({ weight }) => weight)),
  }));
  const holds = (targets: readonly number[]): boolean =>
    targets.every((target, site) => spins[target] === spins[site]) &&
    tables.every(({ operator, weights, tolerance }) =>
      operator.every(
        ({ weight, factors }) =>
          Math.abs((weights.get(stringKey(movedBy(targets, factors))) ?? 0) - weight) <= tolerance,
      ),
    );
  return candidates.find(({ targets }) => holds(targets)) ?? null;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
