// A magnet in one field, for any direction of that field.

import { maxAbs, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Dual } from '../../../src-shared/model/expression.ts';
import { DomainError } from '../../../src-shared/model/model-error.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import type { Plan } from '../../numerics/worker-protocol.ts';
import type { BlockPlan } from './block-operators.ts';
import { joinedLevels, type LevelsInput, solveLevels, type Weights } from './levels-task.ts';
import type { Orientation } from './powder.ts';
import { addThermalSums, blankSums } from './thermal-sums.ts';

/** The weights of some operators before a direction is chosen. Each is then multiplied by the direction's components along its `axes`. */
export interface FieldWeights extends LevelsInput {
  axes: number[][];
}

/** One operator's part in the Hamiltonian and in the moment. The first slope of each is by the field. */
export interface FieldTerm {
  hamiltonian: Dual;
  moment?: Dual;
  axes?: number[];
}

/** All blocks of a magnet, each with the number of its copies. */
export interface FieldPlan extends Plan {
  blocks: BlockPlan[];
  multiplicities: number[];
}

export interface FieldTask {
  kind: 'field';
  plan: FieldPlan;
  weights: FieldWeights;
  orientations: Orientation[];
  temperatures: Vector;
}

export function fieldWeightsOf(
  terms: readonly FieldTerm[],
  changes: number,
  ranges: Pick<LevelsInput, 'closeGap' | 'window'>,
): FieldWeights {
  const weightsOf = (part: (weight: Dual) => number): Weights => {
    const hamiltonian = Float64Array.from(terms, (term) => part(term.hamiltonian));
    const moment = Float64Array.from(terms, (term) => (term.moment ? part(term.moment) : 0));
    if (Number.isFinite(maxAbs(hamiltonian) + maxAbs(moment))) return { hamiltonian, moment };
    throw new DomainError('a coefficient of the Hamiltonian or a g factor is not a finite number');
  };
  return {
    ...weightsOf(({ value }) => value),
    changes: firstSites(changes).map((j) => weightsOf(({ slopes }) => slopes?.[j] ?? 0)),
    axes: terms.map(({ axes = [] }) => axes),
    ...ranges,
  };
}

export function along(
  axis: readonly number[],
  { axes, changes, ...rest }: FieldWeights,
): LevelsInput {
  const factors = axes.map((own) => own.reduce((product, a) => product * axis[a], 1));
  const turned = ({ hamiltonian, moment }: Weights): Weights => ({
    hamiltonian: hamiltonian.map((weight, k) => weight * factors[k]),
    moment: moment.map((weight, k) => weight * factors[k]),
  });
  return { ...rest, ...turned(rest), changes: changes.map(turned) };
}

/** The thermal sums, added up over the orientations. No level leaves the thread. */
export function runField(
  algebra: Algebra,
  { plan, weights, orientations, temperatures }: FieldTask,
): Vector {
  const sums = blankSums(temperatures.length, weights.changes.length);
  for (const { axis, weight } of orientations) {
    const input = along(axis, weights);
    const levels = plan.blocks.map((block) => solveLevels(algebra, block, input));
    addThermalSums(sums, weight, joinedLevels(levels, plan.multiplicities), temperatures);
  }
  return sums;
}
