import { dot, maxAbs, sum } from '../../../src-shared/algebra/vector.ts';
import type { Goodness } from '../../../src-shared/contract/physics.ts';
import type { Term } from '../../../src-shared/physics/pauli.ts';
import { goodnessOf } from '../../data/statistics/goodness.ts';
import { normalPull } from '../../data/statistics/significance.ts';
import type { SpinSamples } from '../../data/statistics/spin-samples.ts';
import { shortestFirst, weightOf } from '../../analysis/held-out.ts';
import { evenlySpread } from '../../analysis/pulls.ts';
import { SpinCurvature, type Score } from './spin-curvature.ts';

/** Pairs cost little. A longer string needs columns of its own, of a bit for each row. */
const MAX_TESTS = { strings: 4200, bits: 4e8 };
/** The rows of the pulls' correlation matrix that stand for all of them. */
const CORRELATION_ROWS = 96;

export interface ScoredTerm {
  term: Term;
  /** Its measured value, less the one that each of its spins' neighbours predict. */
  residual: number;
  pull: number;
}

export function affordableTests(terms: readonly Term[], { rows }: SpinSamples): Term[] {
  let bits = 0;
  return shortestFirst(
    terms.map((term) => ({ term })),
    MAX_TESTS.strings,
  )
    .map(({ term }) => term)
    .filter((term) => weightOf(term) < 3 || (bits += weightOf(term) * rows) <= MAX_TESTS.bits);
}

/** Rao's score test of each watched term. */
export function scoredTerms(
  scores: readonly Score[],
  terms: readonly Term[],
  shots: number,
): ScoredTerm[] {
  return terms.map((term, k) => {
    const { value, byGroup } = scores[k];
    // Where a score rests on a few rare rows, it is skewed as a Poisson count is.
    const variance = Math.hypot(
      dot(byGroup, byGroup),
      (2 * weightOf(term) * Math.abs(term[0].weight) * value) / shots,
    );
    return {
      term,
      residual: -value / weightOf(term),
      pull: normalPull(-value / Math.sqrt(variance) || 0, byGroup.length - 1),
    };
  });
}

/** Those tests, the largest pull first, and the verdict of all. */
export function testScores(
  curvature: SpinCurvature,
  terms: readonly Term[],
  shots: number,
): { pulls: ScoredTerm[]; goodness: Goodness | null } {
  const { groups } = curvature;
  const scores = curvature.scores();
  const lengths = scores.map(({ byGroup }) => Math.sqrt(dot(byGroup, byGroup)));
  const pulls = scoredTerms(scores, terms, shots);
  const judged = [...terms.keys()].filter((k) => lengths[k] > 0);
  const squares = evenlySpread(judged, CORRELATION_ROWS).map((a) =>
    sum(
      judged.map(
        (b) => (dot(scores[a].byGroup, scores[b].byGroup) / (lengths[a] * lengths[b])) ** 2,
      ),
    ),
  );
  // Correlations estimated from G groups each carry noise of variance 1 / G.
  const redundancy = sum(squares) / squares.length - (judged.length - 1) / (groups - 1);
  const sizes = Float64Array.from(judged, (k) => pulls[k].pull);
  const goodness =
    judged.length > 0
      ? goodnessOf(sizes, redundancy, { pull: maxAbs(sizes), tests: judged.length })
      : null;
  return { pulls: pulls.sort((a, b) => Math.abs(b.pull) - Math.abs(a.pull)), goodness };
}
