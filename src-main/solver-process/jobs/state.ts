import { prepare } from '../model/prepare.ts';
import { thetaOf } from '../model/subject.ts';
import type { Job } from './job.ts';

export const state: Job<'state'> = async ({ setup, mu }, workbench) => {
  const subject = prepare(setup, workbench);
  const { levels, probabilities, matrix } = subject.dense().state(thetaOf(subject, mu));
  return {
    energies: levels.map((level) => -level / setup.beta).reverse(),
    probabilities: probabilities.toReversed(),
    matrix,
  };
};
