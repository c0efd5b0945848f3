// Finds the state of greatest entropy that has the measured value of every term.
import type { SolverSettings } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import { areSpinSamples } from '../../data/statistics/spin-samples.ts';
import { testResiduals } from '../../analysis/held-out.ts';
import { residualsOf } from '../../analysis/pulls.ts';
import type { Block } from '../../model/blocks.ts';
import type { Estimator, Refusal } from '../../model/fit.ts';
import { thetaOf, type GibbsModel } from '../../model/gibbs-model.ts';
import { observe, unmeasuredTerms } from '../../model/observations.ts';
import type { PreparedModel } from '../../model/prepared-model.ts';
import { expectAccurately } from '../../model/refinement.ts';
import { diagnose } from './diagnose.ts';
import { fitOf } from './fit-of.ts';
import { Fitting } from './fitting.ts';
import { restoreFit } from './restored-fit.ts';

export const maximumEntropy: Estimator = {
  async refusal(model, blocks) {
    const gibbs = await termsToMatch(model, blocks);
    return typeof gibbs === 'string' ? gibbs : unmeasuredTerms(gibbs, blocks[0].sample);
  },

  async fit(model, [block]) {
    const gibbs = (await model.asTerms(block)) as GibbsModel;
    const engine = await gibbs.engine('fit');
    const observations = await observe(
      gibbs,
      block.sample,
      !engine.resampled || engine.cost.hessian < Infinity,
    );
    if (gibbs.setup.solver.lossTolerance !== undefined && observations.minimum === null)
      throw new InputError(
        'a loss tolerance needs an engine with no error of its own, where the loss is known',
      );
    const parts = { model: gibbs, engine, observations };
    const fitting = new Fitting(parts, await solverFor(parts));
    const diagnosis = engine.resampled
      ? await (await import('./sampled-fit.ts')).fitBySampling(fitting)
      : await diagnose(fitting);
    return fitOf('maximum-entropy', fitting, diagnosis);
  },

  // Markov chains are too noisy to judge single terms by, so their pseudolikelihood does that.
  async judge(pool, sample, threshold) {
    if (!(await pool.engine('fit')).resampled)
      return new (await import('./moment-judge.ts')).MomentJudge(pool, sample, threshold);
    if (sample.readout || !areSpinSamples(sample.data))
      throw new InputError(
        'among this many classical spins, discovery needs the shots themselves, with no readout correction',
      );
    return new (await import('../pseudolikelihood/spin-judge.ts')).SpinJudge(
      pool,
      sample,
      threshold,
    );
  },

  restore: restoreFit,

  // Rao's score test: whether the fit without these terms misses their measured values.
  async testTerms(model, sample, stored, asked) {
    const first = await model.engine('fit');
    const theta = thetaOf(model, stored.mu);
    if (first.resampled && sample && !sample.readout && areSpinSamples(sample.data))
      return (await import('../pseudolikelihood/pseudolikelihood-fit.ts')).testAgainst(
        model,
        sample.data,
        theta,
        asked,
      );
    const terms = asked.filter((term) => !first.refusal(term));
    const { engine } = await expectAccurately(model, 'prediction', theta, terms);
    const fit = await restoreFit({ model, engine, theta }, sample, stored);
    return (await testResiduals(fit, await residualsOf(fit, terms))).goodness;
  },
};

/** The model as a list of terms whose values one block gives, or why it is not that. */
export async function termsToMatch(
  model: PreparedModel,
  blocks: readonly Block[],
): Promise<GibbsModel | Refusal> {
  if (blocks.some(({ curve }) => curve)) return 'a curve does not give the values of the terms';
  return blocks.length > 1 ? `the data are in ${blocks.length} blocks` : model.asTerms(blocks[0]);
}

/** A solver with no safeguard crawls for ever where there is no finite solution, so `auto` looks first. */
async function solverFor({
  model,
  observations,
}: Pick<Fitting, 'model' | 'observations'>): Promise<SolverSettings> {
  const { solver } = model.setup;
  if (SOLVER_PROPERTIES[solver.name].safeguarded || !observations.measured) return solver;
  const parts = { model, observations, engine: await model.engine('fit') };
  const scout = new Fitting(
    parts,
    { ...solver, name: 'auto', maxIterations: undefined, penalty: 0 },
    true,
  );
  const { violation, status } = await diagnose(scout);
  if (!violation && status !== 'boundary') return solver;
  model.workbench.warn({ code: 'solver-replaced', solver: solver.name });
  return { ...solver, name: 'auto' };
}
