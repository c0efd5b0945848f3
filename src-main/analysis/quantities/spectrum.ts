import { addMatrix, firstRows, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import type { Dense, Eigenpairs } from '../../../src-shared/algebra/matrix.ts';
import { addScaled, scale, subtract } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';
import type { Algebra } from '../../numerics/algebra/algebra.ts';
import { leadingEigenpairs } from '../../numerics/algebra/leading-eigenpairs.ts';

/** The largest levels that are given. */
export const LEVELS = 16;
/** Past this, only those levels are sought where nothing else needs them all. */
const MAX_FULL_SIZE = 1024;
const DRAW_PAIRS = 24;

/** The leading levels of a state. */
export class LeadingLevels {
  readonly levels: Vector;
  /** Of the levels, as computed. */
  readonly precision: number;
  private readonly algebra: Algebra;
  private readonly vectors: Dense;

  constructor(algebra: Algebra, state: Dense, known?: Eigenpairs) {
    const found: Eigenpairs & { change?: number } =
      known ??
      (state.rows > MAX_FULL_SIZE
        ? leadingEigenpairs(algebra, state, LEVELS)
        : algebra.eigenpairs(state));
    this.algebra = algebra;
    this.levels = found.levels.slice(0, LEVELS).map((level) => Math.max(level, 0));
    this.vectors = firstRows(found.vectors, this.levels.length);
    this.precision = found.change ?? 0;
  }

  static cost(size: number): number {
    return size > MAX_FULL_SIZE ? eigenCost(MAX_FULL_SIZE) + 1e-6 * size ** 2 : eigenCost(size);
  }

  /** A change of the state among these levels: each level's own, and then the whole block. */
  change(delta: Dense | undefined): number[] {
    const { length } = this.levels;
    const { re, im } = delta
      ? this.algebra.projected(delta, this.vectors)
      : zeroMatrix(length, length);
    return [...this.levels.map((_, k) => re[k * (length + 1)]), ...re, ...(im ?? scale(0, re))];
  }

  /**
   * Noise pushes close levels apart, which first order misses. This is twice the mean push of one more
   * draw of it, since the levels have been pushed once already.
   */
  repulsion(draw: (k: number) => Vector): Vector {
    const { length } = this.levels;
    const centre = zeroMatrix(length, length);
    this.levels.forEach((level, k) => (centre.re[k * (length + 1)] = level));
    let total: Vector = new Float64Array(length);
    for (let k = 0; k < DRAW_PAIRS; k++) {
      const block = draw(k).subarray(length);
      const delta = {
        ...centre,
        re: block.subarray(0, length ** 2),
        im: block.subarray(length ** 2),
      };
      for (const sign of [1, -1])
        total = addScaled(
          total,
          1 / DRAW_PAIRS,
          subtract(this.algebra.eigenvalues(addMatrix(centre, sign, delta)), this.levels),
        );
    }
    return total;
  }
}
