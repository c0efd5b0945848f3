import type { InteractionGraph } from '../../../src-shared/physics/interaction-graph.ts';
import type { Strand } from '../../../src-shared/physics/layout.ts';
import { MAX_EXACT_QUBITS } from '../../../src-shared/physics/limits.ts';

/** ln Z ≈ Σ weight · ln Z(the strings that lie inside `sites`). */
export interface Region {
  sites: number[];
  weight: number;
}

/** The widest window that does not meet itself round a ring. */
function widestPart({ sites, ring, reach }: Strand): number {
  return sites.length - (ring ? reach - 1 : 1);
}

/** Whether a window of this width is the whole strand. */
export function coversWhole(strand: Strand, width: number): boolean {
  return width > widestPart(strand) && strand.sites.length <= MAX_EXACT_QUBITS;
}

/**
 * The Kikuchi sum along each strand: a window from each site, less each overlap of neighbours. A
 * window inside another is dropped.
 */
export function windowRegions(
  strands: readonly Strand[],
  widthFrom: (site: number) => number,
): Region[] {
  return strands.flatMap((strand) => {
    const { sites, ring } = strand;
    const { length } = sites;
    if (sites.some((site) => coversWhole(strand, widthFrom(site)))) return [{ sites, weight: 1 }];
    const run = (first: number, end: number): number[] =>
      Array.from({ length: end - first }, (_, k) => sites[(first + k) % length]);
    const endOf = (first: number): number => {
      const end = first + Math.min(widthFrom(sites[(first + length) % length]), widestPart(strand));
      return ring ? end : Math.min(end, length);
    };
    // On a ring, the last windows come round to cover the first sites.
    let reached = 0;
    for (let first = ring ? -length : 0; first < 0; first++)
      reached = Math.max(reached, endOf(first));
    const regions: Region[] = [];
    for (let first = 0; first < length; first++) {
      if (endOf(first) <= reached) continue;
      if (reached > first) regions.push({ sites: run(first, reached), weight: -1 });
      regions.push({ sites: run(first, (reached = endOf(first))), weight: 1 });
    }
    return regions;
  });
}

/**
 * The linked-cluster sum over connected sets of up to `size` sites, on any graph of at most 30.
 * A set k short of that size, with b neighbours, weighs Σ_(j ≤ k) (−1)^j C(b, j). On a chain this
 * gives the windows. Null if there would be more than `maxSets` sets.
 */
export function connectedRegions(
  graph: InteractionGraph,
  size: number,
  maxSets: number,
): Region[] | null {
  const everySite = [...graph.neighbours.keys()];
  const sitesOf = (set: number): number[] => everySite.filter((site) => set & (1 << site));
  const neighbours = graph.neighbours.map((near) =>
    near.reduce((set, site) => set | (1 << site), 0),
  );
  const regions: Region[] = [];
  let sets = new Set(everySite.map((site) => 1 << site));
  for (let short = size - 1; short >= 0; short--) {
    const grown = new Set<number>();
    for (const set of sets) {
      const sites = sitesOf(set);
      const border = sitesOf(sites.reduce((near, site) => near | neighbours[site], 0) & ~set);
      const weight = alternatingBinomials(border.length, short);
      if (weight !== 0) regions.push({ sites, weight });
      if (short > 0) for (const site of border) grown.add(set | (1 << site));
    }
    if (regions.length + grown.size > maxSets) return null;
    sets = grown;
  }
  return regions;
}

function alternatingBinomials(n: number, upTo: number): number {
  let total = 0;
  for (let j = 0, term = 1; j <= upTo; j++) {
    total += term;
    term = (-term * (n - j)) / (j + 1);
  }
  return total;
}
