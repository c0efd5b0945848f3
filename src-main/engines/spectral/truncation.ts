// A large anisotropic cluster is diagonalised once in zero field. Each field and direction then needs only its
// low states. The others enter to second order, through W(A, B) = Σ A|h⟩⟨h|B / (Eₕ − E₀) over the high states h.

import {
  type Dense,
  firstRows,
  scaleRows,
  type Sparse,
  transposed,
  zeroMatrix,
} from '../../../src-shared/algebra/matrix.ts';
import { scale, sum, unitVector, type Vector } from '../../../src-shared/algebra/vector.ts';
import { constant, type Dual, times } from '../../../src-shared/model/expression.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import { Pool } from '../../numerics/pool.ts';
import {
  appliedTo,
  blockMatrix,
  type BlockPlan,
  nextPlanId,
  planOf,
  SparseBuilder,
} from './block-operators.ts';
import { blockCost } from './block-sizes.ts';
import { type FieldPlan, type FieldTerm, type FieldWeights, fieldWeightsOf } from './field-task.ts';

/** Smaller blocks are quick enough whole. */
export const LEAST_TRUNCATED_SIZE = 150;
/** Ever larger cuts keep about `first` states, times a power of `growth`. No block keeps more than `most`, or `share` of its own. */
const KEPT = { first: 24, growth: 1.4, most: 420, share: 0.45 };

export interface LowStatesTask {
  kind: 'low-states';
  plan: BlockPlan;
  hamiltonian: Vector;
  perturbations: Vector[];
}

/** A block's energies, and each perturbation's elements between all of its states and the low ones. */
interface LowStates {
  energies: Vector;
  elements: (Dense | null)[];
}

function mostKept(size: number): number {
  return Math.min(KEPT.most, Math.ceil(KEPT.share * size));
}

export function runLowStates(
  algebra: Algebra,
  { plan, hamiltonian, perturbations }: LowStatesTask,
): Vector {
  const { levels, vectors } = algebra.eigenpairs(blockMatrix(plan, scale(-1, hamiltonian)));
  const kets = transposed(firstRows(vectors, mostKept(plan.size)));
  const used = perturbations.filter((weights) => weights.some(Boolean));
  const numbers = new Float64Array(plan.size + 2 * used.length * kets.re.length);
  numbers.set(scale(-1, levels));
  used.forEach((weights, k) => {
    const { re, im } = algebra.multiply(vectors, appliedTo(algebra, plan, weights, kets), 'Ā');
    numbers.set(re, plan.size + 2 * k * re.length);
    numbers.set(im ?? [], plan.size + (2 * k + 1) * re.length);
  });
  return numbers;
}

function lowStatesIn(
  numbers: Vector,
  { plan: { size, isComplex }, perturbations }: LowStatesTask,
): LowStates {
  const columns = mostKept(size);
  let at = size;
  const part = (): Vector => numbers.subarray(at, (at += size * columns));
  const elements = perturbations.map((weights) => {
    if (!weights.some(Boolean)) return null;
    const [re, im] = [part(), part()];
    return { rows: size, columns, re, im: isComplex ? im : null };
  });
  return { energies: numbers.subarray(0, size), elements };
}

/** One way to cut: how many states each block keeps, and how far above the ground state the first that is left out lies. */
interface Cut {
  counts: number[];
  height: number;
}

export class Truncation {
  private readonly whole: FieldPlan;
  private readonly pool: Pool;
  /** These are set at the first solution and then kept, so that a fit's curves change smoothly. */
  private cuts: Cut[] | undefined;
  private last: { key: string; states: LowStates[]; plans: Map<Cut, FieldPlan> } | undefined;

  constructor(whole: FieldPlan, pool: Pool) {
    this.whole = whole;
    this.pool = pool;
  }

  /** The cuts that lie higher than this, the lowest first. None is known before the first solution. */
  cutsAbove(height: number): Cut[] {
    return this.cuts?.filter((cut) => cut.height > height) ?? [];
  }

  /**
   * `weights` are those of the whole model in zero field, and `field` is μ_B B in kelvin. This returns the
   * truncated model in that field, or null if there is no such cut.
   */
  async at(
    weights: FieldWeights,
    field: Dual,
    height: number,
    rung: number,
  ): Promise<{ plan: FieldPlan; weights: FieldWeights } | null> {
    if (this.cuts && !this.cutsAbove(height)[rung]) return null;
    const { states, plans } = await this.solved(weights);
    this.cuts ??= cutsAmong(states);
    const cut = this.cutsAbove(height)[rung];
    if (!cut) return null;
    const terms = truncatedTerms(field, weights.changes.length);
    const plan = plans.get(cut) ?? this.planFor(cut, states, terms);
    plans.set(cut, plan);
    return {
      plan,
      weights: fieldWeightsOf(terms, weights.changes.length, {
        closeGap: weights.closeGap,
        window: weights.window,
      }),
    };
  }

