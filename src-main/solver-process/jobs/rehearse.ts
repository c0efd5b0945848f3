import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { InputError, listed } from '../../../src-shared/input-error.ts';
import { ParameterCovariance } from '../../data/statistics/parameter-covariance.ts';
import { unboundedTerms } from '../../estimators/maximum-entropy/boundary.ts';
import { curvatureAt } from '../../estimators/maximum-entropy/curvature.ts';
import { sampleOf } from '../../model/blocks.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import { observe } from '../../model/observations.ts';
import { prepareModel } from '../../model/prepared-model.ts';
import { simulateValues } from '../../model/refinement.ts';
import { simulateShots } from '../../model/simulated-shots.ts';
import type { Job } from '../../numerics/workbench.ts';

/** So many that the expected counts give the covariance a shot, free of small-sample effects. */
const REFERENCE_SHOTS = 1e12;

/** Errors fall as 1/√shots, so the error bars of the expected counts give the shots for any goal. */
export const rehearse: Job<'rehearse'> = async ({ setup, wantedError }, workbench) => {
  const model = await (
    await prepareModel(setup, workbench)
  ).asTerms({ file: '', conditions: {}, sample: null, curve: null });
  if (typeof model === 'string')
    throw new InputError(
      `a rehearsal is for a sum of terms with one coefficient each, and ${model}`,
    );
  const theta = thetaOf(model);
  const { bases, data } = await simulateShots(model, REFERENCE_SHOTS, null);
  const { covariance } = await observe(model, await sampleOf(model, data));
  const { engine } = await simulateValues(model, theta);
  const curvature = await curvatureAt(model, engine, theta, null);
  const bars =
    curvature &&
    new ParameterCovariance({
      theta,
      hessian: curvature,
      data: covariance,
      ridge: null,
      engine: null,
    }).coefficients();
  if (!bars) throw new InputError('this model is too large for error bars');
  const unbounded = await unboundedTerms(curvature, model, engine);
  const tangled = new Set(model.dependences.flatMap(({ terms }) => terms));
  const hopeless = model.learned.filter((_, j) => unbounded[j] || tangled.has(j));
  if (hopeless.length > 0) {
    const why = tangled.size > 0 ? 'they repeat each other' : 'the state is too cold';
    throw new InputError(
      `no number of shots can measure ${listed(hopeless.map(({ label }) => label))}: ${why}`,
    );
  }
  const errors = bars.errors.map((error) => error / setup.beta);
  const needed = REFERENCE_SHOTS * (maxAbs(errors) / wantedError) ** 2;
  const shots = bases.length * Math.ceil(needed / bases.length);
  const factor = Math.sqrt(REFERENCE_SHOTS / shots);
  return {
    bases,
    shots,
    terms: model.learned.map(({ label }, j) => ({ term: label, error: factor * errors[j] })),
  };
};
