import { addScaled, dot, maxAbs, scale, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Evaluator } from '../../numerics/evaluator.ts';
import { firstOrder } from './solvers/problem.ts';
import type { Covariance } from '../../data/statistics/covariance.ts';
import { chiSquaredQuantile } from '../../data/statistics/significance.ts';
import {
  chiSquared,
  choosePenalty,
  PenaltyPath,
  penaltyWeights,
} from '../../data/statistics/penalty.ts';
import type { PenaltyChoice } from '../../data/statistics/penalty.ts';
import { curvatureOf } from './boundary.ts';
import { Fitting } from './fitting.ts';
import type { Diagnosis, Solution } from './fitting.ts';
import { refinedFit } from './refined-fit.ts';

/** How closely χ² is brought to 1 above its least. */
const CHI_SQUARED_PRECISION = { cheap: 0.02, costly: 0.2 };
const PATIENCE_STEPS = { engine: 300, clusters: 40 };
/** Past this for one evaluation, κ is first sought on clusters that cost a small share of it. */
const COSTLY = { seconds: 0.01, share: 1 / 12 };
/** Their κ stands if the engine's χ² there is this close to theirs. */
const MAX_CHI_SQUARED_GAP = 0.3;

export async function penalised(
  fitting: Fitting,
  penalty: number,
  from: Vector,
): Promise<Diagnosis> {
  const { covariance } = fitting.observations;
  const weights = covariance ? penaltyWeights(covariance.variances) : from.map(() => 1);
  return concluded(fitting, penalty, await refinedFit(fitting, from, scale(penalty, weights)));
}

/** The nearest state within the errors. Null if no penalty could be fitted at all. */
export async function nearestState(
  fitting: Fitting,
  { variances }: Covariance,
): Promise<Diagnosis | null> {
  const { model, engine, observations, settings, driver } = fitting;
  const weights = penaltyWeights(variances);
  const { evaluation } = engine.cost;
  const clusters = engine
    .preconditioners?.(firstOrder({ observed: observations.values, scales: model.scales }))
    .findLast(({ cost }) => cost.evaluation <= COSTLY.share * evaluation);
  for (const on of clusters && evaluation > COSTLY.seconds ? [clusters, engine] : [engine]) {
    model.workbench.progress.begin('No state gives these data; choosing a penalty');
    const searching =
      on === engine
        ? fitting
        : new Fitting(fitting, { ...settings, maxIterations: undefined }, true);
    const { choice, last } = await search(searching, on, weights);
    const { evaluations, cheapEvaluations } = searching.driver.counts;
    if (on !== engine) driver.counts.cheapEvaluations += evaluations + cheapEvaluations;
    else if (last && driver.exhausted)
      return { status: 'iteration-limit', solution: { ...last, engine } };
    if (!choice) continue;
    const solution = await refinedFit(fitting, choice.theta, scale(choice.penalty, weights), true);
    const gap = chiSquared(solution.point.values, observations.values, weights) - choice.chiSquared;
    const confirmed = solution.reason === 'converged' && Math.abs(gap) <= MAX_CHI_SQUARED_GAP;
    if (on === engine || confirmed || driver.exhausted)
      return {
        ...(await concluded(fitting, choice.penalty, solution)),
        leastChiSquared: choice.leastChiSquared + gap,
      };
  }
  return null;
}

/** Whether noise would give so large a least χ² less than once in a thousand. */
export function isSystematic({ leastChiSquared = 0 }: Diagnosis, values: number): boolean {
  return leastChiSquared > chiSquaredQuantile(1e-3, values);
}

async function concluded(
  fitting: Fitting,
  penalty: number,
  solution: Solution,
): Promise<Diagnosis> {
  if (solution.reason !== 'converged') return { status: solution.reason, solution };
  const curvature = fitting.observations.covariance && (await curvatureOf(fitting, solution));
  return { status: 'regularized', solution, penalty, curvature };
}

async function search(
  fitting: Fitting,
  engine: Evaluator,
  weights: Vector,
): Promise<{ choice: (PenaltyChoice & { theta: Vector }) | null; last?: Solution<Evaluator> }> {
  const { model, settings, driver } = fitting;
  const leastError =
    1 / maxAbs(weights.map((weight, j) => model.scales.norms[j] / Math.sqrt(weight)));
  const patience = engine === fitting.engine ? PATIENCE_STEPS.engine : PATIENCE_STEPS.clusters;
  const path = new PenaltyPath();
  let last: Solution<Evaluator> | undefined;
  const costly = fitting.engine.cost.evaluation > COSTLY.seconds;
  const precision = costly ? CHI_SQUARED_PRECISION.costly : CHI_SQUARED_PRECISION.cheap;
  const found = await choosePenalty(weights, precision, async (penalty, allowed) => {
    if (driver.exhausted) return null;
    const tolerance = Math.max(settings.tolerance, Math.min(allowed / 10, 0.3) * leastError);
    const from = path.guess(penalty) ?? fitting.start;
    const ridge = scale(penalty, weights);
    last = await fitting.solve({ engine, from, ridge, tolerance, patience, nearby: true });
    if (last.reason !== 'converged') return null;
    // At the minimum the residuals are −Rθ, which one more step gives better than the values do.
    const theta = addScaled(last.point.theta, 1, last.nextStep());
    path.add(penalty, theta);
    const entropy = last.point.logZ - dot(last.point.theta, last.point.values) - model.floor;
    return { chi: sum(theta.map((x, j) => (ridge[j] * x) ** 2 / weights[j])), entropy };
  });
  const usable = found && (found.settled || engine === fitting.engine);
  return { last, choice: usable ? { ...found, theta: path.guess(found.penalty) as Vector } : null };
}
