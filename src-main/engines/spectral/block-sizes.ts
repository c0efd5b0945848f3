// How large a model's blocks would be. It is counted before anything is allocated.

import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { MAX_BLOCK, MAX_STATES } from '../../../src-shared/model/limits.ts';
import { stateCount } from '../../../src-shared/model/scope.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { findSymmetry, isIsotropic, isReal, type Symmetry, symmetryNames } from './symmetry.ts';

export interface BlockSize {
  size: number;
  isComplex: boolean;
}

export interface Splitting {
  byTotalSpin: boolean;
  symmetry: Symmetry;
  largest: number;
  /** Rough seconds to diagonalise every block. */
  cost: number;
}

/** Rough seconds to find every level with its eigenvector. */
export function blockCost({ size, isComplex }: BlockSize): number {
  return (
    1e-5 +
    (isComplex ? 8e-8 * size ** 2 + 1.1e-9 * size ** 3 : 6e-8 * size ** 2 + 2.5e-10 * size ** 3)
  );
}

/** The cheaper of the splitting by total spin, where that holds and is allowed, and the splitting of product states. */
export function bestSplitting(
  operators: readonly SpinOperator[],
  spins: readonly number[],
  allowsTotalSpin = true,
): Splitting {
  const symmetry = findSymmetry(operators, spins);
  const counts = statesBySz(spins);
  const splitting = (byTotalSpin: boolean, sizes: readonly BlockSize[]): Splitting => ({
    byTotalSpin,
    symmetry,
    largest: maxAbs(sizes.map(({ size }) => size)),
    cost: sum(sizes.map(blockCost)),
  });
  const product = splitting(
    false,
    productSizes(
      counts,
      symmetry,
      operators.every((operator) => operator.every(isReal)),
    ),
  );
  const arePairs = operators.every((operator) =>
    operator.every(({ factors }) => factors.length <= 2),
  );
  if (!allowsTotalSpin || !arePairs || symmetry.szModulus !== 0 || !isIsotropic(operators, spins))
    return product;
  // Each multiplet of spin S has one state with Sz = S, and none with more.
  const multiplets = counts
    .slice(0, Math.ceil(counts.length / 2))
    .map((count, k) => count - (counts[k - 1] ?? 0));
  const bySpin = splitting(
    true,
    multiplets.filter(Boolean).map((size) => ({ size, isComplex: false })),
  );
  return bySpin.cost <= product.cost ? bySpin : product;
}

/** The number of product states with each total Sz, from the highest down. */
function statesBySz(spins: readonly number[]): number[] {
  return spins.reduce(
    (counts, spin) =>
      firstSites(counts.length + 2 * spin).map((k) =>
        sum(counts.slice(Math.max(k - 2 * spin, 0), k + 1)),
      ),
    [1],
  );
}

/** A permutation and the flip are taken to share a sector's states evenly, which is nearly so. */
function productSizes(
  counts: readonly number[],
  { szModulus, flip, permutation }: Symmetry,
  areReal: boolean,
): BlockSize[] {
  const classOf = (k: number): number => (szModulus === 0 ? k : k % szModulus);
  const order = permutation?.order ?? 1;
  return [...Map.groupBy(counts.keys(), classOf)].flatMap(([label, members]) => {
    const mirror = flip ? classOf(counts.length - 1 - label) : Infinity;
    const parities = mirror < label ? 0 : mirror === label ? 2 : 1;
    const size = Math.ceil(sum(members.map((k) => counts[k])) / order / parities);
    return firstSites(areReal ? Math.floor(order / 2) + 1 : order).flatMap((momentum) =>
      Array<BlockSize>(parities).fill({
        size,
        isComplex: !areReal || (2 * momentum) % order !== 0,
      }),
    );
  });
}

/** Why a model is too large to diagonalise, with what would fit. Null if it is not. */
export function whyTooLarge(
  operators: readonly SpinOperator[],
  spins: readonly number[],
  allowsTotalSpin = true,
): string | null {
  const count = stateCount(spins);
  if (count > MAX_STATES) return tooManyStates(spins, 'spectral', MAX_STATES);
  if (count <= MAX_BLOCK) return null;
  const { largest, symmetry, byTotalSpin } = bestSplitting(operators, spins, allowsTotalSpin);
  if (largest <= MAX_BLOCK) return null;
  const names = byTotalSpin ? ['total spin'] : symmetryNames(symmetry);
  const split =
    names.length > 0
      ? `Split by ${names.join(', ')}, they`
      : 'They have no symmetry that splits them, and';
  return `the model has ${count.toLocaleString('en')} states. ${split} leave a block of ${largest.toLocaleString('en')}, and the spectral engine takes ${MAX_BLOCK.toLocaleString('en')}. Use fewer or smaller spins, or only terms that conserve total Sz`;
}

export function tooManyStates(spins: readonly number[], engine: string, most: number): string {
  const count = stateCount(spins);
  const fitting = spins.findIndex((_, site) => stateCount(spins.slice(0, site + 1)) > most);
  const size = count < 1e15 ? count.toLocaleString('en') : 'more than 10¹⁵';
  return `these ${spins.length} spins have ${size} states, and the ${engine} engine takes ${most.toLocaleString('en')}, which is the first ${fitting} of them. Fit a smaller cluster, and set formula_units to match`;
}
