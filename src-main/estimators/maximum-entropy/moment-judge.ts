import { unitVector } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import { affordablePulls, mostSuspect, pullsOf, residualsOf } from '../../analysis/pulls.ts';
import { applyCovariance } from '../../data/statistics/covariance.ts';
import { eliminate } from '../../data/statistics/elimination.ts';
import { penaltyWeights } from '../../data/statistics/penalty.ts';
import type { Sample } from '../../model/blocks.ts';
import type { FittedState } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { expectAccurately } from '../../model/refinement.ts';
import {
  ascending,
  BATCH_SHARE,
  largestFirst,
  NEEDS_ERRORS,
  type Candidate,
  type Judge,
  type Selection,
  type Step,
} from '../../model/selection.ts';
import { diagnose } from './diagnose.ts';
import { fittedState } from './fit-of.ts';
import { quietFitting } from './quiet-fitting.ts';

const LEAST_BATCH = 12;

/** Judges terms by the pulls of their measured values against the maximum-entropy fit. */
export class MomentJudge implements Judge {
  readonly maxTerms = 1000;
  private readonly pool: GibbsModel;
  private readonly sample: Sample;
  private readonly terms: readonly Term[];
  private readonly threshold: number;

  constructor(pool: GibbsModel, sample: Sample, threshold: number) {
    this.pool = pool;
    this.sample = sample;
    this.terms = pool.system?.terms ?? [];
    this.threshold = threshold;
  }

  batch(significant: readonly Candidate[], selection: Selection): Candidate[] {
    return significant
      .filter(({ pull }) => Math.abs(pull) > BATCH_SHARE * Math.abs(significant[0].pull))
      .slice(0, Math.max(LEAST_BATCH, selection.size));
  }

  /** Against the state of the fixed terms alone. */
  async firstPulls(): Promise<Candidate[]> {
    const { pool, terms, sample } = this;
    const { values, covariance } = sample.measurements?.estimate(terms, false) ?? {};
    if (!values || !covariance) throw new InputError(NEEDS_ERRORS);
    const means =
      pool.fixedTerms.length > 0
        ? (
            await expectAccurately(
              pool,
              'prediction',
              values.map(() => 0),
              terms,
            )
          ).values
        : pool.means;
    const weights = penaltyWeights(covariance.variances);
    return largestFirst(
      terms.map((_, index) => ({
        index,
        pull: (values[index] - means[index]) / Math.sqrt(weights[index]),
      })),
    );
  }

  async step(first: Selection, kept: ReadonlySet<number>): Promise<Step | null> {
    const dropped: Candidate[] = [];
    for (let selection = first; ;) {
      const chosen = ascending(selection);
      const fitting = await quietFitting(this.pool, this.sample, selection, true);
      const diagnosis = await diagnose(fitting);
      const [fit, { unbounded }] = [fittedState(fitting, diagnosis), diagnosis];
      const {
        parameters,
        observations: { covariance },
      } = fit;
      if (!parameters || !covariance) return null;
      const inverse = chosen.map((_, j) => parameters.sensitivity(unitVector(chosen.length, j)));
      const rows = inverse.map((row) => parameters.sensitivity(applyCovariance(covariance, row)));
      const after = eliminate(
        { theta: fit.theta, inverse, covariance: rows },
        this.threshold,
        (j) => kept.has(chosen[j]) || !!unbounded?.[j],
      );
      selection = new Map(chosen.map((index, j) => [index, after.theta[j]]));
      if (after.dropped.length === 0)
        return { selection, dropped, left: await this.pullsLeft(fit, selection) };
      for (const { index, pull } of after.dropped) {
        selection.delete(chosen[index]);
        dropped.push({ index: chosen[index], pull });
      }
    }
  }

  private async pullsLeft(fit: FittedState, selection: Selection): Promise<Candidate[]> {
    const places = new Map(this.terms.map((term, index) => [term, index]));
    const residuals = await residualsOf(
      fit,
      this.terms.filter((_, j) => !selection.has(j)),
    );
    const pulls = await pullsOf(fit, mostSuspect(residuals, affordablePulls(fit)));
    return largestFirst(pulls.map(({ term, pull }) => ({ index: places.get(term) ?? 0, pull })));
  }
}
