import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Layout } from '../../../src-shared/physics/layout.ts';

/** One change can vanish by chance, so a site answers for those this near it too. */
const NEARBY = [-2, -1, 0, 1, 2];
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

/** For each qubit, the largest of the changes in quantities that lie on it or near it. */
export function siteChanges(
  { strands, position, strandOf }: Layout,
  supports: readonly (readonly number[])[],
  changes: Vector,
): Vector {
  const onSite = new Float64Array(position.length);
  supports.forEach((sites, j) => {
    for (const site of sites) onSite[site] = Math.max(onSite[site], Math.abs(changes[j]));
  });
  return onSite.map((_, site) => {
    const { sites, ring } = strands[strandOf[site]];
    const near = NEARBY.map((k) => position[site] + k).map((at) =>
      ring ? sites.at(at % sites.length) : sites[at],
    );
    return maxAbs(near.map((other) => onSite[other ?? site]));
  });
}

/** How fast changes between widths shrink, by the slower of the last two steps. `history` is oldest first. */
export function convergenceRatio(history: readonly Change[]): number {
  if (history.slice(-2).some(({ skipped }) => skipped)) return SLOWEST_RATIO;
  const largest = history.slice(-3).map(({ sizes }) => maxAbs(sizes));
  const ratios = largest.slice(1).map((size, k) => size / largest[k] || 0);
  const least = EXTRAPOLATION.perChange * (largest.at(-1) ?? 0);
  return Math.min(Math.max(least, ...(ratios.length > 0 ? ratios : [FIRST_RATIO])), SLOWEST_RATIO);
}

/** What the widths not taken would still change at each site: the sum of a geometric series. */
export function truncationErrors(history: readonly Change[]): Vector {
  const ratio = convergenceRatio(history);
  const { safety, chance, least } = EXTRAPOLATION;
  const share = Math.max(safety * ratio, chance * Math.sqrt(ratio), least) / (1 - ratio);
  return history[history.length - 1].sizes.map((size) => share * size);
}
