import { isApproximate } from '../../../src-shared/runs/description.ts';
import { availableParallelism } from 'node:os';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import {
  fewestReplicas,
  FOR_ERROR_BARS,
} from '../../estimators/maximum-entropy/solvers/sketched-hessian.ts';
import { chooseEngine, ENGINE_SPECS } from '../../engines/index.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { writtenState } from '../../model/prepared-model.ts';
import { finite } from '../../model/refinement.ts';
import type { Job } from '../../numerics/workbench.ts';

const START_UP_SECONDS = 0.3;
/** Refinement, in evaluations of the first level: measured on chains and grids with couplings of order 1. */
const REFINEMENT = { rounding: 1, truncation: 30, sampling: 4 };
/** Simulating, and reading the held-out strings, in evaluations. */
const OTHER_EVALUATIONS = 4;

/**
 * How far the true time may lie from the estimate. Noise can call for a penalty and for checks, and how far an
 * approximate engine must refine depends on how cold the state turns out to be. Neither is known beforehand.
 */
const SPREAD = { least: 0.4, exact: 4, noisy: 30, approximate: 100 };

/** The runs' whole time, from the costs that steer their solvers. */
export const estimate: Job<'estimate'> = async ({ setups, hasErrors }, workbench) => {
  let seconds = 0;
  for (const setup of setups)
    seconds += await secondsFor(await writtenState(setup, workbench), hasErrors);
  const engine = chooseEngine(setups[0]);
  const spread = isApproximate(engine)
    ? SPREAD.approximate
    : hasErrors
      ? SPREAD.noisy
      : SPREAD.exact;
  const [least, middle, most] = [SPREAD.least, 1, spread].map((factor) =>
    Math.min(factor * seconds, Number.MAX_VALUE),
  );
  return { engine, seconds: middle, least, most };
};

async function secondsFor(model: GibbsModel, hasErrors: boolean): Promise<number> {
  const { setup } = model;
  const engine = await model.engine('fit');
  const { cost } = engine;
  const m = model.learned.length;
  const { name, maxIterations = Infinity } = setup.solver;
  const { evaluations, hessians } = SOLVER_PROPERTIES[name].typicalWork(m);
  const share = Math.min(1, (maxIterations + 1) / evaluations);
  const fitting = share * (evaluations * cost.evaluation + (hessians && hessians * cost.hessian));
  const sketch = engine.sketch?.(new Float64Array(m));
  const sketching = sketch ? 2 * sketch.cost * fewestReplicas(sketch, m, FOR_ERROR_BARS) : Infinity;
  const errorBars = hasErrors ? Math.min(cost.hessian, sketching) : 0;
  const work =
    REFINEMENT[engine.errorKind] * (fitting + OTHER_EVALUATIONS * cost.evaluation) +
    (finite(errorBars) ?? 0);
  const threads = ENGINE_SPECS[model.engineName].threaded
    ? (setup.engine.threads ?? availableParallelism())
    : 1;
  return START_UP_SECONDS + work / threads;
}
