import { likelihoodRatio } from '../../estimators/deviance/compare.ts';
import { estimatorNamed } from '../../estimators/index.ts';
import type { Refusal } from '../../model/fit.ts';
import { freeValues, prepareModel } from '../../model/prepared-model.ts';
import type { Job } from '../../numerics/workbench.ts';
import { storedBlocks } from './reopen.ts';

export const compareModels: Job<'compareModels'> = async (input, workbench) => {
  const [smaller, larger] = await Promise.all(
    [input.smaller, input.larger].map(async ({ setup, mu }) => {
      const values = freeValues(setup, mu);
      const solver = {
        ...setup.solver,
        name: 'auto' as const,
        penalty: undefined,
        start: [...values],
      };
      return {
        values,
        model: await prepareModel({ ...setup, solver, discover: undefined }, workbench),
      };
    }),
  );
  const [inner, outer] = [
    await storedBlocks(smaller.model, input.smaller),
    await storedBlocks(larger.model, input.larger),
  ];
  let refusal: Refusal | null = null;
  for (const name of ['likelihood', 'least-squares'] as const) {
    const estimator = await estimatorNamed(name);
    refusal =
      (await estimator.refusal(larger.model, outer)) ??
      (await estimator.refusal(smaller.model, inner));
    if (!refusal)
      return likelihoodRatio(
        estimator,
        { ...smaller, blocks: inner },
        { ...larger, blocks: outer },
      );
  }
  return `the test is by least squares, and ${refusal}`;
};
