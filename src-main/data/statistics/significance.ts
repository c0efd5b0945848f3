import { gammaln } from 'simple-statistics';
import { SIGNIFICANCE } from '../../../src-shared/runs/verdict.ts';

/** The chance that χ² on `dof` degrees of freedom passes this. Right in the far tail too, unlike 1 − a CDF. */
export function chiSquaredTail(chi2: number, dof: number): number {
  const [a, x] = [dof / 2, chi2 / 2];
  if (!(x > 0)) return 1;
  const front = Math.exp(a * Math.log(x) - x - gammaln(a));
  const terms = 200 + Math.ceil(10 * Math.sqrt(a));
  if (x < a + 1) {
    let series = 0;
    for (let k = terms; k >= 0; k--) series = (1 + x * series) / (a + k);
    return 1 - front * series;
  }
  // Legendre's continued fraction, from its far end.
  let rest = 0;
  for (let k = terms; k > 0; k--) rest = (k * (a - k)) / (x + 2 * k + 1 - a + rest);
  return front / (x + 1 - a + rest);
}

/** The χ² that `dof` values pass with this chance. */
export function chiSquaredQuantile(chance: number, dof: number): number {
  let [low, high] = [0, 2 * dof + 200];
  while (high - low > 1e-9 * high) {
    const middle = (low + high) / 2;
    if (chiSquaredTail(middle, dof) > chance) low = middle;
    else high = middle;
  }
  return high;
}

/** The pull that the largest of `tests` standard normal ones passes with at most this chance: Bonferroni's bound. */
export function flagThreshold(tests: number, chance = SIGNIFICANCE): number {
  return Math.sqrt(chiSquaredQuantile(chance / tests, 1));
}

/** The normal pull that is as significant as Student's t on these degrees of freedom, by Wallace's formula. */
export function normalPull(t: number, dof: number): number {
  return (
    Math.sign(t) * ((8 * dof + 1) / (8 * dof + 3)) * Math.sqrt(dof * Math.log1p((t * t) / dof))
  );
}
