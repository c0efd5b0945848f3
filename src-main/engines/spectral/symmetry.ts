// Symmetries are found by testing each operator, so they hold whatever the coefficients are.
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { SiteAlgebra, type Tensor } from '../../../src-shared/model/site-algebra.ts';
import { stringKey, type SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import type { Entry } from '../../../src-shared/physics/operator.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import {
  actionOf,
  digitsOf,
  localOperators,
  merged,
  type LocalOperator,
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
  // A half turn about x reverses Sy and Sz, so T(k, q) takes the sign (−1)^(k − |q|), and one more if q < 0.
  const flip = isEven(
    operators,
    ({ rank, component }) => rank - Math.abs(component) + +(component < 0),
  );
  return { szModulus, flip, permutation: findPermutation(operators, spins) };
}

/** Time reversal turns every spin round, so T(k, q) takes the sign (−1)^k. */
export function keepsTimeReversal(operators: readonly SpinOperator[]): boolean {
  return isEven(operators, ({ rank }) => rank);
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

/** Whether, in every string, the counts that `count` gives for its factors add up to an even number. */
function isEven(operators: readonly SpinOperator[], count: (factor: Tensor) => number): boolean {
  return operators.every((operator) =>
    operator.every(({ factors }) => sum(factors.map(count)) % 2 === 0),
  );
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
      operator.every(({ weight, factors }) => {
        const moved = factors
          .map((factor) => ({ ...factor, site: targets[factor.site] }))
          .sort((a, b) => a.site - b.site);
        return Math.abs((weights.get(stringKey(moved)) ?? 0) - weight) <= tolerance;
      }),
    );
  return candidates.find(({ targets }) => holds(targets)) ?? null;
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}
