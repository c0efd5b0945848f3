// The one model of the kernel's work, in rough seconds on one core. It steers runs and estimates their time.
import { GROUP_COST } from './frame.ts';
import { blockCount, gramShape } from './plan.ts';
import type { Plan } from './plan.ts';
import { ONE_SIDED_ACCURACY } from './tasks.ts';

/** What a call costs before any arithmetic. */
const TASK_SECONDS = 3e-5;
/** For one complex group on one row of a block. */
const GROUP_SECONDS = 5e-9;
const MULTIPLY_ADD_SECONDS = 1.5e-10;
const TYPICAL_PASSES = 11;
/** All the strings on 6 qubits. Past this, no full Hessian is formed. */
const MAX_FULL_HESSIAN_TERMS = 4100;

/** Of applying H once to one block. */
export function passCost({ exponentGroups, realGroups, rowBits }: Plan): number {
  const perRow =
    3 + realGroups * GROUP_COST.real + (exponentGroups - realGroups) * GROUP_COST.complex;
  return GROUP_SECONDS * perRow * 2 ** rowBits;
}

/** Of reading the observed strings from one block. */
function readCost({ groups, exponentGroups, rowBits }: Plan): number {
  return GROUP_SECONDS * (groups - exponentGroups) * 2 ** rowBits;
}

/** Of one evaluation on all columns. */
export function traceCost(plan: Plan, passes = TYPICAL_PASSES): number {
  return TASK_SECONDS + blockCount(plan) * (passCost(plan) * passes + readCost(plan));
}

/** Of differentiating along some directions: each takes one or two shorter evaluations. */
export function responseCost(
  plan: Plan,
  directions: number,
  accuracy = ONE_SIDED_ACCURACY,
): number {
  const evaluations = 1 + directions * (accuracy < ONE_SIDED_ACCURACY ? 2 : 0.7);
  return TASK_SECONDS + evaluations * (traceCost(plan) - 0.8 * TASK_SECONDS);
}

/** Of one node of a sketch: its vectors, their matrix elements, and the products of those. */
export function nodeCost(plan: Plan): number {
  const { rows, columns, blocks, samples } = gramShape(plan);
  const elements = 2 * (passCost(plan) + readCost(plan)) + (GROUP_SECONDS * plan.tableBytes) / 4;
  const products = MULTIPLY_ADD_SECONDS * samples * columns * (rows - columns / 2);
  return 2 * blocks * TYPICAL_PASSES * passCost(plan) + 8 * blocks ** 2 * elements + products;
}

export function factoringCost(terms: number): number {
  return terms > MAX_FULL_HESSIAN_TERMS ? Infinity : 2.5e-10 * terms ** 3;
}
