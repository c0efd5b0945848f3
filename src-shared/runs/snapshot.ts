import type { ModelTerm, Setup } from '../contract/experiment.ts';
import type { Snapshot } from '../contract/jobs.ts';
import type { DataSummary } from '../contract/reading.ts';
import type { TermResult } from '../contract/result.ts';
import { linearInterval } from './coefficient-text.ts';
import { modelEntries } from './experiment.ts';

/** A parameter of which only the value is known. */
export function bareTerm({ term, name, fixed = false }: ModelTerm, mu: number): TermResult {
  const errors = { error: null, engineError: null, low: null, high: null };
  const values = { target: null, targetError: null, rawTarget: null, fitted: null, trueMu: null };
  return { term, name: name ?? null, mu, ...errors, ...values, fixed, unbounded: false };
}

/** The table of a run that has no result, from its last saved coefficients. */
export function snapshotTerms(
  { model }: Setup,
  data: Pick<DataSummary, 'kind'>,
  snapshot: Snapshot,
): TermResult[] {
  // A snapshot that an earlier version left behind holds no intervals.
  if (snapshot.terms) return snapshot.terms.map((term) => ({ ...linearInterval(term), ...term }));
  return modelEntries(model).map((entry, e) => ({
    ...bareTerm(entry, snapshot.mu[e]),
    target: snapshot.targets[e],
    fitted: snapshot.fitted[e],
    trueMu: data.kind === 'simulated' && !entry.fixed ? (entry.mu ?? null) : null,
  }));
}
