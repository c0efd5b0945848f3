import { blockCount, passCost } from './plan.ts';
import type { Plan } from './plan.ts';
import { ONE_SIDED_ACCURACY } from './tasks.ts';

/** What a call costs before any arithmetic, in rough seconds. */
const TASK_OVERHEAD = 3e-5;
const TYPICAL_PASSES = 11;

/** Of one evaluation on all columns. */
export function traceCost(plan: Plan, passes = TYPICAL_PASSES): number {
  return TASK_OVERHEAD + blockCount(plan) * passCost(plan) * passes;
}

/** Of differentiating along some directions: each takes one or two shorter evaluations. */
export function responseCost(
  plan: Plan,
  directions: number,
  accuracy = ONE_SIDED_ACCURACY,
): number {
  const evaluations = 1 + directions * (accuracy < ONE_SIDED_ACCURACY ? 2 : 0.7);
  return TASK_OVERHEAD + evaluations * (traceCost(plan) - 0.8 * TASK_OVERHEAD);
}

/** Of factoring a full Hessian. Past 4,100 terms, all the strings on 6 qubits, none is formed. */
export function factoringCost(terms: number): number {
  return terms > 4100 ? Infinity : 2.5e-10 * terms ** 3;
}
