import { addMatrix, scaleRows, stacked, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import type { Dense, Eigenpairs } from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, subtract } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import type { Algebra } from './algebra.ts';

const MAX_BLOCKS = 64;
const BLOCKS_BETWEEN_CHECKS = 6;
/** Relative to the largest level. */
const TOLERANCE = 1e-11;

/**
 * The largest levels of a large Hermitian matrix, by block Lanczos with full reorthogonalisation. A block as
 * wide as `count` finds degenerate levels too. `change` is how far they moved at the last check.
 */
export function leadingEigenpairs(
  algebra: Algebra,
  matrix: Dense,
  count: number,
): Eigenpairs & { change: number } {
  const random = new RandomState(0);
  const fresh = (): Dense => ({
    rows: count,
    columns: matrix.rows,
    re: Float64Array.from({ length: count * matrix.rows }, () => random.normal()),
    im: null,
  });
  let [basis, images] = [zeroMatrix(0, matrix.rows), zeroMatrix(0, matrix.rows)];
  let block = fresh();
  let earlier: Vector = new Float64Array(count);
  for (let blocks = 1; ; blocks++) {
    // A trace of noise keeps the block at full rank once the matrix has nothing new to give.
    block = addMatrix(block, 1e-14 * maxAbs(block.re), fresh());
    for (let pass = 0; pass < 3; pass++) {
      const inside = algebra.multiply(algebra.multiply(block, basis, 'A', 'A†'), basis);
      block = orthonormalRows(algebra, addMatrix(block, -1, inside));
    }
    basis = stacked(basis, block);
    block = algebra.multiply(block, matrix, 'A', 'Aᵀ');
    images = stacked(images, block);
    const isLast = blocks === MAX_BLOCKS || basis.rows + count > matrix.rows;
    if (blocks % BLOCKS_BETWEEN_CHECKS > 0 && !isLast) continue;
    const ritz = algebra.eigenpairs(algebra.multiply(basis, images, 'Ā', 'Aᵀ'), () => count);
    const levels = ritz.levels.slice(0, count);
    const change = maxAbs(subtract(levels, earlier));
    if (change <= TOLERANCE * levels[0] || isLast)
      return { levels, vectors: algebra.multiply(ritz.vectors, basis), change };
    earlier = levels;
  }
}

function orthonormalRows(algebra: Algebra, rows: Dense): Dense {
  const { levels, vectors } = algebra.eigenpairs(algebra.multiply(rows, rows, 'A', 'A†'));
  const factors = levels.map((level) => 1 / Math.sqrt(Math.max(level, 1e-15 * levels[0])));
  return algebra.multiply(scaleRows(vectors, factors), rows, 'Ā');
}
