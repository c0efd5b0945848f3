import { addScaled, maxAbs, scale, subtract } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Covariance } from '../../../src-shared/statistics/covariance.ts';
import {
  chiSquared,
  choosePenalty,
  penaltyWeights,
} from '../../../src-shared/statistics/penalty.ts';
import { curvatureOf } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';
import { solveFully } from './solve.ts';
import { bare } from './verdict.ts';
import type { Verdict } from './verdict.ts';

/** While searching for κ, values need be right only to this share of the smallest error. */
const SEARCH_PRECISION = 2e-3;
const PATIENCE = 300;

export async function penalised(fitting: Fitting, penalty: number, from: Vector): Promise<Verdict> {
  const { covariance } = fitting.targets;
  const ridge = scale(
    penalty,
    covariance ? penaltyWeights(covariance.variances) : from.map(() => 1),
  );
  const solution = await solveFully(fitting, from, ridge);
  if (solution.reason !== 'converged') return bare(solution.reason, solution);
  const curvature = covariance && (await curvatureOf(fitting.subject, solution));
  const penaltyShares =
    curvature?.factor.inverseDiagonal().map((entry, j) => entry * ridge[j]) ?? null;
  return { ...bare('regularized', solution), penalty, curvature, penaltyShares };
}

/** The nearest state within the errors. Null if no penalty could be fitted at all. */
export async function noiseAware(
  fitting: Fitting,
  { variances }: Covariance,
): Promise<Verdict | null> {
  const { subject, targets, settings, driver } = fitting;
  subject.workbench.reporter.begin('No state gives these data; choosing a penalty');
  const weights = penaltyWeights(variances);
  const leastError =
    1 / maxAbs(weights.map((weight, j) => subject.scales.norms[j] / Math.sqrt(weight)));
  const tolerance = Math.max(settings.tolerance, SEARCH_PRECISION * leastError);
  const path: PathPoint[] = [];
  let last: Solution | undefined;
  const choice = await choosePenalty(weights, async (penalty) => {
    if (driver.exhausted) return null;
    const from = guessAt(penalty, path) ?? fitting.start;
    const attempt = {
      backend: subject.backend,
      ridge: scale(penalty, weights),
      tolerance,
      patience: PATIENCE,
    };
    last = await fitting.solve({ ...attempt, from, nearby: true });
    if (last.reason !== 'converged') return null;
    path.push({ penalty, theta: last.point.theta });
    return chiSquared(last.point.values, targets.values, weights);
  });
  if (last && driver.exhausted) return bare('iteration-limit', last);
  if (!choice) return null;
  const verdict = await penalised(
    fitting,
    choice.penalty,
    guessAt(choice.penalty, path) ?? fitting.start,
  );
  return { ...verdict, leastChiSquared: choice.leastChiSquared };
}

interface PathPoint {
  penalty: number;
  theta: Vector;
}

/** Along the line through the two nearest fits, on which θ is taken as linear in κ^(−1/2). */
function guessAt(penalty: number, path: readonly PathPoint[]): Vector | undefined {
  const gap = (own: PathPoint): number => Math.abs(Math.log(own.penalty / penalty));
  const [near, far] = path.toSorted((a, b) => gap(a) - gap(b));
  if (!far || far.penalty === near.penalty) return near?.theta;
  const share =
    (penalty ** -0.5 - near.penalty ** -0.5) / (far.penalty ** -0.5 - near.penalty ** -0.5);
  return addScaled(near.theta, share, subtract(far.theta, near.theta));
}
