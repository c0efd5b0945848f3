import { scaleRows, zeroMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import { dotRuns, maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';

/** Cholesky goes this far below the cutoff, in squared singular value, so that the last kept levels are right. */
const CHOLESKY_MARGIN = 0.02;

export interface Truncation {
  /** The least singular value that is kept, as a share of the norm. */
  cutoff: number;
  maxBond: number;
}

/**
 * The leading left singular vectors of a matrix, as rows, with the share of its squared norm that they leave.
 * Its Gram matrix has four times the rank that is kept, so pivoted Cholesky first shrinks that to L Lᵀ, and
 * only Lᵀ L is diagonalised.
 */
export function leadingSpace(
  algebra: Algebra,
  matrix: Dense,
  { cutoff, maxBond }: Truncation,
): { rows: Dense; squaredNorm: number; discarded: number } {
  const { rows: size, re: gram } = algebra.multiply(matrix, matrix, 'A', 'Aᵀ');
  const left = Float64Array.from({ length: size }, (_, i) => gram[i * (size + 1)]);
  const squaredNorm = sum(left);
  const least = cutoff ** 2 * squaredNorm;
  const maxRank = Math.min(size, Math.ceil(1.5 * maxBond));
  const lower = zeroMatrix(size, maxRank);
  const floor = Math.max(CHOLESKY_MARGIN * least, 4 * Number.EPSILON * maxAbs(left));
  const open = new Uint8Array(size).fill(1);
  let rank = 0;
  for (; rank < maxRank; rank++) {
    let pivot = 0;
    for (let i = 1; i < size; i++) if (left[i] > left[pivot]) pivot = i;
    if (!(left[pivot] > floor)) break;
    const root = Math.sqrt(left[pivot]);
    for (let i = 0; i < size; i++) {
      if (!open[i]) continue;
      const entry =
        (gram[pivot * size + i] - dotRuns(lower.re, i * maxRank, lower.re, pivot * maxRank, rank)) /
        root;
      lower.re[i * maxRank + rank] = entry;
      left[i] -= entry * entry;
    }
    [left[pivot], open[pivot]] = [0, 0];
  }
  const factor = zeroMatrix(size, rank);
  for (let i = 0; i < size; i++)
    factor.re.set(lower.re.subarray(i * maxRank, i * maxRank + rank), i * rank);
  const { levels, vectors } = algebra.eigenpairs(algebra.multiply(factor, factor, 'Aᵀ'), (all) =>
    Math.min(all.filter((level) => level > least).length, maxBond),
  );
  const rows = algebra.multiply(
    scaleRows(
      vectors,
      levels.map((level) => level ** -0.5),
    ),
    factor,
    'A',
    'Aᵀ',
  );
  return {
    rows,
    squaredNorm,
    discarded: Math.max(sum(left) + sum(levels.subarray(rows.rows)), 0) / squaredNorm,
  };
}
