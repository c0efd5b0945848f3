import { dot, scale, subtract, sum } from '../../src-shared/algebra/vector.ts';
import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { HeldOutString } from '../../src-shared/contract/result.ts';
import { namedTerm } from '../../src-shared/physics/sites.ts';
import { formatTerm, qubitsSpanned, termKey } from '../../src-shared/physics/pauli.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import { FINE_HESSIAN, ROUGH_HESSIAN } from '../../src-shared/solvers/engine.ts';
import { factorCovariance } from '../../src-shared/statistics/covariance.ts';
import type { Covariance } from '../../src-shared/statistics/covariance.ts';
import { inModelTerms } from '../../src-shared/statistics/dependence.ts';
import type { ParameterCovariance } from '../../src-shared/statistics/parameter-covariance.ts';
import { flagThreshold } from '../../src-shared/statistics/significance.ts';
import type { Engine } from '../engines/engine.ts';
import { CHEAP_SECONDS } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';

/** The most suspect strings are listed. Where pulls are costly, only a few that a bound clears are among them. */
const MAX_LISTED = 300;
const MIN_LISTED = 10;
/** What pulls may cost: in all, or in evaluations where that is more. */
const BUDGET = { seconds: 20, evaluations: 20 };
/** The share of a pull's variance that may be a sketch's noise, which is then taken off. */
const MAX_SKETCH_NOISE = 0.1;

/** Tests the fit on measured strings outside its model, the most significant first. */
export async function checkHeldOut(
  { model: { system, sites, workbench }, observations }: Fitting,
  { engine, point: { theta } }: Solution,
  parameters: ParameterCovariance | null,
): Promise<HeldOutString[]> {
  const { measurements, covariance } = observations;
  if (!system || !measurements) return [];
  workbench.progress.begin('Checking the model on held-out strings');
  const fitted = new Set(system.terms.map(termKey));
  const candidates = measurements.source
    .heldOut(system.layout.order)
    .filter(({ term }) => !fitted.has(termKey(term)) && qubitsSpanned([term]) <= system.qubits)
    .filter(({ term }) => measurements.measures(term) && !engine.refusal(term));
  if (candidates.length === 0) return [];
  const terms = candidates.map(({ term }) => term);
  const measured = measurements.estimate(terms, false);
  const { values, errors } = await engine.expect(theta, terms);
  const residuals = subtract(measured.values, values);
  const variances = measured.covariance?.variances;
  const roughPull = (o: number): number =>
    Math.abs(residuals[o]) / (Math.hypot(Math.sqrt(variances?.[o] ?? 0), errors[o]) || 1);
  const tested = [...terms.keys()].filter((o) => Number.isFinite(errors[o]));
  const suspects = tested
    .sort((a, b) => roughPull(b) - roughPull(a))
    .slice(0, MAX_LISTED)
    // A combination of the model's terms is matched by construction, and tests nothing.
    .filter((o) => !inModelTerms(system, terms[o]));
  const labelOf = (o: number): string =>
    sites ? formatTerm(namedTerm(terms[o], sites)) : candidates[o].label;
  const row = (o: number, error = 0): HeldOutString => ({
    ...{ term: labelOf(o), measured: measured.values[o], predicted: values[o] },
    error: error || null,
    score: error ? residuals[o] / error : null,
    flagged: error > 0 && Math.abs(residuals[o]) > flagThreshold(tested.length) * error,
  });
  if (!covariance || !variances || !parameters || suspects.length === 0)
    return suspects.map((o) => row(o));

  const shared = measurements.crossCovariance(
    suspects.map((o) => terms[o]),
    system.terms,
  );
  let scored = [...suspects.keys()];
  if (engine.covariancesCost(scored.length) > CHEAP_SECONDS) {
    const bounds = unexplainedVariances(
      covariance,
      shared,
      suspects.map((o) => variances[o]),
    );
    const bound = (k: number): number =>
      Math.abs(residuals[suspects[k]]) / Math.sqrt(bounds[k] + errors[suspects[k]] ** 2);
    const open = scored.filter((k) => bound(k) > flagThreshold(tested.length)).length;
    scored = scored.sort((a, b) => bound(b) - bound(a)).slice(0, Math.max(open, MIN_LISTED));
  }
  const found = await residualVariances(
    engine,
    theta,
    scored.map((k) => terms[suspects[k]]),
    parameters,
    (i, gradient) => {
      const o = suspects[scored[i]];
      return (
        parameters.residualVariance(gradient, variances[o], shared[scored[i]]) + errors[o] ** 2
      );
    },
  );
  return found
    .map((variance, i) => row(suspects[scored[i]], Math.sqrt(variance)))
    .sort((a, b) => Math.abs(b.score ?? 0) - Math.abs(a.score ?? 0));
}

/** No fit explains more of a value's noise than its regression on the fitted values does. */
function unexplainedVariances(
  covariance: Covariance,
  shared: readonly Vector[],
  variances: number[],
): number[] {
  if (shared.every((row) => row.every((entry) => entry === 0))) return variances;
  if (!covariance.rows) return variances.map(() => 0);
  const { factor } = factorCovariance(covariance);
  return shared.map((row, k) => Math.max(variances[k] - dot(row, factor.solve(row)), 0));
}

/** From each string's gradient in θ: sketched where that is cheaper, and for as many as the budget allows. */
async function residualVariances(
  engine: Engine,
  theta: Vector,
  strings: readonly Term[],
  parameters: ParameterCovariance,
  varianceAt: (index: number, gradient: Vector) => number,
): Promise<number[]> {
  const budget = Math.max(BUDGET.seconds, BUDGET.evaluations * engine.cost.evaluation);
  const cost = engine.covariancesCost(strings.length);
  const sketch = cost > CHEAP_SECONDS / 4 ? engine.sketch?.(theta, strings) : undefined;
  for (
    let replicas = 2;
    sketch && replicas * sketch.cost < Math.min(cost / 2, budget);
    replicas *= 2
  ) {
    const { whole, halves } = await sketch.grow(replicas);
    const totals = whole.covariances.map((gradient, i) => varianceAt(i, gradient));
    const [first, second] = halves.map(({ covariances }) => covariances);
    const noise = first.map(
      (gradient, i) =>
        parameters.variance(scale(0.5, subtract(gradient, second[i]))) / totals[i] || 0,
    );
    if (sum(noise) <= MAX_SKETCH_NOISE * noise.length)
      return totals.map((total, i) => total * (1 - Math.min(noise[i], 2 * MAX_SKETCH_NOISE)));
  }
  let count = strings.length;
  while (count > 3 && engine.covariancesCost(count) > budget) count--;
  const accuracy = cost <= CHEAP_SECONDS / 4 ? FINE_HESSIAN : ROUGH_HESSIAN;
  return (await engine.covariances(theta, strings.slice(0, count), accuracy)).map((gradient, i) =>
    varianceAt(i, gradient),
  );
}
