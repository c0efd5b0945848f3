// The fit that likelihood and least squares share: they differ only in what they predict of each block.
import { dot, subtract, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { EstimatorName } from '../../../src-shared/contract/experiment.ts';
import type { BlockResult } from '../../../src-shared/contract/physics.ts';
import { counted } from '../../../src-shared/display.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { Dual } from '../../../src-shared/model/expression.ts';
import { Scope, startOf } from '../../../src-shared/model/scope.ts';
import { describeBlock, referenceConditions } from '../../../src-shared/runs/blocks.ts';
import { errorsToPropagate } from '../../../src-shared/runs/coefficient-text.ts';
import { combinationsOf } from '../../analysis/combinations.ts';
import { lowestLevels } from '../../analysis/energy-levels.ts';
import type { Block, Sample } from '../../model/blocks.ts';
import { type Estimator, type Fit, type Refusal, UNTESTED } from '../../model/fit.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { roughValues } from '../../model/refinement.ts';
import { modesOf, uncertainState } from '../../model/uncertain-state.ts';
import { type Accuracy, refineAtMinimum, refineAtStart } from './accuracy.ts';
import { appraise, areErrorsValid, wholeErrors } from './appraisal.ts';
import { describeMinima, warningsOn } from './findings.ts';
import { Misfit } from './misfit.ts';
import { testModel } from './model-test.ts';
import { Search } from './search.ts';
import { type SizedParameter, sizedParameters } from './starts.ts';
import type { Predictor, Target } from './target.ts';

const MAX_SHARPENINGS = 12;
const MAX_FREE_PARAMETERS = 200;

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
  /** Makes approximate predictions as accurate as the residuals call for, and fits again, until that no longer changes them. */
  const sharpen = async (): Promise<void> => {
    for (let round = 0; hasConverged() && round < MAX_SHARPENINGS; round++) {
      accuracy = await refineAtMinimum(misfit, search.best.values, setup);
      if (accuracy) await search.settle();
      if (!accuracy?.hasChanged) break;
    }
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

  const predictions = await misfit.predict(values, false);
  const { fitted, correlation, ...errorFindings } = wholeErrors(
    values,
    parameters,
    appraisal,
    accuracy,
  );
  const modes = modesOf(algebra, errorsToPropagate(fitted, errorFindings), correlation);
  const minima = appraisal && describeMinima(search.minima, parameters, appraisal);
  const combinations = combinationsOf(
    appraisal?.flatDirections ?? [],
    parameters.map(({ name }) => name),
    values,
  );

  progress.begin('Computing the state');
  const costliest = misfit.predictors.reduce((a, b) => (b.cost(values) > a.cost(values) ? b : a));
  const isSampled = costliest.engine.name === 'lanczos';
  if (isSampled) workbench.warn({ code: 'sampled-spectrum' });
  const levels =
    model.spins && appraisal && !isSampled && blocks.some(({ curve }) => curve)
      ? await lowestLevels(
          algebra,
          model.spins,
          blocks[0].conditions,
          values,
          areErrorsValid(appraisal) ? modes : null,
        )
      : undefined;
  const exponent = await model.stateAt(
    values,
    referenceConditions(blocks[0].conditions, blocks[0].curve),
    isSampled || costliest.engine.name === 'spectral',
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
    circumstances: { starts, hasDeeperRival: !search.isDeepest },
    engine: costliest.engine,
    parameters: fitted,
    correlation,
    inseparable: combinations.map(({ names }) => names),
    state: await uncertainState(exponent, engine, isSampled ? null : modes),
    evaluation,
    test: async () => (appraisal ? testModel(model, misfit, values, appraisal) : UNTESTED),
    findings: {
      deviance,
      blocks: blocks.map((block) => {
        const t = misfit.targets.findIndex((target) => target.block === block);
        return blockResultOf(
          misfit.targets[t],
          predictions[t].values,
          model.spins && new Scope(model.spins, values, block.conditions),
        );
      }),
      minima: minima?.rivals ?? [],
      otherMinima: minima?.others ?? [],
      ...errorFindings,
      ...(levels && { levels }),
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

/** For shots, the residual is that of each outcome's frequency. */
export function blockResultOf(
  { block, observed, noise }: Target,
  predicted: Vector,
  scope: Scope | null,
): BlockResult {
  const { file, curve, sample } = block;
  const shots = noise.kind === 'counts' ? sum(observed) : 1;
  const misses = subtract(predicted, observed);
  const held = (condition: Dual | undefined): number[] | undefined =>
    condition && Array.from(observed, () => condition.value);
  return {
    ...describeBlock(file, curve ?? (sample as Sample).data),
    rms: Math.sqrt(dot(misses, misses) / misses.length) / shots,
    ...(curve && {
      curve: {
        ...curve,
        T: curve.T ?? held(scope?.temperature),
        B: curve.B ?? held(scope?.field),
        fitted: [...predicted],
      },
    }),
  };
}
