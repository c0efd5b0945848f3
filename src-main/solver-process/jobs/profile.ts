import { InputError, quote } from '../../../src-shared/input-error.ts';
import { profileCurve } from '../../analysis/intervals.ts';
import { settledMinimum } from '../../estimators/deviance/compare.ts';
import { estimatorNamed } from '../../estimators/index.ts';
import { freeValues, prepareModel } from '../../model/prepared-model.ts';
import type { Job } from '../../numerics/workbench.ts';
import { storedBlocks } from './reopen.ts';

export const profile: Job<'profile'> = async (input, workbench) => {
  const { setup, mu, parameter } = input;
  const model = await prepareModel(setup, workbench);
  const j = model.parameters.findIndex(({ name }) => name === parameter);
  if (j < 0) throw new InputError(`the run has no free parameter ${quote(parameter)}`);
  const estimator = await estimatorNamed(
    input.estimator === 'likelihood' ? 'likelihood' : 'least-squares',
  );
  const blocks = await storedBlocks(model, input);
  const refusal = await estimator.refusal(model, blocks);
  if (refusal) throw new InputError(`a profile is found by least squares, and ${refusal}`);
  const { misfit } = await estimator.problem(model, blocks);
  const { best, dof, covariance } = await settledMinimum(misfit, model, freeValues(setup, mu));
  return profileCurve(misfit, best, j, covariance, dof);
};
