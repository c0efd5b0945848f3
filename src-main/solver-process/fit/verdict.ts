import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { FitStatus, Witness } from '../../../src-shared/contract/result.ts';
import type { Curvature } from '../../../src-shared/statistics/error-bars.ts';
import type { Solution } from './fitting.ts';

/** What a fit found out about the data. */
export interface Verdict {
  status: FitStatus;
  solution: Solution;
  witness: Witness | null;
  penalty: number | null;
  leastChiSquared: number | null;
  /** For each term, how much of its curvature is the penalty's and not the data's. */
  penaltyShares: Vector | null;
  curvature: Curvature | null;
  unbounded: boolean[];
  /** How far one more Newton step would move θ. */
  slack: number | null;
}

/** A verdict with nothing to add to its status. */
export function bare(status: FitStatus, solution: Solution): Verdict {
  const none = { witness: null, penalty: null, leastChiSquared: null, penaltyShares: null };
  return { status, solution, unbounded: [], curvature: null, slack: null, ...none };
}
