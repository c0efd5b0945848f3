import type { Setup } from '../contract/experiment.ts';
import type { Snapshot } from '../contract/jobs.ts';
import type { DataSummary } from '../contract/reading.ts';
import type { TermResult } from '../contract/result.ts';
import { modelEntries } from './experiment.ts';

/** The table of a run that has no result, from its last saved coefficients. */
export function snapshotTerms(
  { model }: Setup,
  data: Pick<DataSummary, 'kind'>,
  snapshot: Snapshot,
): TermResult[] {
  return (
    snapshot.terms ??
    modelEntries(model).map(({ term, name = null, mu, fixed = false }, e) => ({
      term,
      name,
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
    }))
  );
}
