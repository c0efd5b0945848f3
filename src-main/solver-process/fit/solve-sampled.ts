import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { isPaperSolver } from '../../../src-shared/contract/experiment.ts';
import { standardErrors } from '../../engines/sampled/sampled-engine.ts';
import type { SampledEngine } from '../../engines/sampled/sampled-engine.ts';
import { accuracyGoals, shortfall } from './accuracy-goal.ts';
import { curvatureAt } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';
import { localWitness } from './witness.ts';

const PATIENCE = 40;
/** Enough to learn how many columns are needed. */
const SCOUTING_TOLERANCE = 1e-3;
/** The goal is met when this many standard errors fit within it, so that every term does. */
const COVERAGE = 3;

/** Fits on more and more random columns, until their scatter meets the goal. */
export async function solveSampled(
  fitting: Fitting,
  start: Vector,
  ridge: Vector | null,
): Promise<Solution> {
  const { subject, settings, driver } = fitting;
  const { reporter, warnings } = subject.workbench;
  const goals = accuracyGoals(fitting, 'sampled');
  const patience = isPaperSolver(settings.name) ? undefined : PATIENCE;
  const tolerance = Math.max(settings.tolerance, SCOUTING_TOLERANCE);
  let from = start;
  for (let blocks = 2; ;) {
    const backend = { name: 'sampled', blocks, firstStream: 0 } as const;
    const engine = subject.engine(backend) as SampledEngine;
    reporter.begin(`Fitting on ${engine.detail}`);
    const scouted = await fitting.solve({ backend, from, ridge, tolerance, patience });
    if (scouted.reason === 'iteration-limit') return scouted;
    let excess = 2;
    let engineErrors: Vector | null = null;
    if (scouted.reason === 'converged') {
      from = scouted.point.theta;
      engineErrors = await samplingErrors(fitting, engine, scouted);
      excess = COVERAGE * maxAbs(engineErrors.map((error, j) => error / goals[j]));
    } else if (!ridge) {
      const witness = await localWitness(fitting, scouted.point.theta);
      if (witness) return { ...scouted, reason: 'infeasible', witness };
    }
    const wanted = engine.blocksFor(excess);
    if (wanted > blocks && !driver.exhausted && (engineErrors || blocks < 32)) {
      blocks = wanted;
      continue;
    }
    if (excess > 1)
      warnings.add(
        shortfall(
          engine.detail,
          (COVERAGE * maxAbs(engineErrors ?? [Infinity])) / subject.setup.beta,
        ),
      );
    if (!engineErrors) return { ...scouted, reason: 'stalled', trusted: false };
    return { ...(await fitting.solve({ backend, from, ridge, patience })), engineErrors };
  }
}

async function samplingErrors(
  fitting: Fitting,
  engine: SampledEngine,
  solution: Solution,
): Promise<Vector> {
  const { theta } = solution.point;
  const { deviations } = await engine.scatter(theta);
  const curvature = await curvatureAt(fitting.subject, engine, theta, solution.ridge);
  if (!curvature) return theta.map(() => Infinity);
  return standardErrors(deviations.map((deviation) => curvature.factor.solve(deviation)));
}
