// A list of operators, each written as one matrix in every sector of the symmetry that they share.

import { type Dense, type Sparse, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { SpinOperator } from '../../../src-shared/model/spin-operator.ts';
import type { Operator } from '../../../src-shared/physics/operator.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { Pool } from '../../numerics/pool.ts';
import type { Plan, Task } from '../../numerics/worker-protocol.ts';
import { blockCost } from './block-sizes.ts';
import { actionOf, type LocalOperator, localOperators } from './local-operator.ts';
import { type Copy, type Sector, type SectorBasis, sectorsOf } from './sectors.ts';
import { findSymmetry, NO_SYMMETRY, type Symmetry, symmetryNames } from './symmetry.ts';

/** The operators within one sector. This is all that a thread needs to solve that sector. */
export interface BlockPlan extends Plan {
  size: number;
  isComplex: boolean;
  matrices: (Sparse | Dense)[];
}

export interface Block {
  plan: BlockPlan;
  copies: Copy[];
  /** Set where the block is one of total spin. */
  spin?: number;
}

/** A block whose basis is made of product states. */
export interface ProductBlock extends Block {
  basis: SectorBasis;
}

export interface BlockOperators<Kind extends Block = Block> {
  dimension: number;
  areReal: boolean;
  /** The names of the symmetries that split them. */
  symmetries: string[];
  blocks: Kind[];
}

/** Plans of the kernel count up from zero, so these count down. */
let lastPlanId = 0;

export function nextPlanId(): number {
  return --lastPlanId;
}

export function planOf(size: number, matrices: BlockPlan['matrices']): BlockPlan {
  return { id: nextPlanId(), size, isComplex: matrices.some(({ im }) => im), matrices };
}

export function productBlocks(
  operators: readonly SpinOperator[],
  spins: readonly number[],
  symmetry = findSymmetry(operators, spins),
): BlockOperators<ProductBlock> {
  const sizes = spins.map((spin) => 2 * spin + 1);
  return splitBy(
    symmetry,
    operators.map((operator) => localOperators(operator, spins)),
    sizes,
  );
}

export function matrixBlocks(
  operators: readonly Operator[],
  dimension: number,
): BlockOperators<ProductBlock> {
  return splitBy(
    NO_SYMMETRY,
    operators.map((entries) => [{ sites: [0], entries }]),
    [dimension],
  );
}

function splitBy(
  symmetry: Symmetry,
  operators: readonly LocalOperator[][],
  sizes: readonly number[],
): BlockOperators<ProductBlock> {
  const dimension = sizes.reduce((product, size) => product * size, 1);
  const areReal = operators.flat().every(({ entries }) => entries.every(({ im }) => im === 0));
  const actions = operators.map((locals) => locals.map((local) => actionOf(local, sizes)));
  const indexOf = new Int32Array(dimension);
  const blocks = sectorsOf(sizes, symmetry, areReal).map((sector) => ({
    ...sector,
    plan: planOf(sector.size, projected(actions, sector, indexOf.fill(-1))),
  }));
  return { dimension, areReal, symmetries: symmetryNames(symmetry), blocks };
}

/** Rough seconds to find every level with its eigenvector. */
export function costOf({ blocks }: BlockOperators): number {
  return sum(blocks.map(({ plan }) => blockCost(plan)));
}

export function detailOf(
  { blocks, dimension, symmetries }: BlockOperators,
  method = 'diagonalising',
): string {
  const largest = maxAbs(blocks.map(({ plan }) => plan.size));
  const matrices = `${method} ${dimension} × ${dimension} matrices`;
  return symmetries.length === 0
    ? matrices
    : `${matrices} in blocks of up to ${largest}, by ${symmetries.join(', ')}`;
}

export function isSparse(matrix: Sparse | Dense): matrix is Sparse {
  return typeof matrix.rows !== 'number';
}

/** The sum of each weight times its operator, in one sector. */
export function blockMatrix(
  { size, isComplex, matrices }: BlockPlan,
  weights: ArrayLike<number>,
): Dense {
  const total = zeroMatrix(size, size, isComplex);
  matrices.forEach((matrix, j) => {
    const weight = weights[j];
    if (!weight) return;
    const add = (to: Vector | null, from: Vector | null): void => {
      if (!to || !from) return;
      if (!isSparse(matrix)) for (let k = 0; k < from.length; k++) to[k] += weight * from[k];
      else
        for (let k = 0; k < from.length; k++)
          to[matrix.rows[k] * size + matrix.columns[k]] += weight * from[k];
    };
    add(total.re, matrix.re);
    add(total.im, matrix.im);
  });
  return total;
}

/** That sum, times some vectors that stand as columns. */
export function appliedTo(
  algebra: Algebra,
  plan: BlockPlan,
  weights: ArrayLike<number>,
  vectors: Dense,
): Dense {
  const { matrices, size } = plan;
  const entries = matrices.reduce((count, { re }, j) => count + (weights[j] ? re.length : 0), 0);
  // A dense product does about four times as many operations in a second.
  return matrices.every(isSparse) && 4 * entries < size * size
    ? algebra.multiplySparse(matrices, weights, vectors)
    : algebra.multiply(blockMatrix(plan, weights), vectors);
}

/** The real part of tr(A† B). */
export function traceWith({ rows, columns, re, im }: Sparse, dense: Dense): number {
  let total = 0;
  for (let k = 0; k < re.length; k++) {
    const at = rows[k] * dense.rows + columns[k];
    total += re[k] * dense.re[at] + (im && dense.im ? im[k] * dense.im[at] : 0);
  }
  return total;
}

/** Gathers a matrix column by column, and adds up what falls on the same place. */
export class SparseBuilder {
  private readonly rows: number[] = [];
  private readonly columns: number[] = [];
  private readonly re: number[] = [];
  private readonly im: number[] = [];
  /** For each row, where its latest entry stands. */
  private readonly latest: Int32Array;

  constructor(size: number) {
    this.latest = new Int32Array(size).fill(-1);
  }

  add(row: number, column: number, re: number, im: number): void {
    const at = this.latest[row];
    if (at >= 0 && this.columns[at] === column) {
      this.re[at] += re;
      this.im[at] += im;
      return;
    }
    this.latest[row] = this.rows.push(row) - 1;
    this.columns.push(column);
    this.re.push(re);
    this.im.push(im);
  }

  finish(): Sparse {
    const { rows, columns, re, im } = this;
    return {
      rows: new Int32Array(rows),
      columns: new Int32Array(columns),
      re: new Float64Array(re),
      im: im.some(Boolean) ? new Float64Array(im) : null,
    };
  }
}

/**
 * An operator commutes with the projector on to a sector. So its column c follows from its action on the
 * first product state of basis vector c alone, whose amplitude is real.
 */
function projected(
  operators: readonly ReturnType<typeof actionOf>[][],
  { size, basis }: Sector,
  indexOf: Int32Array,
): Sparse[] {
  basis.states.forEach((state, k) => (indexOf[state] = k));
  return operators.map((actions) => {
    const matrix = new SparseBuilder(size);
    let [column, factor] = [0, 1];
    const add = (target: number, re: number, im: number): void => {
      const k = indexOf[target];
      if (k < 0) return;
      const amplitudeIm = basis.im ? basis.im[k] : 0;
      matrix.add(
        basis.vectors[k],
        column,
        factor * (basis.re[k] * re + amplitudeIm * im),
        factor * (basis.re[k] * im - amplitudeIm * re),
      );
    };
    for (let k = 0; k < basis.vectors.length; k++) {
      if (k > 0 && basis.vectors[k] === column) continue;
      column = basis.vectors[k];
      factor = 1 / basis.re[k];
      for (const act of actions) act(basis.states[k], add);
    }
    return matrix.finish();
  });
}

/** Threads finish closest together if the largest blocks start first. The results keep the order of the tasks. */
export async function runLargestFirst<Own extends Task & { plan: BlockPlan }>(
  pool: Pool,
  tasks: readonly Own[],
  cost: number,
): Promise<Vector[]> {
  const order = [...tasks.keys()].sort(
    (a, b) => blockCost(tasks[b].plan) - blockCost(tasks[a].plan),
  );
  const results = await pool.run(
    order.map((k) => tasks[k]),
    cost,
  );
  return tasks.map((_, k) => results[order.indexOf(k)]);
}
