import { maxAbs, type Vector } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { InteractionGraph } from '../../../src-shared/physics/interaction-graph.ts';
import { MAX_EXACT_QUBITS } from '../../../src-shared/physics/limits.ts';
import { isDiagonal, type PauliString } from '../../../src-shared/physics/pauli.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { Clusters, LoopErrors } from './clusters.ts';
import { ConvexSets, including } from './convex-sets.ts';
import type { Region } from './regions.ts';
import { unseenLoopError } from './winding.ts';

/** The order of level 0: a square, or a path of two bonds. */
const FIRST_ORDER = 2;
/** Trees multiply with every order, long before one of them is too large. */
const MAX_SETS_PER_SITE = 60;
/** A string's hull must leave room for a larger cluster, which tells its error. */
const MAX_OBSERVED_SITES = 10;
/** Where no site has more strings than this, tapering leaves so few qubits that clusters may have this many sites. */
const SPARSE = { strings: 3, sites: 19 };

/** The orders of one graph, found as they are needed. Order k holds every linked cluster of k bonds. */
class Orders {
  readonly convex: ConvexSets;
  /** The last order, if it lacks a few of its clusters, which are too large. */
  partial = Infinity;
  private readonly found: Region[][];
  /** Those of the last order that was found; null once the next is too large. */
  private sets: number[][] | null;

  constructor(graph: InteractionGraph, maxSites: number) {
    this.convex = new ConvexSets(graph, maxSites);
    this.sets = graph.neighbours.map((_, site) => [site]);
    this.found = [including([], this.sets)];
  }

  regions(order: number): Region[] | null {
    const { found } = this;
    while (found.length <= order && this.sets) {
      const { sets, tooLarge } = this.convex.grown(this.sets);
      // An order that lacks some clusters is worth its cost only if it still brings larger ones.
      const isUsable =
        largest(sets) > (tooLarge > 0 ? largest(this.sets) : 0) &&
        sets.length <= MAX_SETS_PER_SITE * found[0].length;
      if (isUsable) found.push(including(found[found.length - 1], sets));
      if (isUsable && tooLarge > 0) this.partial = found.length - 1;
      this.sets = isUsable && tooLarge === 0 ? sets : null;
    }
    return found[order] ?? null;
  }
}

const largest = (sets: readonly number[][]): number => maxAbs(sets.map(({ length }) => length));

const ordersByGraph = new WeakMap<InteractionGraph, Orders>();

export function ordersOf({
  layout: { graph },
  strings,
  exponentStrings,
  qubits,
}: PauliSystem): Orders {
  const known = ordersByGraph.get(graph);
  if (known) return known;
  const onSite = new Int32Array(qubits);
  for (const { qubit } of strings.slice(0, exponentStrings).flat()) onSite[qubit]++;
  const isSparse =
    maxAbs(onSite) <= SPARSE.strings &&
    !isDiagonal(strings.map((factors) => ({ weight: 1, factors })));
  const orders = new Orders(graph, isSparse ? SPARSE.sites : MAX_EXACT_QUBITS);
  ordersByGraph.set(graph, orders);
  return orders;
}

/** The convex clusters of any sparse graph, one order a level. */
export class LatticeClusters implements Clusters {
  readonly level: number;
  readonly defaultAccuracy = 1e-3;
  /** On a honeycomb, every second order closes no new loop. */
  readonly stride = 2;
  readonly endsWhole = false;
  readonly secondsPerSite = 1;
  readonly costlyResolution = 1e-6;
  /** On Kitaev honeycombs, two more orders cut the true error at least fourfold after such a change. */
  readonly promisingChange = 0.3;
  private readonly system: PauliSystem;
  private readonly orders: Orders;

  constructor(system: PauliSystem, level = 0) {
    this.system = system;
    this.level = level;
    this.orders = ordersOf(system);
  }

  regions(back: number): Region[] {
    const regions = this.orders.regions(FIRST_ORDER + this.level - back);
    if (regions) return regions;
    throw new InputError(
      `the terms join so many sites that even the smallest clusters pass the limit of ${MAX_EXACT_QUBITS}`,
    );
  }

  refusal(factors: PauliString): string | null {
    const hull = this.orders.convex.hull(
      [],
      factors.map(({ qubit }) => qubit),
    );
    return hull && hull.length <= MAX_OBSERVED_SITES
      ? null
      : `spreads over more than ${MAX_OBSERVED_SITES} sites of the model's lattice`;
  }

  isCurrentAt(): boolean {
    return FIRST_ORDER + this.level < this.orders.partial;
  }

  grown(): Clusters | null {
    return (
      this.orders.regions(FIRST_ORDER + this.level + 1) &&
      new LatticeClusters(this.system, this.level + 1)
    );
  }

  /** Half a loop's bonds have the whole loop as their hull. */
  async loopErrors(theta: Vector, characteristic: number): Promise<LoopErrors> {
    const { system, level } = this;
    const hasUnseen = characteristic < system.layout.strands.length;
    return {
      all: hasUnseen ? unseenLoopError(system, theta, 2 * (FIRST_ORDER + level + 1)) : 0,
      irreducible: 0,
    };
  }
}
