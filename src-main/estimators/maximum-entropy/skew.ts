import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';

/**
 * A lone spin has the value tanh θ. For large θ, one error of that value reaches 1, where θ is
 * infinite, once the error of θ is 1/2.
 */
const SKEWED = { theta: 1, error: 0.5 };

/** The terms whose size the data bound from below alone, though their `errors` in θ look symmetric. */
export function skewedTerms(
  { system, scales, learned }: GibbsModel,
  theta: Vector,
  errors: readonly (number | null)[],
): string[] {
  const sizes = system?.combinations.map(({ weights }) => maxAbs(weights)) ?? scales.norms;
  return learned
    .filter(
      (_, j) =>
        Math.abs(theta[j]) * sizes[j] > SKEWED.theta && (errors[j] ?? 0) * sizes[j] > SKEWED.error,
    )
    .map(({ label }) => label);
}
