import type { Data } from '../../../src-shared/contract/data.ts';
import type { FitResult } from '../../../src-shared/contract/result.ts';
import { referenceConditions } from '../../../src-shared/runs/blocks.ts';
import { learnedFrom, withPool } from '../../../src-shared/runs/fitted-setup.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import { resultOf } from '../../analysis/result.ts';
import { chooseEstimator } from '../../estimators/index.ts';
import { blocksOf } from '../../model/blocks.ts';
import { prepareModel } from '../../model/prepared-model.ts';
import type { Job } from '../../numerics/workbench.ts';

/** Every run takes this path: a model and its blocks go to an estimator, and its fit goes to the adapter. */
export const fit: Job<'fit'> = async ({ setup, data: json }, workbench) => {
  const data = JSON.parse(json) as Data;
  const isSimulated = data.kind === 'simulated';
  workbench.progress.begin(
    isSimulated ? 'Simulating the data' : 'Estimating the expectation values',
  );
  const model = await prepareModel(withPool(setup), workbench);
  const blocks = await blocksOf(model, data);

  let result: FitResult;
  if (setup.discover)
    result = await (
      await import('../../analysis/discovery/discover.ts')
    ).discover(model, blocks, data, chooseEstimator);
  else if (setup.thermometry)
    result = await (
      await import('../../analysis/thermometry.ts')
    ).measureTemperature(model, blocks, data, chooseEstimator);
  else {
    const { estimator, reason } = await chooseEstimator(model, blocks);
    result = {
      ...(await resultOf(model, blocks, await estimator.fit(model, blocks), isSimulated)),
      estimatorReason: reason,
    };
  }
  if (!setup.quantities || !isSuccess(result.status)) return result;

  const { quantities } = await import('./quantities.ts');
  const beta = result.thermometry?.beta ?? setup.beta;
  const learned = learnedFrom({ setup, beta, terms: result.terms, result }, json);
  const conditions = referenceConditions(blocks[0].conditions, blocks[0].curve);
  return {
    ...result,
    quantities: await quantities(
      { ...learned, conditions, block: 0, ...setup.quantities, essential: true },
      workbench,
    ),
  };
};
