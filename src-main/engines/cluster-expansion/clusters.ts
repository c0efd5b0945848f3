import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import type { Region } from './regions.ts';

/** One level of the expansion on one kind of geometry. */
export interface Clusters {
  /** From 0. */
  readonly level: number;
  /** The error in μ that is worth aiming for. */
  readonly defaultAccuracy: number;
  /** Levels this far apart are alike in kind, so that one between them may fail and mean nothing. */
  readonly stride: number;
  /** The most that one evaluation may cost. */
  readonly secondsPerSite: number;
  /** Set where a costly level errs so much that a residual below this would only waste time. */
  readonly costlyResolution?: number;
  /** Set where the stated error is too wide to judge by: a smaller change in θ than this earns the next level. */
  readonly promisingChange?: number;
  /** Whether the last level is exact. */
  readonly endsWhole: boolean;
  /** With every cluster `back` levels smaller. */
  regions(back: number): Region[];
  /** Why no level could give this string with an error; null if one can. */
  refusal(factors: PauliString): string | null;
  /** Whether every cluster over the site is of this level. */
  isCurrentAt(site: number): boolean;
  /** The next level, at least over these sites; null past the last. */
  grown(sites: Iterable<number>): Clusters | null;
  /** From loops that no cluster holds. `characteristic` is the sum of the regions' weights over their connected parts. */
  loopErrors(theta: Vector, characteristic: number): Promise<LoopErrors>;
}

export interface LoopErrors {
  all: number;
  /** From loops that no level will hold. */
  irreducible: number;
}
