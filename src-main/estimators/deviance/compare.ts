// The likelihood-ratio test of two models of the same data.
import { clamp, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../../src-shared/contract/physics.ts';
import { chiSquaredTail } from '../../data/statistics/significance.ts';
import { invertInformation } from '../../analysis/intervals.ts';
import type { Block } from '../../model/blocks.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { minimise, type Expansion, type Minimum } from '../../numerics/levenberg-marquardt.ts';
import { refineAtMinimum } from './accuracy.ts';
import type { DevianceEstimator } from './fit-deviance.ts';
import { Misfit } from './misfit.ts';
import { independentErrors, whitenedResiduals, type Residuals, type Target } from './target.ts';

/** The larger model holds the smaller if it can come this close to the smaller's predictions, in χ². */
const REPRODUCED = 0.01;

const DESCENT = { tolerance: 1e-6, maxSteps: 200 };

export interface FittedModel {
  model: PreparedModel;
  /** The same measurements for both models, though their conditions may differ. */
  blocks: readonly Block[];
  values: Vector;
}

async function fitted(misfit: Misfit, values: Vector): Promise<Minimum> {
  return minimise(misfit, (await misfit.expand(values)) as Expansion, DESCENT);
}

/** Finds a stored minimum again, with the scale of the noise settled as its fit had settled it. */
export async function settledMinimum(
  misfit: Misfit,
  { setup, workbench }: PreparedModel,
  values: Vector,
): Promise<{ best: Minimum; covariance: Vector[]; dof: number }> {
  const { algebra } = workbench.pool(setup.engine.threads);
  await refineAtMinimum(misfit, values, setup);
  const first = await fitted(misfit, values);
  const { dof } = misfit.calibrate(
    (await misfit.residuals(first.values, true)) as Residuals[],
    invertInformation(algebra, first.information).covariance,
  );
  const best = await fitted(misfit, first.values);
  return { best, dof, covariance: invertInformation(algebra, best.information).covariance };
}

/** Both models are judged by the same estimator on the same numbers, whichever estimators made their runs. */
export async function likelihoodRatio(
  estimator: DevianceEstimator,
  smaller: FittedModel,
  larger: FittedModel,
): Promise<Goodness | string> {
  const { misfit: outer } = await estimator.problem(larger.model, larger.blocks);
  const { misfit: inner } = await estimator.problem(smaller.model, smaller.blocks, outer.targets);
  if (inner.targets.some(({ observed }, t) => observed.length !== outer.targets[t].observed.length))
    return 'their engines cannot predict the same values';
  const { best, dof } = await settledMinimum(outer, larger.model, larger.values);
  await refineAtMinimum(inner, smaller.values, smaller.model.setup);
  inner.weighAs(outer);
  const restricted = await fitted(inner, smaller.values);

  const own = await inner.predict(restricted.values, false);
  const { weights } = inner.weigh(
    inner.targets.map((target, t) => whitenedResiduals(target, own[t])),
  );
  const asData = outer.targets.map((target, t): Target => {
    const { noise, observed } = target;
    const errors = (noise.kind === 'given' ? noise.errors : observed.map(() => 1)).map(
      (error) => error / Math.sqrt(weights[t]),
    );
    return {
      ...target,
      observed: own[t].values,
      noise: noise.kind === 'counts' ? noise : independentErrors(errors, false),
    };
  });
  const imitation = new Misfit(outer.parameters, outer.predictors, asData);
  // The search starts from the larger model's fit, and then from the smaller's values where the names agree.
  const shared = Float64Array.from(larger.model.parameters, ({ name, min, max }) => {
    const j = smaller.model.parameters.findIndex((other) => other.name === name);
    const held = smaller.model.spins?.parameters.find((other) => other.name === name)?.value ?? 0;
    return clamp(j < 0 ? held : restricted.values[j], min, max);
  });
  let embedded: Minimum | undefined;
  for (const start of [best.values, shared]) {
    const expansion = await imitation.expand(start);
    embedded = expansion ? await minimise(imitation, expansion, DESCENT) : undefined;
    if (embedded && embedded.deviance < REPRODUCED) break;
  }
  if (!embedded || embedded.deviance >= REPRODUCED)
    return 'the smaller model is not a special case of the larger';

  const { algebra } = larger.model.workbench.pool(larger.model.setup.engine.threads);
  const rank = ({ information }: Minimum): number =>
    information.length - invertInformation(algebra, information).flatDirections.length;
  const extra = Math.max(rank(best) - rank(restricted), 1);
  // Bartlett's factor makes the ratio of estimated variances follow χ² closely, as the F test would.
  const bartlett = dof === Infinity ? 1 : (dof + extra / 2 - 1) / dof;
  const chi2 = Math.max(bartlett * (restricted.deviance - best.deviance), 0);
  return { chi2, dof: extra, p: chiSquaredTail(chi2, extra) };
}
