import type { Quantity } from '../contract/physics.ts';
import type { FitResult } from '../contract/result.ts';
import type { Estimates, Measure, MEASURES, StudyRow } from '../contract/study.ts';
import { inUnit, isEntropy } from '../runs/quantity-text.ts';
import type { EntropyUnit } from '../runs/quantity-text.ts';

const LABELS: Record<Measure, string> = {
  iterations: 'iterations',
  evaluations: 'evaluations',
  seconds: 'time of the fit (s)',
  totalSeconds: 'total time (s)',
  residual: 'residual',
  loss: 'loss',
  entropy: 'entropy',
  muError: 'largest |Δμ|',
  rmsError: 'RMS of Δμ',
  errorBar: 'largest error of μ',
  p: 'p of the model',
  energy: 'energy',
  measuredBeta: 'measured β',
  purity: 'purity',
  renyi2: 'Rényi-2 entropy',
  directPurity: 'purity, with no model',
  directRenyi2: 'Rényi-2 entropy, with no model',
  mutualInformation: 'mutual information',
  concurrence: 'concurrence',
  mu: 'μ',
};

export const ALL_MEASURES = Object.keys(LABELS) as Measure[];

/** The model-free twin that is shown beside a fitted quantity. */
export const DIRECT_TWINS: Partial<Record<Measure, Measure>> = {
  purity: 'directPurity',
  renyi2: 'directRenyi2',
};

/** What a table or a chart shows of each run. */
export interface Shown {
  measure: Measure;
  unit?: EntropyUnit;
  /** Whose μ. */
  coefficient?: string;
}

/** Whether a run gives it only when asked for its quantities. */
export function needsQuantities(measure: Measure): boolean {
  return [
    'purity',
    'renyi2',
    'directPurity',
    'directRenyi2',
    'mutualInformation',
    'concurrence',
  ].includes(measure);
}

export function measureLabel({ measure, unit = 'nats', coefficient }: Shown): string {
  if (measure === 'mu' && coefficient)
    return `μ of ${coefficient.length > 30 ? `${coefficient.slice(0, 29)}…` : coefficient}`;
  return LABELS[measure] + (isEntropy(measure) ? ` (${unit})` : '');
}

export function measureOf(row: StudyRow, { measure, unit }: Shown): Quantity | null {
  const plain = measure === 'p' ? row.goodness?.p : row[measure as (typeof MEASURES)[number]];
  const found =
    row.estimates?.[measure as keyof Estimates] ??
    (typeof plain === 'number' ? { value: plain, error: null } : null);
  return found && isEntropy(measure) ? inUnit(found, unit) : found;
}

/** The few figures of a result that a study reads for every run. */
export function estimatesOf({
  status,
  entropy,
  entropyError = null,
  energy,
  energyError = null,
  thermometry,
  quantities,
}: Omit<FitResult, 'terms'>): Estimates {
  const all = {
    entropy: quantities?.entropy ?? { value: entropy, error: entropyError },
    energy: status !== 'boundary' && (quantities?.energy ?? { value: energy, error: energyError }),
    measuredBeta: thermometry &&
      !thermometry.unbounded &&
      thermometry.bound === undefined && { value: thermometry.beta, error: thermometry.betaError },
    purity: quantities?.purity,
    renyi2: quantities?.renyi2,
    directPurity: quantities?.direct?.purity,
    directRenyi2: quantities?.direct?.renyi2,
    mutualInformation: quantities?.mutualInformation,
    concurrence: quantities?.concurrence,
  };
  return Object.fromEntries(
    Object.entries(all).flatMap(([name, own]) =>
      own ? [[name, { value: own.value, error: own.error }]] : [],
    ),
  );
}
