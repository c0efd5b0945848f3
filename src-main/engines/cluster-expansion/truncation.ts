import { clamp, maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { siteChanges } from '../locality.ts';

const FIRST_RATIO = 0.5;
const SLOWEST_RATIO = 0.9;
/**
 * Measured on 186 Ising, XY, XXZ and Heisenberg chains from β = 1 to 6, stopped at each width. With r the
 * ratio, the next change is taken as the largest of `safety` r, `chance` √r and `least` times the last:
 * a sudden drop is often luck. Changes of order 1 have not yet begun to shrink, so r is at least
 * `perChange` times the last.
 */
const EXTRAPOLATION = { safety: 3, chance: 2, least: 0.25, perChange: 2 };

/** From one level to the next that gave an answer. */
export interface Change {
  /** By qubit. */
  sizes: Vector;
  /** A level between them had no solution, as odd widths do in a cold antiferromagnet. */
  skipped?: boolean;
}

/** How fast changes between widths shrink, by the slower of the last two steps. `history` is oldest first. */
export function convergenceRatio(history: readonly Change[]): number {
  if (history.slice(-2).some(({ skipped }) => skipped)) return SLOWEST_RATIO;
  const largest = history.slice(-3).map(({ sizes }) => maxAbs(sizes));
  const ratios = largest.slice(1).map((size, k) => size / largest[k] || 0);
  const least = EXTRAPOLATION.perChange * (largest.at(-1) ?? 0);
  return clamp(Math.max(...(ratios.length > 0 ? ratios : [FIRST_RATIO])), least, SLOWEST_RATIO);
}

/** What the widths not taken would still change at each site: the sum of a geometric series. */
export function truncationErrors(history: readonly Change[]): Vector {
  const ratio = convergenceRatio(history);
  const { safety, chance, least } = EXTRAPOLATION;
  const share = Math.max(safety * ratio, chance * Math.sqrt(ratio), least) / (1 - ratio);
  return history[history.length - 1].sizes.map((size) => share * size);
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
    const sizesOf = (all: Vector): Change => ({
      sizes: siteChanges(
        layout,
        supports,
        all.map((change, s) => (spans[s] <= span ? change : 0)),
      ),
    });
    const onSites = bySpan.get(span) ?? truncationErrors(changes.map(sizesOf));
    bySpan.set(span, onSites);
    return maxAbs(supports[string].map((site) => onSites[site]));
  };
}
