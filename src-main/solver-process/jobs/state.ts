import type { Job } from '../../numerics/workbench.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import { prepare } from '../../model/prepare.ts';

export const state: Job<'state'> = async ({ setup, mu }, workbench) => {
  const model = await prepare(setup, workbench);
  const { levels, probabilities, matrix } = await model.wholeState(thetaOf(model, mu));
  const energies = levels.map((level) => -level / setup.beta).reverse();
  return { energies, probabilities: probabilities.toReversed(), matrix };
};