  /** The perturbations are the moment along each axis, and then for each parameter the change in H and in those three. */
  private async solved({
    hamiltonian,
    moment,
    changes,
    axes,
  }: FieldWeights): Promise<NonNullable<Truncation['last']>> {
    const byAxis = (weights: Vector): Vector[] =>
      [0, 1, 2].map((a) => weights.map((weight, k) => (axes[k][0] === a ? weight : 0)));
    const perturbations = [
      ...byAxis(moment),
      ...changes.slice(1).flatMap((change) => [change.hamiltonian, ...byAxis(change.moment)]),
    ];
    const key = [hamiltonian, ...perturbations].join(';');
    if (this.last?.key === key) return this.last;
    const tasks = this.whole.blocks.map((plan): LowStatesTask => ({
      kind: 'low-states',
      plan,
      hamiltonian,
      perturbations,
    }));
    const results = await this.pool.run(tasks, 2 * sum(this.whole.blocks.map(blockCost)));
    return (this.last = {
      key,
      states: tasks.map((task, b) => lowStatesIn(results[b], task)),
      plans: new Map(),
    });
  }

  private planFor(
    { counts }: Cut,
    states: readonly LowStates[],
    terms: readonly TruncatedTerm[],
  ): FieldPlan {
    const ground = Math.min(...states.map(({ energies }) => energies[0]));
    const used = [...counts.keys()].filter((b) => counts[b] > 0);
    const blocks = used.map((b) => {
      const [{ energies, elements }, count] = [states[b], counts[b]];
      const factors = energies.subarray(count).map((energy) => 1 / Math.sqrt(energy - ground));
      const high = elements.map(
        (matrix) => matrix && scaleRows(cutOut(matrix, count, matrix.rows, count), factors),
      );
      const levels = zeroMatrix(count, count);
      for (let n = 0; n < count; n++) levels.re[n * (count + 1)] = energies[n];
      const nothing = new SparseBuilder(0).finish();
      const matrixOf = ({ of: [first, second] }: TruncatedTerm): Dense | Sparse => {
        if (first === undefined) return levels;
        if (second === undefined)
          return elements[first] ? cutOut(elements[first], 0, count, count) : nothing;
        if (!high[first] || !high[second]) return nothing;
        return hermitianPart(this.pool.algebra.multiply(high[first], high[second], 'A†'));
      };
      return planOf(count, terms.map(matrixOf));
    });
    return {
      id: nextPlanId(),
      isTransient: true,
      blocks,
      multiplicities: used.map((b) => this.whole.multiplicities[b]),
    };
  }
}

/** `of` names one perturbation for its own elements, or two for their W. With none, it is the energies in zero field. */
type TruncatedTerm = FieldTerm & { of: number[] };

/** With the perturbation P = V − b μ, the Hamiltonian is E + P − W(P, P), and the moment is −∂H/∂b. */
function truncatedTerms(field: Dual, changes: number): TruncatedTerm[] {
  const power = (factor: Dual, weight: number, exponent: number): Dual =>
    firstSites(exponent).reduce(
      (product) => times(product, field),
      times(factor, constant(weight)),
    );
  const term = (of: number[], axes: number[], factor: Dual, weight: number): TruncatedTerm => ({
    of,
    axes,
    hamiltonian: power(factor, weight, axes.length),
    moment: axes.length > 0 ? power(factor, -weight * axes.length, axes.length - 1) : undefined,
  });
  const [one, space] = [constant(1), [0, 1, 2]];
  return [
    term([], [], one, 1),
    ...space.flatMap((a) => [
      term([a], [a], one, -1),
      ...space.slice(a).map((b) => term([a, b], [a, b], one, a === b ? -1 : -2)),
    ]),
    ...firstSites(changes - 1).flatMap((j) => {
      const [step, first] = [{ value: 0, slopes: unitVector(changes, j + 1) }, 3 + 4 * j];
      return [
        term([first], [], step, 1),
        ...space.flatMap((a) => [
          term([first, a], [a], step, 2),
          term([first + 1 + a], [a], step, -1),
          ...space.map((b) => term([first + 1 + a, b], [a, b], step, -2)),
        ]),
      ];
    }),
  ];
}

/** Each cut falls in the widest gap nearby, so that it splits no level. */
function cutsAmong(states: readonly LowStates[]): Cut[] {
  const all = states.flatMap(({ energies }) => [...energies]).sort((a, b) => a - b);
  const cuts: Cut[] = [];
  for (
    let least = KEPT.first;
    1.25 * least < all.length - 1;
    least = Math.ceil(KEPT.growth * least)
  ) {
    const places = firstSites(Math.ceil(least / 4)).map((k) => least + k);
    const first = places.reduce((best, n) =>
      all[n] - all[n - 1] > all[best] - all[best - 1] ? n : best,
    );
    const counts = states.map(
      ({ energies }) =>
        energies.filter((energy) => 2 * energy < all[first] + all[first - 1]).length,
    );
    if (counts.some((count, b) => count > mostKept(states[b].energies.length))) break;
    cuts.push({ counts, height: all[first] - all[0] });
  }
  return cuts;
}

/** These rows of a matrix, with its first `columns` columns. */
function cutOut(matrix: Dense, from: number, to: number, columns: number): Dense {
  const part = zeroMatrix(to - from, columns, !!matrix.im);
  for (let row = from; row < to; row++) {
    const at = row * matrix.columns;
    part.re.set(matrix.re.subarray(at, at + columns), (row - from) * columns);
    if (matrix.im) part.im?.set(matrix.im.subarray(at, at + columns), (row - from) * columns);
  }
  return part;
}

function hermitianPart(matrix: Dense): Dense {
  const { re, im } = transposed(matrix);
  return {
    ...matrix,
    re: re.map((entry, at) => (matrix.re[at] + entry) / 2),
    im: im && im.map((entry, at) => ((matrix.im as Vector)[at] - entry) / 2),
  };
}
