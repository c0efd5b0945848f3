import type { Setup, SolverSettings } from '../../src-shared/contract/experiment.ts';
import { modelEntries } from '../../src-shared/runs/experiment.ts';
import { withTerms } from '../../src-shared/runs/fitted-setup.ts';
import { SOLVER_PROPERTIES } from '../../src-shared/runs/solver-properties.ts';
import { overEntries, type GibbsModel } from './gibbs-model.ts';

/** Terms by their place in the pool, each with its θ so far. */
export type Selection = Map<number, number>;

export interface Candidate {
  index: number;
  pull: number;
}

/** A selection whose terms are all significant, with the pulls of those left out, the largest first. */
export interface Step {
  selection: Selection;
  dropped: Candidate[];
  left: Candidate[];
}

/** How one estimator judges the terms of a pool. */
export interface Judge {
  readonly maxTerms: number;
  /** With no term fitted. */
  firstPulls(): Promise<Candidate[]>;
  /** Those of the significant terms left out that one step should add. */
  batch(significant: readonly Candidate[], selection: Selection): Candidate[];
  /** Fits, and drops terms other than the `kept` until all that remain are significant. Null if a fit fails. */
  step(selection: Selection, kept: ReadonlySet<number>): Promise<Step | null>;
}

export const NEEDS_ERRORS =
  'discovery judges Pauli terms by their errors, and these data have none';
/** A step adds pulls within this share of the largest, since a missing term also shifts others, by less. */
export const BATCH_SHARE = 0.4;
export function largestFirst(candidates: Candidate[]): Candidate[] {
  return candidates.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull));
}

export function ascending(selection: Selection): number[] {
  return [...selection.keys()].sort((a, b) => a - b);
}

/** The chosen terms in the pool's order, with its fixed ones. */
export function setupFor(pool: GibbsModel, selection: Selection, solver: SolverSettings): Setup {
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
