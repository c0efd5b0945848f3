import { expect, it } from 'vitest';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { parameterText } from '../../../src-shared/runs/parameters.ts';
import { isingShots } from '../../support/free-fermions.ts';
import { samplesData } from '../../support/jobs.ts';
import { fitModel } from '../../support/model-files.ts';

const TRUTH = { J: 1.2, h: 0.96 };
const chainOf = (sites) =>
  `sites = ${sites}\nlattice = "chain"\nhamiltonian = "J*sum(<i,j>, Z[i]*Z[j]) + h*sum(i, X[i])"\n[parameters]\nJ = 0.5\nh = 0.5`;

// The short chain is fitted exactly, and so checks the sampler.
it.each([
  [6, 'likelihood', 400_000],
  [40, 'least-squares', 20_000],
])('shots in Z alone give J and |h| of a chain of %i, by %s', async (sites, estimator, shots) => {
  const data = samplesData(isingShots(sites, TRUTH, shots, new RandomState(sites)));
  const run = await fitModel(chainOf(sites), {}, { data });
  console.log(sites, run.engine.detail, run.parameters.map(parameterText), run.goodness);
  expect(run).toMatchObject({ status: 'converged', estimator });
  for (const { name, value, quoted } of run.parameters) {
    expect(Math.abs(Math.abs(value) - TRUTH[name]), name).toBeLessThan(2.5 * quoted.error);
    expect(quoted.error, name).toBeLessThan(0.03);
  }
  expect(run.goodness.p).toBeGreaterThan(0.01);
  expect(run.warningCodes).toContainEqual({ code: 'sign-not-fixed', names: ['h'] });
});
