// One block of the thermal state exp(Σ θⱼ Oⱼ), reduced to a few numbers. No eigenvector leaves the thread.

import {
  type Dense,
  firstRows,
  overlap,
  scaleRows,
  type Sparse,
  transposed,
} from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, scale, sum, unitVector, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import {
  appliedTo,
  type Block,
  blockMatrix,
  type BlockPlan,
  traceWith,
} from './block-operators.ts';

export interface StateTask {
  kind: 'state';
  plan: BlockPlan;
  /** One for each of the plan's first operators. Any others are only observed. */
  theta: Vector;
  /** Covariances are wanted with so many of the first operators. They are of those same ones, or of the observed ones if there are any. */
  responses: number;
  /** States with less than this share of the highest population are left out. */
  negligible: number;
}

/** A block as if it were the whole system. */
export interface BlockState {
  /** The eigenvalues of the exponent, descending. */
  levels: Vector;
  /** Of every operator. */
  values: Vector;
  /** Kubo–Mori covariances, with one row of `responses` for each operator that they are of. */
  covariances: Vector;
}

export function blockStateIn(
  numbers: Vector,
  { size, matrices: { length } }: BlockPlan,
): BlockState {
  return {
    levels: numbers.subarray(0, size),
    values: numbers.subarray(size, size + length),
    covariances: numbers.subarray(size + length),
  };
}

export function runState(
  algebra: Algebra,
  { plan, theta, responses, negligible }: StateTask,
): Vector {
  const matrices = plan.matrices as Sparse[];
  const countIn = (levels: Vector): number =>
    levels.findLastIndex((level) => levels[0] - level <= -Math.log(negligible)) + 1;
  const { levels, vectors } = algebra.eigenpairs(
    blockMatrix(plan, theta),
    responses > 0 ? undefined : countIn,
  );
  mergeDegenerate([levels]);
  const weights = levels.map((level) => Math.exp(level - levels[0]));
  const populations = scale(1 / sum(weights), weights);
  const occupied = firstRows(vectors, Math.min(countIn(levels), vectors.rows));
  const density = algebra.multiply(scaleRows(occupied, populations), occupied, 'Aᵀ', 'Ā');
  const values = matrices.map((matrix) => traceWith(matrix, density));

  const observed = matrices.slice(theta.length);
  const numbers = new Float64Array(
    plan.size + values.length + responses * (observed.length || responses),
  );
  numbers.set(levels);
  numbers.set(values, plan.size);
  if (responses === 0) return numbers;

  // A pair of states counts only if one of them is occupied. Where the other is not, it stands for its mirror image too.
  const count = occupied.rows;
  const kets = transposed(occupied);
  const pairWeights = new Float64Array(plan.size * count);
  for (let m = 0, at = 0; m < plan.size; m++)
    for (let n = 0; n < count; n++)
      pairWeights[at++] =
        (m < count ? 1 : 2) * logarithmicMean(levels, populations, Math.min(m, n), Math.max(m, n));
  const centred = (j: number, factors: Vector): Dense => {
    const elements = algebra.multiply(
      vectors,
      appliedTo(algebra, plan, unitVector(matrices.length, j), kets),
      'Ā',
    );
    const { re, im } = elements;
    for (let n = 0; n < count; n++) re[n * (count + 1)] -= values[j];
    for (let at = 0; at < re.length; at++) re[at] *= factors[at];
    for (let at = 0; im && at < re.length; at++) im[at] *= factors[at];
    return elements;
  };

  const { covariances } = blockStateIn(numbers, plan);
  if (observed.length > 0)
    for (let j = 0; j < responses; j++) {
      const change = algebra.multiply(
        algebra.multiply(vectors, centred(j, pairWeights), 'Aᵀ'),
        occupied,
        'A',
        'Ā',
      );
      observed.forEach((matrix, o) => (covariances[o * responses + j] = traceWith(matrix, change)));
    }
  else {
    const roots = pairWeights.map(Math.sqrt);
    const scaled = firstSites(responses).map((j) => centred(j, roots));
    for (let i = 0; i < responses; i++)
      for (let j = 0; j <= i; j++)
        covariances[i * responses + j] = covariances[j * responses + i] = overlap(
          scaled[i],
          scaled[j],
        );
  }
  return numbers;
}

/** (pₘ − pₙ) / (ln pₘ − ln pₙ) for m ≤ n, which is pₘ where they are equal. */
export function logarithmicMean(levels: Vector, populations: Vector, m: number, n: number): number {
  const gap = levels[m] - levels[n];
  // The plain quotient is the quicker, but it cancels where the levels are close.
  return gap > 0.5
    ? (populations[m] - populations[n]) / gap
    : populations[m] * (gap > 0 ? -Math.expm1(-gap) / gap : 1);
}

/** Makes levels equal that only rounding has split, since at a large β that would pick out one of them. */
export function mergeDegenerate(byBlock: readonly Vector[]): void {
  const places = byBlock.flatMap((levels) =>
    Array.from(levels, (level, n) => ({ levels, n, level })),
  );
  places.sort((a, b) => b.level - a.level);
  const rounding = 6 * Number.EPSILON * Math.sqrt(places.length) * maxAbs(byBlock.map(maxAbs));
  let above = Infinity;
  for (const { levels, n, level } of places)
    above = levels[n] = above - level < rounding ? above : level;
}

/** The probability of each state of each block, where each block has so many copies. */
export function populationsOf(
  levels: readonly Vector[],
  blocks: readonly Block[],
): { logZ: number; populations: Vector[] } {
  const top = Math.max(...levels.map(([first]) => first));
  const weights = levels.map((own) => own.map((level) => Math.exp(level - top)));
  const total = sum(blocks.map(({ copies }, b) => copies.length * sum(weights[b])));
  return { logZ: top + Math.log(total), populations: weights.map((own) => scale(1 / total, own)) };
}
