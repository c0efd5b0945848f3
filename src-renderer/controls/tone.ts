import type { Goodness } from '../../src-shared/contract/physics.ts';
import type { Status } from '../../src-shared/contract/result.ts';
import type { RunSummary } from '../../src-shared/contract/run.ts';
import { verdictOf } from '../../src-shared/runs/verdict.ts';

export type Tone = 'plain' | 'accent' | 'good' | 'caution' | 'bad';

const STATUS_TONES: Record<Status, Tone> = {
  queued: 'plain',
  running: 'accent',
  converged: 'good',
  regularized: 'caution',
  boundary: 'caution',
  infeasible: 'bad',
  'iteration-limit': 'caution',
  stalled: 'caution',
  diverged: 'bad',
  cancelled: 'plain',
  interrupted: 'plain',
  failed: 'bad',
};

/** A right model is rejected one time in twenty, and past this hardly ever. */
const DECISIVE = 1e-3;

export function verdictTone(goodness: Goodness | null): Tone {
  if (!goodness) return 'plain';
  return verdictOf(goodness) === 'consistent' ? 'good' : goodness.p < DECISIVE ? 'bad' : 'caution';
}

/** That a wrong model has converged is no good news. */
export function statusTone({ status, goodness }: Pick<RunSummary, 'status' | 'goodness'>): Tone {
  return status === 'converged' && verdictOf(goodness) === 'rejected'
    ? 'plain'
    : STATUS_TONES[status];
}

export function toneColours(tone: Tone): { ink: string; wash: string } {
  return tone === 'plain'
    ? { ink: 'var(--muted)', wash: 'var(--raised)' }
    : { ink: `var(--${tone})`, wash: `var(--${tone}-wash)` };
}
