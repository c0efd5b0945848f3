import { dot, maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { siteChanges } from '../locality.ts';

const SLOWEST_RATIO = 0.9;
/** A change of order 1 has not yet begun to shrink, so the ratio is at least this many times the last change. */
const RATIO_PER_CHANGE = 2;
/**
 * These were set on 120 levels of 44 chains and lattices with exact answers. A series is regular if its last two changes
 * are parallel or opposite to within `cosine`, and it is then summed as a geometric one. Any other may have dropped by luck.
 * Its ratio is at least the one that is typical of a change of that size, `factor` × change^`power`, and its last change
 * counts as at least `luck` times what that ratio would have predicted.
 */
const REGULAR = { cosine: 0.9, safety: 2 };
const IRREGULAR = { factor: 0.8, power: 0.15, luck: 0.45, safety: 1.25 };

/** Those constants were set on coefficients. The values of a cold, frustrated chain converge less evenly, and need this much more. */
const VALUES_SAFETY = 3;

/** From one level to the next that gave an answer. */
export interface Change {
  /** Of each term or string, with its sign. */
  moves: Vector;
  /** The largest move on or near each qubit. */
  sizes: Vector;
  /** A level between them had no solution, as odd widths do in a cold antiferromagnet. */
  skipped?: boolean;
}

/** How fast changes between widths shrink, by the slower of the last two steps. `history` is oldest first. */
export function convergenceRatio(history: readonly Change[]): number {
  if (history.slice(-2).some(({ skipped }) => skipped)) return SLOWEST_RATIO;
  const largest = history.slice(-3).map(({ sizes }) => maxAbs(sizes));
  const ratios = largest.slice(1).map((size, k) => size / largest[k] || 0);
  return Math.min(Math.max(...ratios, RATIO_PER_CHANGE * (largest.at(-1) ?? 0)), SLOWEST_RATIO);
}

function typicalRatio({ sizes }: Change): number {
  return Math.min(IRREGULAR.factor * maxAbs(sizes) ** IRREGULAR.power, SLOWEST_RATIO);
}

/** What the widths not taken would still change at each site: the sum of a geometric series. */
export function truncationErrors(history: readonly Change[]): Vector {
  const [last, before] = history.toReversed() as [Change, Change?];
  const seen = convergenceRatio(history);
  const cosine = before
    ? dot(last.moves, before.moves) /
      Math.sqrt(dot(last.moves, last.moves) * dot(before.moves, before.moves))
    : 0;
  // The terms of an alternating series cancel, so its sum is below the first of them.
  if (Math.abs(cosine) > REGULAR.cosine && seen < SLOWEST_RATIO)
    return scale((REGULAR.safety * seen) / (cosine > 0 ? 1 - seen : 1), last.sizes);
  const ratio = Math.max(seen, typicalRatio(last));
  const expected = before && scale(IRREGULAR.luck * typicalRatio(before), before.sizes);
  return last.sizes.map(
    (size, site) =>
      (IRREGULAR.safety * ratio * Math.max(size, expected?.[site] ?? 0)) / (1 - ratio),
  );
}

/**
 * The same for one string, from its neighbours' changes too. Longer strings converge later, and say nothing of it.
 * The first `own` are the model's, which always count.
 */
export function stringErrors(
  layout: Layout,
  supports: readonly (readonly number[])[],
  changes: readonly Vector[],
  own: number,
): (string: number) => number {
  const places = new Int32Array(layout.order.length);
  layout.order.forEach((site, place) => (places[site] = place));
  const spans = supports.map((sites, s) => {
    const along = sites.map((site) => places[site]);
    return s < own ? 0 : Math.max(...along) - Math.min(...along);
  });
  const bySpan = new Map<number, Vector>();
  return (string) => {
    const span = spans[string];
    const sizesOf = (all: Vector): Change => {
      const moves = all.map((change, s) => (spans[s] <= span ? change : 0));
      return { moves, sizes: siteChanges(layout, supports, moves) };
    };
    const onSites = bySpan.get(span) ?? truncationErrors(changes.map(sizesOf));
    bySpan.set(span, onSites);
    return VALUES_SAFETY * maxAbs(supports[string].map((site) => onSites[site]));
  };
}
