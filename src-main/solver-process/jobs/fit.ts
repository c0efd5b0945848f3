import type { Data } from '../../../src-shared/contract/data.ts';
import type { FitResult } from '../../../src-shared/contract/result.ts';
import { learnedFrom, withPool } from '../../../src-shared/runs/fitted-setup.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import { fitModel } from '../../estimators/maximum-entropy/fit-model.ts';
import type { Job } from '../../numerics/workbench.ts';
import { sampleOf } from '../../model/observations.ts';
import { prepare } from '../../model/prepare.ts';

export const fit: Job<'fit'> = async ({ setup, data: json }, workbench) => {
  const data = JSON.parse(json) as Data;
  const simulated = data.kind === 'simulated';
  workbench.progress.begin(simulated ? 'Simulating the data' : 'Estimating the expectation values');
  const model = await prepare(withPool(setup), workbench);
  const sample = await sampleOf(model, data);
  let result: FitResult;
  if (setup.discover)
    result = await (await import('../../analysis/discovery/discover.ts')).discover(model, sample, data);
  else if (setup.thermometry)
    result = await (await import('../../analysis/thermometry.ts')).measureTemperature(model, sample, data);
  else result = await fitModel(model, sample, simulated);
  if (!setup.quantities || !isSuccess(result.status)) return result;

  const { quantities } = await import('./quantities.ts');
  const beta = result.thermometry?.beta ?? setup.beta;
  const learned = learnedFrom({ setup, beta, terms: result.terms, result }, json);
  return {
    ...result,
    quantities: await quantities({ ...learned, ...setup.quantities, essential: true }, workbench),
  };
};
