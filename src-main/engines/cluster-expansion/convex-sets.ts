import { InteractionGraph } from '../../../src-shared/physics/interaction-graph.ts';
import type { Region } from './regions.ts';

/**
 * Sets of sites that hold every shortest path between their members. On a square lattice they are the
 * rectangles, and on any graph they follow its own short loops. Two of them meet in another.
 */
export class ConvexSets {
  private readonly neighbours: InteractionGraph['neighbours'];
  private readonly maxSites: number;
  /** Of the present search: a site's distance from its start, where `visit` has that search's number. */
  private readonly distance: Int32Array;
  private readonly visit: Int32Array;
  private searches = 0;

  constructor({ neighbours }: InteractionGraph, maxSites: number) {
    this.neighbours = neighbours;
    this.maxSites = maxSites;
    this.distance = new Int32Array(neighbours.length);
    this.visit = new Int32Array(neighbours.length);
  }

  /** The least such set round a convex one and more sites, ascending; null if it is too large. */
  hull(convex: readonly number[], more: readonly number[]): number[] | null {
    const sites = [...convex, ...more];
    for (let k = Math.max(convex.length, 1); k < sites.length; k++) {
      const between = this.onShortestPaths(sites[k], sites.slice(0, k));
      if (!between) return null;
      sites.push(...between.filter((site) => !sites.includes(site)));
      if (sites.length > this.maxSites) return null;
    }
    return sites.sort((a, b) => a - b);
  }

  /** The next order: each set with one more neighbour, in every way, and how many were too large to keep. */
  grown(sets: readonly (readonly number[])[]): { sets: number[][]; tooLarge: number } {
    const found = new Map<string, number[]>();
    let tooLarge = 0;
    for (const set of sets) {
      // A neighbour that an earlier hull took in could give only a part of that hull.
      const covered = new Set(set);
      for (const site of set.flatMap((own) => this.neighbours[own])) {
        if (covered.has(site)) continue;
        const hull = this.hull(set, [site]);
        for (const own of hull ?? [site]) covered.add(own);
        if (hull) found.set(hull.join(), hull);
        else tooLarge++;
      }
    }
    return { sets: [...found.values()], tooLarge };
  }

  private onShortestPaths(start: number, ends: readonly number[]): number[] | null {
    const { neighbours, distance, visit } = this;
    const search = ++this.searches;
    const queue = [start];
    [distance[start], visit[start]] = [0, search];
    for (let next = 0, reached = 0; reached < ends.length;) {
      if (visit[ends[reached]] === search) {
        reached++;
        continue;
      }
      const from = queue[next++];
      if (from === undefined || distance[from] >= this.maxSites) return null;
      for (const to of neighbours[from]) {
        if (visit[to] === search) continue;
        visit[to] = search;
        distance[to] = distance[from] + 1;
        queue.push(to);
      }
    }
    const between = new Set(ends);
    for (const site of between)
      for (const back of neighbours[site])
        if (visit[back] === search && distance[back] === distance[site] - 1) between.add(back);
    return [...between];
  }
}

/** The regions, with those that make `sets` count too, by inclusion and exclusion: Kikuchi's weights. */
export function including(regions: readonly Region[], sets: readonly number[][]): Region[] {
  const byKey = new Map<string, Region>();
  const holding = new Map<number, Set<Region>>();
  const add = (sites: number[], weight: number): void => {
    const key = sites.join();
    const region = byKey.get(key) ?? { sites, weight: 0 };
    byKey.set(key, region);
    region.weight += weight;
    for (const site of sites) {
      const own = holding.get(site) ?? new Set();
      holding.set(site, own);
      if (region.weight === 0) own.delete(region);
      else own.add(region);
    }
  };
  for (const { sites, weight } of regions) add(sites, weight);
  for (const set of sets) {
    const overlaps = new Map<Region, number>();
    set.forEach((site, k) => {
      for (const region of holding.get(site) ?? [])
        overlaps.set(region, (overlaps.get(region) ?? 0) | (1 << k));
    });
    const changes = new Map([[2 ** set.length - 1, 1]]);
    for (const [{ weight }, mask] of overlaps) changes.set(mask, (changes.get(mask) ?? 0) - weight);
    for (const [mask, change] of changes)
      if (change !== 0)
        add(
          set.filter((_, k) => mask & (1 << k)),
          change,
        );
  }
  return [...byKey.values()].filter(({ weight }) => weight !== 0);
}
