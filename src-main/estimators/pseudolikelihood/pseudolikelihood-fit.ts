import {
  clamp,
  rootSumSquares,
  scale,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { CountsData } from '../../../src-shared/contract/data.ts';
import type { Goodness } from '../../../src-shared/contract/physics.ts';
import { isDiagonal, type Term } from '../../../src-shared/physics/pauli.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { fieldTerms, PauliSystem } from '../../../src-shared/physics/system.ts';
import { heldOutStrings, listing, MAX_LISTED } from '../../analysis/held-out.ts';
import { fittedTest } from '../../analysis/pulls.ts';
import { Measurements } from '../../data/statistics/measurements.ts';
import { penaltyWeights } from '../../data/statistics/penalty.ts';
import { spinSamples, type SpinSamples } from '../../data/statistics/spin-samples.ts';
import type { ModelCheck } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { roughValues } from '../../model/refinement.ts';
import { CHEAP_SECONDS, type Minimised } from '../../numerics/evaluator.ts';
import { Fitting, type Diagnosis, type Solution } from '../maximum-entropy/fitting.ts';
import type { Point } from '../maximum-entropy/solvers/problem.ts';
import { Pseudolikelihood } from './pseudolikelihood.ts';
import { affordableTests, testScores } from './score-tests.ts';
import { SpinCurvature } from './spin-curvature.ts';

/** Where a coefficient runs away, a Newton step stays near 1/4 however small the gradient is. */
const RUNAWAY_STEP = 0.02;
/** A direction is flat where all rows together curve it by less than `rows`. Random steps then `reach` along it. */
const FLAT = { rows: 0.2, probes: 3, reach: 0.03 };
/** Up to here, the test kept its size on all pairs of an Ising grid. */
const MAX_TESTED_LEVERAGE = 0.35;
const known = new WeakMap<CountsData, SpinSamples>();

export function samplesOf({ system }: GibbsModel, data: CountsData): SpinSamples {
  const samples = known.get(data) ?? spinSamples(data, system?.qubits ?? data.qubits);
  known.set(data, samples);
  return samples;
}

/** The pseudolikelihood of a model on some samples, which also scores the `watched` terms. */
export function pseudolikelihoodFor(
  model: GibbsModel,
  samples: SpinSamples,
  watched: readonly Term[] = [],
): Pseudolikelihood {
  return new Pseudolikelihood(
    (model.system as PauliSystem).observing(watched),
    samples,
    model.workbench.pool(model.setup.engine.threads),
  );
}

/** Maximises it. Where that is costly, only to `slack` times the least gradient that means anything. */
export async function maximise(
  fitting: Fitting,
  samples: SpinSamples,
  ridge: Vector | null,
  slack = 1,
): Promise<Solution<Minimised>> {
  const { model, observations, settings } = fitting;
  const engine = pseudolikelihoodFor(model, samples);
  await engine.tally();
  const isCostly = engine.cost.evaluation > CHEAP_SECONDS / 10 || slack > 1;
  const from = settings.start ? fitting.start : independentSpins(model, observations.values);
  return fitting.solve({
    engine,
    from,
    ridge,
    tolerance: Math.max(settings.tolerance, isCostly ? slack * engine.tolerance : 0),
  });
}

/** θ of the fields alone. */
export function independentSpins({ system }: GibbsModel, values: Vector): Vector {
  const theta = scale(0, values);
  for (const field of fieldTerms(system as PauliSystem))
    if (field)
      theta[field.term] =
        Math.atanh(clamp(values[field.term] / field.weight, -1 + 1e-6, 1 - 1e-6)) / field.weight;
  return theta;
}

export function ridgeOf({
  settings: { penalty },
  observations: { covariance, values },
}: Pick<Fitting, 'settings' | 'observations'>): Vector | null {
  return penalty
    ? scale(penalty, covariance ? penaltyWeights(covariance.variances) : values.map(() => 1))
    : null;
}

/** What follows from the maximum: the scatter of θ, the terms that run away, and the test of the model. */
export async function judgeMaximum(
  { model, observations }: Fitting,
  samples: SpinSamples,
  { point, ridge }: Solution<Minimised>,
): Promise<{ modes: Vector[]; unbounded: boolean[]; check: ModelCheck }> {
  const { system, scales, workbench } = model;
  const measurements = observations.measurements as Measurements;
  workbench.progress.begin('Computing the error bars, and checking the model');
  const labels = heldOutStrings(system as PauliSystem, measurements);
  const tested = affordableTests([...labels.keys()], samples);
  const curvature = await pseudolikelihoodFor(model, samples, tested).curvature(
    point.theta,
    ridge ?? scales.gauge,
    true,
  );
  const { pulls, goodness } = testScores(curvature, tested, sum(samples.counts));
  const isTestable = curvature.leverage <= MAX_TESTED_LEVERAGE;
  if (!isTestable) workbench.warn({ code: 'few-shots' });
  const shown = pulls.slice(0, MAX_LISTED);
  const { values } = measurements.estimate(
    shown.map(({ term }) => term),
    false,
  );
  const outside = listing(
    model,
    labels,
    shown.map(({ term, pull, residual }, k) => ({
      term,
      pull,
      measured: values[k],
      predicted: values[k] - residual,
      error: Math.abs(residual / pull),
    })),
    tested.length,
  );
  return {
    modes: curvature.modes(),
    unbounded: undetermined(model, curvature, point, sum(samples.counts)),
    check: isTestable ? { outside, goodness } : { outside: [], goodness: null },
  };
}

/** Terms that still run away, and those that have gone so far, or are so tied to others, that the rows no longer hold them. */
function undetermined(
  { scales }: GibbsModel,
  curvature: SpinCurvature,
  { gradient }: Point,
  shots: number,
): boolean[] {
  const sizes = scales.variances.map(Math.sqrt);
  const flat = scale(FLAT.rows / shots, scales.variances);
  const random = new RandomState(0);
  const probes = firstSites(FLAT.probes).map(() =>
    curvature.flatPart(
      sizes.map((size) => random.normal() / size),
      flat,
    ),
  );
  const [step, reach] = [curvature.solve(gradient), rootSumSquares(probes)];
  return Array.from(
    sizes,
    (size, j) => Math.abs(step[j]) * size > RUNAWAY_STEP || reach[j] * size > FLAT.reach,
  );
}

export async function fitPseudolikelihood(fitting: Fitting): Promise<Diagnosis> {
  const { model, observations, settings } = fitting;
  const { workbench } = model;
  const data = observations.spins as CountsData;
  const [samples, ridge] = [samplesOf(model, data), ridgeOf(fitting)];
  workbench.warn({ code: 'pseudolikelihood' });
  if (!data.block) workbench.warn({ code: 'independent-rows' });
  workbench.progress.begin('Maximising the pseudolikelihood');
  const found = await maximise(fitting, samples, ridge);
  await fitting.publish(found);
  const judged =
    found.reason === 'converged' ? await judgeMaximum(fitting, samples, found) : undefined;
  if (judged)
    workbench.warn({
      code: 'approximate-error-bars',
      method: 'groups',
      relativeError: (2 * judged.modes.length) ** -0.5,
    });

  workbench.progress.begin('Computing the entropy');
  const { engine, logZ, values } = await roughValues(model, found.point.theta);
  const succeeded = ridge
    ? 'regularized'
    : judged?.unbounded.includes(true)
      ? 'boundary'
      : 'converged';
  return {
    status: judged ? succeeded : found.reason,
    solution: { ...found, engine, point: { ...found.point, logZ, values } },
    penalty: judged && ridge ? settings.penalty : undefined,
    unbounded: judged?.unbounded,
    sampled: { ...judged },
  };
}

/** The verdict on a stored fit from these terms alone. */
export async function testAgainst(
  model: GibbsModel,
  data: CountsData,
  theta: Vector,
  terms: readonly Term[],
): Promise<Goodness | null> {
  const [samples, isFitted] = [samplesOf(model, data), fittedTest(model.system as PauliSystem)];
  const tested = affordableTests(
    terms.filter((term) => isDiagonal(term) && !isFitted(term)),
    samples,
  );
  const curvature = await pseudolikelihoodFor(model, samples, tested).curvature(
    theta,
    model.scales.gauge,
    true,
  );
  return testScores(curvature, tested, sum(samples.counts)).goodness;
}
