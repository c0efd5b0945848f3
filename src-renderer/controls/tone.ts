import type { Status } from '../../src-shared/contract/result.ts';

export type Tone = 'plain' | 'accent' | 'good' | 'caution' | 'bad';

export const STATUS_TONES: Record<Status, Tone> = {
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

export function toneColours(tone: Tone): { ink: string; wash: string } {
  return tone === 'plain'
    ? { ink: 'var(--muted)', wash: 'var(--raised)' }
    : { ink: `var(--${tone})`, wash: `var(--${tone}-wash)` };
}
