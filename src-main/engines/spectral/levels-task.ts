// Solves one block of a magnet, and reduces it to a few numbers for each level. Those serve every temperature.
import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import { dotRuns, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { blockCost, blockMatrix, type BlockPlan } from './block-operators.ts';

/** A Hamiltonian and a moment A, or small changes of them, as weights of a plan's operators. */
export interface Weights {
  hamiltonian: Vector;
  moment: Vector;
}

export interface LevelsTask extends Weights {
  kind: 'levels';
  plan: BlockPlan;
  changes: Weights[];
  /** Levels closer than this are treated as degenerate. It must be far below the lowest temperature. */
  closeGap: number;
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

export interface BlockLevels {
  energies: Vector;
  moments: Vector;
  changes: LevelChanges[];
}

/** Views the numbers that a task returns. */
export function blockLevelsOf(numbers: Vector, changes: number): BlockLevels {
  const size = numbers.length / (2 + 3 * changes);
  const row = (k: number): Vector => numbers.subarray(k * size, (k + 1) * size);
  return {
    energies: row(0),
    moments: row(1),
    changes: firstSites(changes).map((j) => ({
      energies: row(2 + 3 * j),
      far: row(3 + 3 * j),
      close: row(4 + 3 * j),
    })),
  };
}

/** Rough seconds. */
export function levelsCost({ plan, changes, moment }: LevelsTask): number {
  const products =
    changes.filter(({ hamiltonian }) => hamiltonian.some(Boolean)).length + +moment.some(Boolean);
  return blockCost(plan) * (products === 0 ? 0.3 : 1 + products / 4);
}

export function runLevels(
  algebra: Algebra,
  { plan, hamiltonian, moment, changes, closeGap }: LevelsTask,
): Float64Array {
  const { size } = plan;
  const numbers = new Float64Array(size * (2 + 3 * changes.length));
  const found = blockLevelsOf(numbers, changes.length);
  const hasMoment = moment.some(Boolean);
  const needsVectors =
    hasMoment ||
    changes.some((change) => change.hamiltonian.some(Boolean) || change.moment.some(Boolean));
  if (!needsVectors) {
    found.energies.set(algebra.eigenvalues(blockMatrix(plan, hamiltonian)));
    return numbers;
  }
  const { levels, vectors } = algebra.eigenpairs(blockMatrix(plan, hamiltonian));
  const rotated = (weights: Vector): Dense =>
    algebra.projected(blockMatrix(plan, weights), vectors);
  const diagonal = (weights: Vector): ArrayLike<number> =>
    weights.some(Boolean)
      ? rowOverlaps(algebra.multiply(vectors, blockMatrix(plan, weights), 'A', 'Aᵀ'), vectors)
      : [];
  const a = hasMoment ? rotated(moment) : null;
  found.energies.set(levels);
  for (let n = 0; a && n < size; n++) found.moments[n] = a.re[n * (size + 1)];

  changes.forEach((change, j) => {
    const { energies, far, close } = found.changes[j];
    far.set(diagonal(change.moment));
    if (!a || !change.hamiltonian.some(Boolean)) return energies.set(diagonal(change.hamiltonian));
    const v = rotated(change.hamiltonian);
    for (let n = 0; n < size; n++) {
      energies[n] = v.re[n * (size + 1)];
      for (let m = 0, at = n * size; m < size; m++, at++) {
        const product = a.re[at] * v.re[at] + (a.im && v.im ? a.im[at] * v.im[at] : 0);
        const gap = levels[n] - levels[m];
        if (Math.abs(gap) > closeGap) far[n] += (2 * product) / gap;
        else close[n] += product;
      }
    }
  });
  return numbers;
}

/** The real part of the inner product of each row of one matrix with the same row of another. */
function rowOverlaps(first: Dense, second: Dense): Vector {
  const { rows, columns } = first;
  const part = (x: Vector | null, y: Vector | null, at: number): number =>
    x && y ? dotRuns(x, at, y, at, columns) : 0;
  return Float64Array.from(
    { length: rows },
    (_, row) => part(first.re, second.re, row * columns) + part(first.im, second.im, row * columns),
  );
}
