import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { areSpinSamples } from '../../../src-shared/statistics/spin-samples.ts';
import { testResiduals } from '../../analysis/held-out.ts';
import type { Job } from '../../numerics/workbench.ts';
import { thetaOf } from '../../model/gibbs-model.ts';
import { sampleOf } from '../../model/observations.ts';
import { prepare } from '../../model/prepare.ts';
import { residualsOf } from '../../analysis/pulls.ts';
import { expectAccurately } from '../../model/refinement.ts';
import { restoreFit } from '../../estimators/maximum-entropy/restored-fit.ts';

/** Rao's score test of more terms: whether the fit without them misses their measured values. */
export const testTerms: Job<'testTerms'> = async (input, workbench) => {
  const model = await prepare(input.setup, workbench);
  const first = await model.engine('fit');
  const data =
    input.estimator === 'pseudolikelihood' || first.resampled
      ? (await sampleOf(model, JSON.parse(input.data)))?.data
      : undefined;
  if (data && !model.setup.readout && areSpinSamples(data))
    return (await import('../../estimators/pseudolikelihood/pseudolikelihood-fit.ts')).testAgainst(
      model,
      data,
      thetaOf(model, input.mu),
      input.terms.map((term) => parseLocalTerm(term, model.sites)),
    );
  const terms = input.terms
    .map((term) => parseLocalTerm(term, model.sites))
    .filter((term) => !first.refusal(term));
  const { engine } = await expectAccurately(model, 'prediction', thetaOf(model, input.mu), terms);
  const fit = await restoreFit(input, model, engine);
  return (await testResiduals(fit, await residualsOf(fit, terms))).goodness;
};
