import { unitVector } from '../../src-shared/algebra/vector.ts';
import type { Data } from '../../src-shared/contract/data.ts';
import type { Setup, SolverSettings } from '../../src-shared/contract/experiment.ts';
import type { Discovery } from '../../src-shared/contract/physics.ts';
import type { FitResult } from '../../src-shared/contract/result.ts';
import { InputError, listed } from '../../src-shared/input-error.ts';
import type { Term } from '../../src-shared/physics/pauli.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { withTerms } from '../../src-shared/runs/fitted-setup.ts';
import { SOLVER_PROPERTIES } from '../../src-shared/solvers/properties.ts';
import { applyCovariance } from '../../src-shared/statistics/covariance.ts';
import { eliminate } from '../../src-shared/statistics/elimination.ts';
import { penaltyWeights } from '../../src-shared/statistics/penalty.ts';
import { flagThreshold } from '../../src-shared/statistics/significance.ts';
import { diagnose } from './diagnose.ts';
import { fitModel, presenting } from './fit-model.ts';
import { Fitting } from './fitting.ts';
import type { Workbench } from './job.ts';
import { overEntries } from './model.ts';
import type { GibbsModel } from './model.ts';
import { observe } from './observations.ts';
import type { Sample } from './observations.ts';
import { prepare } from './prepare.ts';
import { affordablePulls, mostSuspect, pullsOf, residualsOf } from './pulls.ts';
import type { FittedState } from './pulls.ts';
import { expectAccurately } from './refinement.ts';
import { fittedState } from './result.ts';

/** The chance that any term of the pool that is not there is taken. */
export const FALSE_DISCOVERY = 0.01;
const MAX_STEPS = 40;
const MAX_TERMS_FOUND = 1000;
/** A step adds pulls within this share of the largest, since a missing term also shifts others, by less. */
const BATCH = { share: 0.4, least: 12 };
/** Far below any error bar. */
const SEARCH_TOLERANCE = 1e-6;

/** Terms by their place in the pool, each with its θ so far. */
type Selection = Map<number, number>;

/** Stepwise selection: adds the largest significant pulls, fits, drops what is no longer significant, and repeats. */
export async function discover(
  pool: GibbsModel,
  sample: Sample | null,
  data: Data,
): Promise<FitResult> {
  const { setup, workbench } = pool;
  const search = new Search(pool, sample);
  const { selection, significant, ...discovery } = await search.run();
  workbench.warn({ code: 'selected-terms', significant });
  const found = search.setupFor(selection, setup.solver);
  const model = await prepare(found, presenting(workbench, found, data));
  return { ...(await fitModel(model, sample, data.kind === 'simulated')), discovery };
}

class Search {
  private readonly pool: GibbsModel;
  private readonly sample: Sample;
  private readonly terms: readonly Term[];
  private readonly threshold: number;

  constructor(pool: GibbsModel, sample: Sample | null) {
    if (!pool.system || !sample?.measurements) throw new InputError(NEEDS_ERRORS);
    this.pool = pool;
    this.sample = sample;
    this.terms = pool.system.terms;
    this.threshold = flagThreshold(this.terms.length, FALSE_DISCOVERY);
  }

  async run(): Promise<Discovery & { selection: Selection; significant: boolean }> {
    const { threshold, pool } = this;
    const path: Discovery['path'] = [];
    const everDropped = new Set<number>();
    // A term that was dropped and is needed again stays, or the search could go round for ever.
    const returned = new Set<number>();
    let selection: Selection = new Map();
    let left = await this.firstPulls();
    const significant = Math.abs(left[0].pull) > threshold;
    while (path.length === 0 || Math.abs(left[0]?.pull ?? 0) > threshold) {
      if (path.length === MAX_STEPS || selection.size >= MAX_TERMS_FOUND) {
        pool.workbench.warn({ code: 'discovery-stopped', cause: 'steps' });
        break;
      }
      pool.workbench.progress.begin(
        `Discovering terms: step ${path.length + 1}, with ${selection.size} so far`,
      );
      const least = Math.max(threshold, BATCH.share * Math.abs(left[0].pull));
      const added = left
        .filter(({ pull }, k) => k === 0 || Math.abs(pull) > least)
        .slice(0, Math.max(BATCH.least, selection.size));
      for (const { index } of added) if (everDropped.has(index)) returned.add(index);
      const step = await this.step(
        new Map([...selection, ...added.map(({ index }) => [index, 0] as const)]),
        returned,
      );
      if (!step) {
        pool.workbench.warn({ code: 'discovery-stopped', cause: 'fit' });
        if (selection.size === 0) selection.set(left[0].index, 0);
        break;
      }
      for (const { index } of step.dropped) everDropped.add(index);
      ({ selection } = step);
      path.push({
        added: added.map((own) => this.named(own)),
        dropped: step.dropped.map((own) => this.named(own)),
        terms: selection.size,
      });
      left = await this.pullsLeft(step.fit, selection);
    }
    const strongest = left.find(({ index }) => !selection.has(index));
    return {
      selection,
      significant,
      pool: this.terms.length,
      threshold,
      path,
      strongestLeftOut: strongest ? this.named(strongest) : null,
    };
  }

