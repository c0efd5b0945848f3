import type { Model, Setup } from './experiment.ts';
import type { JobProgress } from './jobs.ts';
import type { DataSummary } from './reading.ts';
import type { TermResult } from './result.ts';

export type Snapshot = NonNullable<JobProgress['snapshot']>;

/** A model's terms or operators, in one form. */
export function modelEntries(model: Model): { term: string; mu?: number; fixed?: boolean }[] {
  return model.kind === 'pauli'
    ? model.terms
    : model.operators.map(({ name, mu }) => ({ term: name, mu }));
}

/** The table of a run that has no result, from its last saved coefficients. */
export function snapshotTerms(
  { model }: Setup,
  data: DataSummary,
  snapshot: Snapshot,
): TermResult[] {
  return modelEntries(model).map(({ term, mu, fixed = false }, e) => ({
    term,
    mu: snapshot.mu[e],
    error: null,
    engineError: null,
    target: snapshot.targets[e],
    targetError: null,
    rawTarget: null,
    fitted: snapshot.fitted[e],
    trueMu: data.kind === 'simulated' && !fixed ? (mu ?? null) : null,
    fixed,
    unbounded: false,
  }));
}
