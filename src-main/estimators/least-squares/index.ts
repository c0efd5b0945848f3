// Fits curves, tables of values, and the short strings that shots measure, by their χ².
import { sum } from '../../../src-shared/algebra/vector.ts';
import type { Block } from '../../model/blocks.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import {
  type DevianceEstimator,
  devianceRefusal,
  fitDeviance,
  problemOf,
  tooFewValues,
} from '../deviance/fit-deviance.ts';
import type { Predictor, Target } from '../deviance/target.ts';
import { CurvePredictor } from './curves.ts';
import { StringPredictor } from './strings.ts';

export const leastSquaresEstimator: DevianceEstimator = {
  async refusal(model, blocks) {
    const { engine } = model.setup;
    if (
      blocks.some(({ curve }) => curve) &&
      !['auto', 'spectral', 'dense', 'lanczos'].includes(engine.name)
    )
      return `curves need the spectral or the lanczos engine, and not ${engine.name}`;
    const values = sum(
      blocks.map(
        ({ curve, sample }) =>
          curve?.values.length ??
          (sample?.data.kind === 'values' ? sample.data.values.length : Infinity),
      ),
    );
    if (values < model.parameters.length && !model.spins)
      return tooFewValues(values, model.parameters.length);
    return devianceRefusal(model, blocks);
  },
  problem: async (model, blocks, like) =>
    problemOf(model, blocks, await squaresPredictors(model, blocks, like)),
  fit: async (model, blocks) =>
    fitDeviance('least-squares', model, blocks, await leastSquaresEstimator.problem(model, blocks)),
};

export async function squaresPredictors(
  model: PreparedModel,
  blocks: readonly Block[],
  like: readonly Target[] = [],
): Promise<Predictor[]> {
  const curves = blocks.filter(({ curve }) => curve);
  const predictors: Predictor[] = curves.length > 0 ? [await CurvePredictor.of(model, curves)] : [];
  const theirs = like.flatMap(({ observables }) => (observables ? [observables] : []));
  for (const [b, block] of blocks.filter(({ curve }) => !curve).entries())
    predictors.push(await StringPredictor.of(model, block, theirs[b]));
  return predictors;
}
