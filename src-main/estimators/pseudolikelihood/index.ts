// Fits classical spins by the probability of each spin given the others, which needs no partition function.
import type { CountsData } from '../../../src-shared/contract/data.ts';
import { isDiagonal } from '../../../src-shared/physics/pauli.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import { areSpinSamples } from '../../data/statistics/spin-samples.ts';
import type { Estimator } from '../../model/fit.ts';
import { thetaOf, type GibbsModel } from '../../model/gibbs-model.ts';
import { observe } from '../../model/observations.ts';
import { fitOf } from '../maximum-entropy/fit-of.ts';
import { Fitting } from '../maximum-entropy/fitting.ts';
import { termsToMatch } from '../maximum-entropy/index.ts';
import { restoreFit } from '../maximum-entropy/restored-fit.ts';
import { fitPseudolikelihood, testAgainst } from './pseudolikelihood-fit.ts';
import { SpinJudge } from './spin-judge.ts';

export const pseudolikelihood: Estimator = {
  async refusal(model, blocks) {
    const gibbs = await termsToMatch(model, blocks);
    if (typeof gibbs === 'string') return gibbs;
    const [{ sample }] = blocks;
    if (!gibbs.system?.strings.every((factors) => isDiagonal([{ weight: 1, factors }])))
      return 'it needs terms made of Z alone';
    if (!(sample && areSpinSamples(sample.data)))
      return 'it needs the shots themselves, each in Z on every spin, and not their means';
    if (sample.readout) return 'it needs shots with no readout correction';
    return SOLVER_PROPERTIES[model.setup.solver.name].safeguarded
      ? null
      : 'it needs the auto solver';
  },

  async fit(model, [block]) {
    const gibbs = (await model.asTerms(block)) as GibbsModel;
    const engine = await gibbs.engine('fit');
    const fitting = new Fitting(
      { model: gibbs, engine, observations: await observe(gibbs, block.sample, false) },
      gibbs.setup.solver,
    );
    return fitOf('pseudolikelihood', fitting, await fitPseudolikelihood(fitting));
  },

  judge: async (pool, sample, threshold) => new SpinJudge(pool, sample, threshold),
  restore: (state, sample, stored) => restoreFit(state, sample, stored, { usesEngine: false }),
  testTerms: (model, sample, { mu }, terms) =>
    testAgainst(model, sample?.data as CountsData, thetaOf(model, mu), terms),
};
