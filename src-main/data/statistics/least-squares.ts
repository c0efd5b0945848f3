import { dot } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';

/** A column counts as new if this share of its squared length lies outside the earlier ones. */
const RANK_TOLERANCE = 1e-10;

export interface LeastSquares {
  /** By unknown, over the rows: the unknown is Σ gain · weight · observation. */
  gains: Vector[];
  /** Whether the design fixes the unknown, whatever the others are. */
  determined: boolean[];
  rank: number;
}

/**
 * Weighted least squares by Gauss–Jordan sweeps of the normal matrix, the largest pivot first.
 * Where the design is short of rank, the columns that are left over get no gain.
 */
export function leastSquares(design: readonly Vector[], weights?: Vector): LeastSquares {
  const columns = Array.from(design[0], (_, j) => Float64Array.from(design, (row) => row[j]));
  const matrix = columns.map((column) => {
    const weighted = weights ? column.map((entry, row) => entry * weights[row]) : column;
    return Float64Array.from(columns, (other) => dot(weighted, other));
  });
  const cutoff = RANK_TOLERANCE * Math.max(...matrix.map((row, j) => row[j]));
  const left = new Set(columns.keys());
  while (left.size > 0) {
    const pivot = [...left].reduce((a, b) => (matrix[b][b] > matrix[a][a] ? b : a));
    if (matrix[pivot][pivot] <= cutoff) break;
    sweep(matrix, pivot);
    left.delete(pivot);
  }
  // A swept row now holds the inverse, and in the other columns how they are made of the swept ones.
  const determined = matrix.map(
    (row, j) => !left.has(j) && [...left].every((other) => Math.abs(row[other]) < 1e-7),
  );
  const gains = matrix.map((row, j) => {
    const inverse = row.map((entry, k) => (left.has(j) || left.has(k) ? 0 : entry));
    return Float64Array.from(design, (observed) => dot(inverse, observed));
  });
  return { gains, determined, rank: columns.length - left.size };
}

function sweep(matrix: Vector[], pivot: number): void {
  const own = matrix[pivot];
  const scale = 1 / own[pivot];
  own[pivot] = 1;
  for (let k = 0; k < own.length; k++) own[k] *= scale;
  for (const row of matrix) {
    const factor = row[pivot];
    if (row === own || factor === 0) continue;
    row[pivot] = 0;
    for (let k = 0; k < own.length; k++) row[k] -= factor * own[k];
  }
}
