// The fit that likelihood and least squares share: they differ only in what they predict of each block.
import { clamp, dot, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { EstimatorName } from '../../../src-shared/contract/experiment.ts';
import type { BlockResult } from '../../../src-shared/contract/physics.ts';
import { counted } from '../../../src-shared/display.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { startOf } from '../../../src-shared/model/scope.ts';
import { describeBlock, referenceConditions } from '../../../src-shared/runs/blocks.ts';
import { totalError, Z_95 } from '../../../src-shared/runs/coefficient-text.ts';
import { combinationsOf } from '../../analysis/combinations.ts';
import {
  confidenceFor,
  findIntervals,
  invertInformation,
  type Confidence,
  type Interval,
  type Intervals,
} from '../../analysis/intervals.ts';
import type { Block, Sample } from '../../model/blocks.ts';
import {
  UNTESTED,
  type Estimator,
  type Fit,
  type FittedParameter,
  type Refusal,
} from '../../model/fit.ts';
import { snapshotOf, type PreparedModel } from '../../model/prepared-model.ts';
import { finite, roughValues } from '../../model/refinement.ts';
import { modesOf, uncertainState } from '../../model/uncertain-state.ts';
import { engineErrorsOf, refineAtMinimum, refineAtStart, type Accuracy } from './accuracy.ts';
import { describeMinima, warningsOn } from './findings.ts';
import { Misfit, type Calibration } from './misfit.ts';
import { testModel } from './model-test.ts';
import { Search } from './search.ts';
import { sizedParameters, type SizedParameter } from './starts.ts';
import type { Predictor, Residuals, Target } from './target.ts';

/** Rough seconds that the checks and profiles of the intervals may take. */
const INTERVAL_SECONDS = 300;

/** A profile may find a deeper minimum, and the fit moves there at most this often. */
const MAX_MOVES = 4;

export const MAX_FREE_PARAMETERS = 200;

/** What is known of a fit once its noise and its intervals are settled. */
export type Appraisal = Intervals & Calibration & { confidence: Confidence };

export interface DevianceProblem {
  misfit: Misfit;
  parameters: SizedParameter[];
}

export interface DevianceEstimator extends Estimator {
  /** `like` holds the targets of another model, which this one is then to predict too. */
  problem(
    model: PreparedModel,
    blocks: readonly Block[],
    like?: readonly Target[],
  ): Promise<DevianceProblem>;
}

/** What both estimators refuse. */
export function devianceRefusal(
  { setup, parameters }: PreparedModel,
  blocks: readonly Block[],
): Refusal | null {
  const { model, solver, discover } = setup;
  if (model.kind === 'operators') return 'it takes a model of spins, and not general operators';
  if (blocks.some(({ sample, curve }) => !sample && !curve))
    return 'it fits measurements, and these values are exact; simulate shots';
  if (discover) return 'it cannot discover terms';
  if (solver.name !== 'auto') return `it has its own solver, and does not run ${solver.name}`;
  if (solver.penalty) return 'it takes no penalty';
  return parameters.length > MAX_FREE_PARAMETERS
    ? `it fits up to ${MAX_FREE_PARAMETERS} parameters, and this model has ${parameters.length}`
    : null;
}

export async function problemOf(
  model: PreparedModel,
  blocks: readonly Block[],
  predictors: Predictor[],
): Promise<DevianceProblem> {
  const gibbs = model.spins ? null : (await model.stateAt(startOf(model), {})).gibbs;
  const parameters = sizedParameters(model, gibbs, blocks);
  const misfit = new Misfit(parameters, predictors);
  checkEnoughPoints(misfit.targets, parameters.length);
  return { misfit, parameters };
}

export async function fitDeviance(
  estimator: EstimatorName,
  model: PreparedModel,
  blocks: readonly Block[],
  { misfit, parameters }: DevianceProblem,
): Promise<Fit> {
  const { setup, workbench } = model;
  const { progress } = workbench;
  const { algebra } = workbench.pool(setup.engine.threads);
  const search = new Search(misfit, parameters, setup, progress);

  const hasConverged = (): boolean => search.best.ending === 'converged';
  let accuracy: Accuracy | null = null;
  /** Makes approximate predictions as accurate as the residuals call for, and fits again if that changed them. */
  const sharpen = async (): Promise<void> => {
    while (
      hasConverged() &&
      (accuracy = await refineAtMinimum(misfit, search.best.values, setup))?.hasChanged
    )
      await search.settle();
  };

  progress.begin('Fitting');
  await refineAtStart(misfit, startOf(model));
  await search.begin();
  await sharpen();
  const first = search.best;
  const starts = hasConverged() ? await search.widen() : 1;
  if (search.best !== first) await sharpen();
  const appraisal = hasConverged() ? await appraise(misfit, search, model) : null;
  const { values, deviance, remaining } = search.best;

  const intervals =
    appraisal?.intervals ??
    parameters.map((): Interval => ({ error: null, low: null, high: null, kind: 'unchecked' }));
  const predictions = await misfit.predict(values, !!accuracy);
  const fromEngine =
    appraisal && accuracy && engineErrorsOf(misfit, predictions, appraisal.covariance, accuracy);
  const fitted = intervals.map(({ error, low, high }, j): FittedParameter => {
    const engineError = fromEngine && error !== null ? finite(fromEngine[j]) : null;
    // The engine's error widens the interval as a second, independent error would.
    const widened = (end: number | null): number | null =>
      end === null || !engineError
        ? end
        : clamp(
            values[j] +
              Math.sign(end - values[j]) * Math.hypot(end - values[j], Z_95 * engineError),
            parameters[j].min,
            parameters[j].max,
          );
    return {
      value: values[j],
      error,
      engineError,
      low: widened(low),
      high: widened(high),
      unbounded: false,
    };
  });
  const correlation = appraisal && correlationOf(appraisal.covariance, intervals);
  const minima =
    appraisal && describeMinima(search.minima, parameters, intervals, appraisal.confidence);
  const combinations = combinationsOf(
    appraisal?.flatDirections ?? [],
    parameters.map(({ name }) => name),
    values,
  );

  progress.begin('Computing the state');
  const costliest = misfit.predictors.reduce((a, b) => (b.cost(values) > a.cost(values) ? b : a));
  const exponent = await model.stateAt(
    values,
    referenceConditions(blocks[0].conditions, blocks[0].curve),
    costliest.engine.name === 'spectral',
  );
  const { engine, ...evaluation } = await roughValues(exponent.gibbs, exponent.theta);
  return {
    estimator,
    solver: 'auto',
    status: hasConverged() ? 'converged' : 'iteration-limit',
    effort: {
      iterations: search.iteration,
      evaluations: misfit.evaluations,
      cheapEvaluations: 0,
      seconds: search.seconds,
      residual: remaining,
    },
    circumstances: { starts },
    engine: costliest.engine,
    parameters: fitted,
    correlation,
    inseparable: combinations.map(({ names }) => names),
    state: await uncertainState(
      exponent,
      engine,
      modesOf(algebra, fitted.map(totalError), correlation),
    ),
    evaluation,
    test: async () => (appraisal ? testModel(model, misfit, values, appraisal) : UNTESTED),
    findings: {
      deviance,
      blocks: blocks.map((block) => {
        const t = misfit.targets.findIndex((target) => target.block === block);
        return blockResultOf(misfit.targets[t], predictions[t].values);
      }),
      minima: minima?.rivals ?? [],
      otherMinima: minima?.others ?? [],
    },
    warnings:
      appraisal && minima
        ? [
            ...warningsOn({
              ...appraisal,
              ...minima,
              parameters,
              fitted,
              combinations,
              engine: costliest.engine.detail,
            }),
          ]
        : [],
  };
}

/** Settles the scale of the noise, and finds the intervals. */
async function appraise(
  misfit: Misfit,
  search: Search,
  { setup, workbench, parameters }: PreparedModel,
): Promise<Appraisal | null> {
  const { progress } = workbench;
  const { algebra } = workbench.pool(setup.engine.threads);
  const isAllCounts = misfit.targets.every(({ noise }) => noise.kind === 'counts');
  for (let moves = 0; ; moves++) {
    const { values, information } = search.best;
    const calibration: Calibration = isAllCounts
      ? { dof: Infinity, test: null }
      : misfit.calibrate(
          (await misfit.residuals(values, true)) as Residuals[],
          invertInformation(algebra, information).covariance,
        );
    const confidence = confidenceFor(Math.max(calibration.dof, 1));
    if (calibration.dof < Infinity) await search.settle();
    if (search.best.ending !== 'converged') return null;
    await progress.checkpoint({ ...snapshotOf(setup, search.best.values), settled: true });

    const last = misfit.evaluations + INTERVAL_SECONDS / misfit.cost(values);
    const found = await findIntervals(misfit, search.best, {
      confidence,
      algebra,
      mayMove: moves < MAX_MOVES,
      isAffordable: () => misfit.evaluations < last,
      onParameter: (j) => progress.begin(`Finding the interval of ${parameters[j].name}`),
    });
    if ('deeper' in found) await search.settle(found.deeper.values);
    else {
      if (calibration.dof < Infinity) await search.reweighOthers();
      return { ...found, ...calibration, confidence };
    }
  }
}

export function tooFewValues(values: number, parameters: number): string {
  return `${counted(values, 'measured value')} cannot fix ${counted(parameters, 'parameter')}; fix some parameters, or give more data`;
}

function checkEnoughPoints(targets: readonly Target[], parameters: number): void {
  const points = sum(targets.map(({ observed }) => observed.length));
  if (points < parameters) throw new InputError(tooFewValues(points, parameters));
  // A block that the parameters can match exactly would be given no error at all, and would then outweigh the rest.
  const small = targets.find(
    ({ noise, observed }) => noise.kind === 'unknown' && observed.length <= parameters,
  );
  if (small)
    throw new InputError(
      `${small.block.file} has no errors, and its ${counted(small.observed.length, 'value')} cannot give both an error and ${counted(parameters, 'parameter')}; give its errors, or set the block's error`,
    );
}

function correlationOf(covariance: readonly Vector[], intervals: readonly Interval[]): number[][] {
  return intervals.map((first, i) =>
    intervals.map((second, j) =>
      i === j
        ? 1
        : first.error && second.error
          ? covariance[i][j] / (first.error * second.error)
          : 0,
    ),
  );
}

/** For shots, the residual is that of each outcome's frequency. */
function blockResultOf({ block, observed, noise }: Target, predicted: Vector): BlockResult {
  const { file, curve, sample } = block;
  const shots = noise.kind === 'counts' ? sum(observed) : 1;
  const misses = subtract(predicted, observed);
  return {
    ...describeBlock(file, curve ?? (sample as Sample).data),
    rms: Math.sqrt(dot(misses, misses) / misses.length) / shots,
    ...(curve && { curve: { ...curve, fitted: [...predicted] } }),
  };
}
