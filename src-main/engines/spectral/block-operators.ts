// A list of operators, each written as one sparse matrix in every sector of the symmetry that they share.
import { zeroMatrix, type Dense } from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import { MAX_BLOCK } from '../../../src-shared/model/limits.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import type { Operator } from '../../../src-shared/physics/operator.ts';
import { actionOf, localOperators, type LocalOperator } from './local-operator.ts';
import { sectorsOf, type Sector } from './sectors.ts';
import { blockTooLarge, checkStateCount } from './spec.ts';
import { findSymmetry, NO_SYMMETRY, symmetryNames, type Symmetry } from './symmetry.ts';

/** The entries of a square matrix. Entry k stands at `places[k]`, counting row by row. */
export interface SparseMatrix {
  places: Int32Array;
  re: Float64Array;
  im: Float64Array | null;
}

/** The operators within one sector. This is all that a thread needs to solve that sector. */
export interface BlockPlan {
  id: number;
  size: number;
  isComplex: boolean;
  matrices: SparseMatrix[];
}

export interface Block extends Sector {
  plan: BlockPlan;
}

/** Plans of the kernel count up from zero, so these count down. */
let lastPlanId = 0;

export class BlockOperators {
  readonly dimension: number;
  readonly symmetry: Symmetry;
  readonly areReal: boolean;
  readonly blocks: Block[];

  static ofSpins(
    operators: readonly SpinOperator[],
    spins: readonly number[],
    symmetry?: Symmetry,
  ): BlockOperators {
    checkStateCount(spins);
    return new BlockOperators(
      operators.map((operator) => localOperators(operator, spins)),
      spins.map((spin) => 2 * spin + 1),
      symmetry ?? findSymmetry(operators, spins),
    );
  }

  static ofMatrices(operators: readonly Operator[], dimension: number): BlockOperators {
    return new BlockOperators(
      operators.map((entries) => [{ sites: [0], entries }]),
      [dimension],
      NO_SYMMETRY,
    );
  }

  private constructor(
    operators: readonly LocalOperator[][],
    sizes: readonly number[],
    symmetry: Symmetry,
  ) {
    this.dimension = sizes.reduce((product, size) => product * size, 1);
    this.symmetry = symmetry;
    this.areReal = operators.flat().every(({ entries }) => entries.every(({ im }) => im === 0));
    const sectors = sectorsOf(sizes, symmetry, this.areReal);
    const largest = maxAbs(sectors.map(({ size }) => size));
    if (largest > MAX_BLOCK) throw blockTooLarge(largest, this.dimension, symmetryNames(symmetry));
    const actions = operators.map((locals) => locals.map((local) => actionOf(local, sizes)));
    this.blocks = sectors.map((sector) => {
      const matrices = projected(actions, sector, this.dimension);
      const isComplex = matrices.some(({ im }) => im);
      return { ...sector, plan: { id: --lastPlanId, size: sector.size, isComplex, matrices } };
    });
  }

  /** Rough seconds to find every level with its eigenvector. */
  get cost(): number {
    return sum(this.blocks.map(({ plan }) => blockCost(plan)));
  }

  get detail(): string {
    const largest = maxAbs(this.blocks.map(({ size }) => size));
    const used = symmetryNames(this.symmetry);
    const matrices = `diagonalising ${this.dimension} × ${this.dimension} matrices`;
    return used.length === 0
      ? matrices
      : `${matrices} in blocks of up to ${largest}, by ${used.join(', ')}`;
  }
}

export function blockCost({ size, isComplex }: BlockPlan): number {
  return 1e-5 + 4e-8 * size ** 2 + (isComplex ? 2e-9 : 1e-9) * size ** 3;
}

/** The sum of each weight times its operator, in one sector. */
export function blockMatrix(
  { size, isComplex, matrices }: BlockPlan,
  weights: ArrayLike<number>,
): Dense {
  const total = zeroMatrix(size, size, isComplex);
  matrices.forEach(({ places, re, im }, j) => {
    const weight = weights[j];
    for (let k = 0; weight && k < places.length; k++) {
      total.re[places[k]] += weight * re[k];
      if (total.im && im) total.im[places[k]] += weight * im[k];
    }
  });
  return total;
}

/** tr(A B) for a sparse Hermitian A and a dense Hermitian B. */
export function traceWith({ places, re, im }: SparseMatrix, dense: Dense): number {
  let total = 0;
  for (let k = 0; k < places.length; k++)
    total += re[k] * dense.re[places[k]] + (im && dense.im ? im[k] * dense.im[places[k]] : 0);
  return total;
}

/**
 * An operator commutes with the projector on to a sector. So its column c follows from its action on the
 * first product state of basis vector c alone, whose amplitude is real.
 */
function projected(
  operators: readonly ReturnType<typeof actionOf>[][],
  { size, basis }: Sector,
  dimension: number,
): SparseMatrix[] {
  const indexOf = new Int32Array(dimension).fill(-1);
  basis.states.forEach((state, k) => (indexOf[state] = k));
  const latest = new Int32Array(size);
  return operators.map((actions) => {
    const [places, re, im]: number[][] = [[], [], []];
    let [column, factor] = [0, 1];
    const add = (target: number, entryRe: number, entryIm: number): void => {
      const k = indexOf[target];
      if (k < 0) return;
      const row = basis.vectors[k];
      if (places[latest[row]] !== row * size + column) {
        latest[row] = places.push(row * size + column) - 1;
        re.push(0);
        im.push(0);
      }
      const amplitudeIm = basis.im ? basis.im[k] : 0;
      re[latest[row]] += factor * (basis.re[k] * entryRe + amplitudeIm * entryIm);
      im[latest[row]] += factor * (basis.re[k] * entryIm - amplitudeIm * entryRe);
    };
    basis.vectors.forEach((vector, k) => {
      if (vector === basis.vectors[k - 1]) return;
      [column, factor] = [vector, 1 / basis.re[k]];
      for (const act of actions) act(basis.states[k], add);
    });
    return {
      places: Int32Array.from(places),
      re: Float64Array.from(re),
      im: im.some(Boolean) ? Float64Array.from(im) : null,
    };
  });
}
