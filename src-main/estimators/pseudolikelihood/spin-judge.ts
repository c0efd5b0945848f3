import { rootSumSquares, subtract, sum } from '../../../src-shared/algebra/vector.ts';
import type { CountsData } from '../../../src-shared/contract/data.ts';
import { MAX_TERMS } from '../../../src-shared/physics/limits.ts';
import { supportOf, type Term } from '../../../src-shared/physics/pauli.ts';
import { normalPull } from '../../data/statistics/significance.ts';
import type { SpinSamples } from '../../data/statistics/spin-samples.ts';
import type { Sample } from '../../model/blocks.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { prepare } from '../../model/prepare.ts';
import {
  ascending,
  BATCH_SHARE,
  largestFirst,
  setupFor,
  type Candidate,
  type Judge,
  type Selection,
  type Step,
} from '../../model/selection.ts';
import { quietFitting } from '../maximum-entropy/quiet-fitting.ts';
import { maximise, pseudolikelihoodFor, samplesOf } from './pseudolikelihood-fit.ts';
import { scoredTerms } from './score-tests.ts';

/** Each spin takes at most as many new terms in a step as it has, or this many. */
const LEAST_BATCH = 3;
/** Below this pull, terms are dropped all at once. Above it one at a spin, since two may stand for each other. */
const PLAINLY_ABSENT = 2;
/** The search needs the maximum only to a small share of an error bar. */
const SLACK = 2000;

/** Judges the terms of classical spins by the pseudolikelihood: Rao's test to add one, and Wald's to drop it. */
export class SpinJudge implements Judge {
  readonly maxTerms = MAX_TERMS;
  private readonly pool: GibbsModel;
  private readonly sample: Sample;
  private readonly samples: SpinSamples;
  private readonly terms: readonly Term[];
  private readonly supports: number[][];
  private readonly threshold: number;

  constructor(pool: GibbsModel, sample: Sample, threshold: number) {
    this.pool = pool;
    this.sample = sample;
    this.samples = samplesOf(pool, sample.data as CountsData);
    this.terms = pool.system?.terms ?? [];
    this.supports = this.terms.map(supportOf);
    this.threshold = threshold;
  }

  async firstPulls(): Promise<Candidate[]> {
    return this.pullsLeft(
      await prepare(setupFor(this.pool, new Map(), this.pool.setup.solver), this.pool.workbench),
      new Map(),
    );
  }

  batch(significant: readonly Candidate[], selection: Selection): Candidate[] {
    const {
      supports,
      samples: { spins },
    } = this;
    // Spins that lean one way make every product of them look significant, so their fields come first.
    const fields =
      selection.size === 0 ? significant.filter(({ index }) => supports[index].length === 1) : [];
    if (fields.length > 0) return fields;
    const [room, strongest] = [new Int32Array(spins), new Float64Array(spins)];
    for (const index of selection.keys()) for (const spin of supports[index]) room[spin]++;
    room.forEach((count, spin) => (room[spin] = Math.max(count, LEAST_BATCH)));
    return significant.filter(({ index, pull }) => {
      const own = supports[index];
      if (own.some((spin) => room[spin] === 0 || Math.abs(pull) < BATCH_SHARE * strongest[spin]))
        return false;
      for (const spin of own)
        [room[spin], strongest[spin]] = [room[spin] - 1, strongest[spin] || Math.abs(pull)];
      return true;
    });
  }

  async step(first: Selection, kept: ReadonlySet<number>): Promise<Step | null> {
    const dropped: Candidate[] = [];
    for (let selection = first; ;) {
      const chosen = ascending(selection);
      const fitting = await quietFitting(this.pool, this.sample, selection, false);
      const { reason, point } = await maximise(fitting, this.samples, null, SLACK);
      if (reason !== 'converged') return null;
      const { model } = fitting;
      const curvature = await pseudolikelihoodFor(model, this.samples).curvature(
        point.theta,
        model.scales.gauge,
        true,
      );
      const theta = subtract(point.theta, curvature.solve(point.gradient));
      const errors = rootSumSquares(curvature.modes());
      selection = new Map(chosen.map((index, j) => [index, theta[j]]));
      const weak = chosen
        .map((index, j) => ({
          index,
          pull: Math.abs(normalPull(theta[j] / errors[j], curvature.groups - 1)) || 0,
        }))
        .filter(({ index, pull }) => pull < this.threshold && !kept.has(index));
      const touched = new Set<number>();
      for (const own of largestFirst(weak).reverse()) {
        const spins = this.supports[own.index];
        if (
          selection.size === 1 ||
          (own.pull > PLAINLY_ABSENT && spins.some((spin) => touched.has(spin)))
        )
          continue;
        for (const spin of spins) touched.add(spin);
        selection.delete(own.index);
        dropped.push(own);
      }
      if (touched.size === 0)
        return { selection, dropped, left: await this.pullsLeft(model, selection) };
    }
  }

  private async pullsLeft(model: GibbsModel, selection: Selection): Promise<Candidate[]> {
    const left = this.terms.filter((_, j) => !selection.has(j));
    const places = new Map(this.terms.map((term, index) => [term, index]));
    const theta = Float64Array.from(ascending(selection), (index) => selection.get(index) ?? 0);
    const curvature = await pseudolikelihoodFor(model, this.samples, left).curvature(
      theta,
      model.scales.gauge,
      true,
    );
    const scored = scoredTerms(curvature.scores(), left, sum(this.samples.counts));
    return largestFirst(scored.map(({ term, pull }) => ({ index: places.get(term) ?? 0, pull })));
  }
}
