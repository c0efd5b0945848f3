import { maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { FitStatus, Witness } from '../../../src-shared/contract/result.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import type { Curvature } from '../../../src-shared/statistics/error-bars.ts';
import {
  chiSquared,
  choosePenalty,
  penaltyWeights,
} from '../../../src-shared/statistics/penalty.ts';
import { curvatureAt, holding, unboundedTerms } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';
import { solveSampled } from './solve-sampled.ts';
import { solveWindows } from './solve-windows.ts';
import { fittedWitness, plainWitness } from './witness.ts';

/** What a fit found out about the data. */
export interface Verdict {
  status: FitStatus;
  solution: Solution;
  witness: Witness | null;
  penalty: number | null;
  leastChiSquared: number | null;
  /** With any unbounded terms held. */
  curvature: Curvature | null;
  unbounded: boolean[];
  /** How far one more Newton step would move θ. */
  slack: number | null;
}

const BOUNDARY_TOLERANCE = 1e-10;
/** On the boundary a Newton step stays near 1/2 however small the residual is. */
const RUNAWAY_STEP = 0.1;
/** Steps this flat at the end hint at a boundary, and are worth a Hessian. */
const FLAT = 1e-4;
/** Rough seconds for a Hessian that is taken anyway. */
const FREE = 0.02;

/** Fits, and says which kind of data these are: inside the set of states, on its edge, or beyond. */
export async function reachVerdict(fitting: Fitting): Promise<Verdict> {
  const { subject, settings, targets, start } = fitting;
  if (settings.penalty) return penalised(fitting, settings.penalty, start);
  let witness = plainWitness(fitting);
  let solution: Solution | undefined;
  if (!witness) {
    solution = await solveFully(fitting, start, null);
    if (solution.reason !== 'infeasible') return inspect(fitting, solution);
    witness = solution.witness ?? fittedWitness(fitting, solution.point);
  }
  const regularized =
    targets.covariance && settings.penalty !== 0 && !isPaperSolver(settings.name)
      ? await noiseAware(fitting, penaltyWeights(targets.covariance.variances))
      : null;
  if (regularized) return { ...regularized, witness };
  solution ??= await fitting.solve({
    backend: subject.backend,
    from: start,
    ridge: null,
    patience: 0,
  });
  return { ...bare('infeasible', solution), witness };
}

function bare(status: FitStatus, solution: Solution): Verdict {
  const none = {
    witness: null,
    penalty: null,
    leastChiSquared: null,
    curvature: null,
    slack: null,
  };
  return { status, solution, unbounded: [], ...none };
}

function solveFully(fitting: Fitting, from: Vector, ridge: Vector | null): Promise<Solution> {
  const { backend, pauli, workbench } = fitting.subject;
  if (pauli && backend.name === 'windows') return solveWindows(fitting, pauli.system, from, ridge);
  if (backend.name === 'sampled') return solveSampled(fitting, from, ridge);
  workbench.reporter.begin('Fitting');
  return fitting.solve({ backend, from, ridge });
}

async function penalised(fitting: Fitting, penalty: number, from: Vector): Promise<Verdict> {
  const { targets } = fitting;
  const weights = targets.covariance
    ? penaltyWeights(targets.covariance.variances)
    : from.map(() => 1);
  const solution = await solveFully(fitting, from, scale(penalty, weights));
  if (solution.reason !== 'converged') return bare(solution.reason, solution);
  const curvature = targets.covariance && (await curvatureOf(fitting, solution));
  return { ...bare('regularized', solution), penalty, curvature };
}

async function noiseAware(fitting: Fitting, weights: Vector): Promise<Verdict | null> {
  const { subject, targets, settings, driver } = fitting;
  subject.workbench.reporter.begin('No state gives these data; choosing a penalty');
  const leastError =
    1 / maxAbs(weights.map((weight, j) => subject.scales.norms[j] / Math.sqrt(weight)));
  const tolerance = Math.max(settings.tolerance, 1e-4 * leastError);
  const fits = new Map<number, Solution>();
  let last: Solution | undefined;
  const choice = await choosePenalty(weights, async (penalty) => {
    if (driver.exhausted) return null;
    const nearest = [...fits.keys()].sort(
      (a, b) => Math.abs(Math.log(a / penalty)) - Math.abs(Math.log(b / penalty)),
    )[0];
    const from = fits.get(nearest)?.point.theta ?? fitting.start;
    last = await fitting.solve({
      backend: subject.backend,
      from,
      ridge: scale(penalty, weights),
      tolerance,
      patience: 300,
    });
    if (last.reason !== 'converged') return null;
    fits.set(penalty, last);
    return chiSquared(last.point.values, targets.values, weights);
  });
  if (last && driver.exhausted) return bare('iteration-limit', last);
  if (!choice) return null;
  const { theta } = (fits.get(choice.penalty) as Solution).point;
  return {
    ...(await penalised(fitting, choice.penalty, theta)),
    leastChiSquared: choice.leastChiSquared,
  };
}

/** Tells a finite solution from a point on the way to the boundary. */
async function inspect(fitting: Fitting, first: Solution): Promise<Verdict> {
  const { subject, targets, settings, driver } = fitting;
  const paper = isPaperSolver(settings.name);
  const close =
    first.reason === 'converged' || (first.reason === 'stalled' && first.point.residual < 1e-8);
  const wanted =
    targets.covariance ||
    (!paper && (first.flattest < FLAT || subject.engine(first.backend).cost.hessian < FREE));
  let solution = first;
  let curvature = close && wanted ? await curvatureOf(fitting, solution) : null;
  if (!curvature) return bare(first.reason, first);
  const slackOf = ({ factor }: Curvature): Vector => factor.solve(solution.point.gradient);
  const runaway =
    maxAbs(slackOf(curvature).map((x, j) => x * Math.sqrt(subject.scales.variances[j]))) >
    RUNAWAY_STEP;
  let beyond = false;
  if (runaway && !paper && first.point.residual > BOUNDARY_TOLERANCE && !driver.exhausted) {
    const { backend, point, engineErrors } = first;
    const further = await fitting.solve({
      backend,
      from: point.theta,
      ridge: null,
      tolerance: BOUNDARY_TOLERANCE,
    });
    beyond = further.reason === 'infeasible';
    if (further.point.residual <= point.residual) {
      solution = { ...further, engineErrors };
      curvature = (await curvatureOf(fitting, solution)) ?? curvature;
    }
  }
  let unbounded = unboundedTerms(curvature, subject);
  // Data that a loose tolerance let pass, though no state gives them, have no finite solution either.
  if (beyond && !unbounded.includes(true)) unbounded = unbounded.map(() => true);
  const status = unbounded.includes(true) ? 'boundary' : first.reason;
  const slack = status === 'converged' ? maxAbs(slackOf(curvature)) : null;
  return {
    ...bare(status, solution),
    unbounded,
    slack,
    curvature: holding(curvature, unbounded, subject),
  };
}

function curvatureOf(
  { subject }: Fitting,
  { backend, point, ridge }: Solution,
): Promise<Curvature | null> {
  subject.workbench.reporter.begin('Computing the Hessian');
  return curvatureAt(subject, subject.engine(backend), point.theta, ridge);
}