  /** The chosen terms in the pool's order, with its fixed ones. */
  setupFor(selection: Selection, solver: SolverSettings): Setup {
    const { pool } = this;
    const kept = overEntries(
      pool,
      (j) => selection.has(j),
      () => true,
    );
    const terms = modelEntries(pool.setup.model).filter((_, e) => kept[e]);
    const start = ascending(selection).map((j) => -(selection.get(j) ?? 0) / pool.setup.beta);
    return withTerms(
      { ...pool.setup, solver },
      terms,
      SOLVER_PROPERTIES[solver.name].safeguarded ? start : undefined,
    );
  }

  /** Against the state of the fixed terms alone. */
  private async firstPulls(): Promise<Candidate[]> {
    const { pool, terms, sample } = this;
    const unmeasured = pool.learned.filter((_, j) => !sample.measurements?.measures(terms[j]));
    if (unmeasured.length > 0)
      throw new InputError(
        `the data do not measure ${listed(unmeasured.map(({ label }) => label))}`,
      );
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

  /** Fits, and drops terms until all that remain are significant. Null if a fit fails. */
  private async step(
    first: Selection,
    kept: ReadonlySet<number>,
  ): Promise<{ fit: FittedState; selection: Selection; dropped: Candidate[] } | null> {
    const dropped: Candidate[] = [];
    for (let selection = first; ;) {
      const chosen = ascending(selection);
      const { fit, unbounded } = await this.fit(selection);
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
      if (after.dropped.length === 0) return { fit, selection, dropped };
      for (const { index, pull } of after.dropped) {
        selection.delete(chosen[index]);
        dropped.push({ index: chosen[index], pull });
      }
    }
  }

  private async fit(selection: Selection): Promise<{ fit: FittedState; unbounded?: boolean[] }> {
    const { setup, workbench } = this.pool;
    const solver = {
      ...setup.solver,
      name: 'auto' as const,
      tolerance: SEARCH_TOLERANCE,
      maxIterations: undefined,
    };
    const model = await prepare(this.setupFor(selection, solver), muted(workbench));
    const parts = {
      model,
      engine: await model.engine('fit'),
      observations: await observe(model, this.sample),
    };
    const fitting = new Fitting(parts, model.setup.solver, true);
    const diagnosis = await diagnose(fitting);
    return { fit: fittedState(fitting, diagnosis), unbounded: diagnosis.unbounded };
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

  private named({ index, pull }: Candidate): { term: string; pull: number } {
    return { term: this.pool.learned[index].label, pull };
  }
}

const NEEDS_ERRORS = 'discovery judges Pauli terms by their errors, and these data have none';

interface Candidate {
  index: number;
  pull: number;
}

function largestFirst(candidates: Candidate[]): Candidate[] {
  return candidates.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
}

function ascending(selection: Selection): number[] {
  return [...selection.keys()].sort((a, b) => a - b);
}

/** The stages and warnings of a model on the way are not the run's. */
function muted(workbench: Workbench): Workbench {
  const { progress } = workbench;
  const quiet = {
    begin() {},
    advance: (fraction: number | null) => progress.advance(fraction),
    iterate() {},
    async checkpoint() {},
  };
  return { ...workbench, progress: quiet, warnings: [], warn() {} };
}
