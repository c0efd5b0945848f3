import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Layout } from '../../../src-shared/physics/layout.ts';

/** One change can vanish by chance, so a site answers for those this near it too. */
const NEARBY = [-2, -1, 0, 1, 2];
const FIRST_RATIO = 0.5;
const SLOWEST_RATIO = 0.9;
const SAFETY = 5;
const LEAST_SHARE = 0.25;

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

/** How fast changes between widths shrink; NaN until there are two. `history` is oldest first. */
export function convergenceRatio(history: readonly Vector[]): number {
  const [last, before] = history.slice(-2).map(maxAbs).reverse();
  return last / before;
}

/** What the widths not taken would still change at each site. */
export function truncationErrors(history: readonly Vector[]): Vector {
  const measured = convergenceRatio(history);
  const ratio = Number.isNaN(measured) ? FIRST_RATIO : Math.min(measured, SLOWEST_RATIO);
  const share = Math.min(Math.max(SAFETY * ratio, LEAST_SHARE), 1) / (1 - ratio);
  return history[history.length - 1].map((change) => share * change);
}
