// Solves one block of a magnet, and reduces it to a few numbers for each level. Those serve every temperature.

import {
  type Dense,
  firstRows,
  transposed,
  zeroMatrix,
} from '../../../src-shared/algebra/matrix.ts';
import { scale, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { appliedTo, blockMatrix, type BlockPlan } from './block-operators.ts';
import { blockCost, type BlockSize } from './block-sizes.ts';

/** A Hamiltonian and a moment A, or small changes of them, as weights of a plan's operators. */
export interface Weights {
  hamiltonian: Vector;
  moment: Vector;
}

export interface LevelsInput extends Weights {
  /** The first is the change for one tesla more, and the others are for each free parameter. */
  changes: Weights[];
  /** Levels closer than this are treated as degenerate. It must be far below the lowest temperature. */
  closeGap: number;
  /** Levels further than this above the block's lowest are left out. */
  window: number;
}

export interface LevelsTask extends LevelsInput {
  kind: 'levels';
  plan: BlockPlan;
}

/**
 * When H changes by V and A by δA, each energy changes by Vₙₙ, and the thermal mean of A changes by
 *
 *     Σ pₙ (farₙ − β closeₙ) + β ⟨A⟩ ⟨V⟩,
 *
 * where farₙ = δAₙₙ + 2 Σ Re(Aₙₘ Vₘₙ) / (Eₙ − Eₘ) over the distant levels m, and closeₙ = Σ Re(Aₙₘ Vₘₙ) over
 * the degenerate ones and n itself. This is the Kubo formula, sorted so that no sum depends on β.
 */
export interface LevelChanges {
  energies: Vector;
  far: Vector;
  close: Vector;
}

/** Lists that all lie in `numbers`, so that a thread can return them as one. */
export interface Levels {
  numbers: Vector;
  energies: Vector;
  /** How many states each level stands for. */
  weights: Vector;
  moments: Vector;
  changes: LevelChanges[];
}

export function levelsIn(numbers: Vector, changes: number): Levels {
  const count = numbers.length / (3 + 3 * changes);
  const row = (k: number): Vector => numbers.subarray(k * count, (k + 1) * count);
  return {
    numbers,
    energies: row(0),
    weights: row(1),
    moments: row(2),
    changes: firstSites(changes).map((j) => ({
      energies: row(3 + 3 * j),
      far: row(4 + 3 * j),
      close: row(5 + 3 * j),
    })),
  };
}

export function blankLevels(count: number, changes: number): Levels {
  return levelsIn(new Float64Array(count * (3 + 3 * changes)), changes);
}

/** The levels of several blocks as one list, with each block counted so many times. */
export function joinedLevels(parts: readonly Levels[], multiplicities: readonly number[]): Levels {
  if (parts.length === 1 && multiplicities[0] === 1) return parts[0];
  const total = sum(parts.map(({ energies }) => energies.length));
  const whole = blankLevels(total, parts[0].changes.length);
  let first = 0;
  parts.forEach(({ numbers, energies: { length } }, b) => {
    for (let row = 0; row * length < numbers.length; row++)
      whole.numbers.set(numbers.subarray(row * length, (row + 1) * length), row * total + first);
    for (const end = first + length; first < end; first++)
      whole.weights[first] *= multiplicities[b];
  });
  return whole;
}

/** Rough seconds. */
export function levelsCost(
  block: BlockSize,
  { changes, moment }: Pick<LevelsInput, 'changes' | 'moment'>,
): number {
  const responses = changes.filter(({ hamiltonian }) => hamiltonian.some(Boolean)).length;
  const share = moment.some(Boolean) ? (responses > 0 ? 1.7 : 1) : responses > 0 ? 1 : 0.35;
  return blockCost(block) * (share + 0.15 * responses);
}

export function solveLevels(
  algebra: Algebra,
  plan: BlockPlan,
  { hamiltonian, moment, changes, closeGap, window }: LevelsInput,
): Levels {
  const hasMoment = moment.some(Boolean);
  const responds = hasMoment && changes.some((change) => change.hamiltonian.some(Boolean));
  const needsVectors =
    hasMoment ||
    changes.some((change) => change.hamiltonian.some(Boolean) || change.moment.some(Boolean));
  // The eigenvalues of −H descend, which puts the lowest levels first.
  const negated = blockMatrix(plan, scale(-1, hamiltonian));
  const countIn = (levels: Vector): number =>
    levels.findLastIndex((level) => levels[0] - level <= window) + 1;
  const pairs = needsVectors ? algebra.eigenpairs(negated, responds ? undefined : countIn) : null;
  const energies = scale(-1, pairs?.levels ?? algebra.eigenvalues(negated));
  const found = blankLevels(countIn(scale(-1, energies)), changes.length);
  found.energies.set(energies.subarray(0, found.energies.length));
  found.weights.fill(1);
  if (!pairs) return found;

  const kets = transposed(firstRows(pairs.vectors, found.energies.length));
  const imageUnder = (weights: Vector): Dense | null =>
    weights.some(Boolean) ? appliedTo(algebra, plan, weights, kets) : null;
  const momentImage = imageUnder(moment);
  addOverlaps(found.moments, 1, kets, momentImage);
  const response =
    responds && momentImage
      ? responseOf(algebra, pairs.vectors, momentImage, energies, closeGap)
      : null;
  changes.forEach((change, j) => {
    const { energies: shifts, far, close } = found.changes[j];
    const image = imageUnder(change.hamiltonian);
    addOverlaps(shifts, 1, kets, image);
    addOverlaps(far, 1, kets, imageUnder(change.moment));
    if (!response) return;
    addOverlaps(far, 2, response.far, image);
    shifts.forEach((shift, n) => (close[n] = shift * found.moments[n]));
    addOverlaps(close, 1, response.close, image);
  });
  return found;
}

/**
 * Column n of `far` is Σ |m⟩ Aₘₙ / (Eₙ − Eₘ) over the distant levels, and that of `close` is Σ |m⟩ Aₘₙ over the
 * others of its own level. With these, no change V has to be turned into the basis of eigenvectors.
 */
function responseOf(
  algebra: Algebra,
  vectors: Dense,
  momentImage: Dense,
  energies: Vector,
  closeGap: number,
): { far: Dense; close: Dense | null } {
  const far = algebra.multiply(vectors, momentImage, 'Ā');
  const { rows, columns, re, im } = far;
  let close: Dense | null = null;
  for (let m = 0, at = 0; m < rows; m++)
    for (let n = 0; n < columns; n++, at++) {
      const gap = energies[n] - energies[m];
      const isFar = Math.abs(gap) > closeGap;
      if (!isFar && m !== n) {
        close ??= zeroMatrix(rows, columns, !!im);
        close.re[at] = re[at];
        if (close.im && im) close.im[at] = im[at];
      }
      const factor = isFar ? 1 / gap : 0;
      re[at] *= factor;
      if (im) im[at] *= factor;
    }
  return {
    far: algebra.multiply(vectors, far, 'Aᵀ'),
    close: close && algebra.multiply(vectors, close, 'Aᵀ'),
  };
}

/** Adds the real part of the inner product of each column of one matrix with the same column of another. */
function addOverlaps(to: Vector, factor: number, first: Dense | null, second: Dense | null): void {
  if (!first || !second) return;
  const add = (a: Vector, b: Vector): void => {
    for (let at = 0; at < a.length;)
      for (let n = 0; n < to.length; n++, at++) to[n] += factor * a[at] * b[at];
  };
  add(first.re, second.re);
  if (first.im && second.im) add(first.im, second.im);
}
