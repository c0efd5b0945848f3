import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { Layout } from '../../../src-shared/physics/layout.ts';
import { MAX_EXACT_QUBITS, MAX_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';
import { ConvexSets } from './convex-sets.ts';

/** A longer string would leave no room to widen the windows around it. */
const MAX_REACH = 6;
/** Up to this, windows grow in smaller steps than convex clusters do. */
const MAX_CHAIN_REACH = 4;
const MAX_DEGREE = 8;
/** Two orders past the first give an error. They are tried round a few of the best-connected sites. */
const PROBE = { order: 4, sites: 6 };

/** Whether the clusters are convex sets of the graph, and not windows along it. */
export function isLattice({ graph, reach }: Layout): boolean {
  const degrees = graph.neighbours.map(({ length }) => length);
  if (reach <= MAX_CHAIN_REACH || maxAbs(degrees) > MAX_DEGREE) return false;
  const convex = new ConvexSets(graph, MAX_EXACT_QUBITS);
  const busiest = [...degrees.keys()].sort((a, b) => degrees[b] - degrees[a]).slice(0, PROBE.sites);
  let grown = { sets: busiest.map((site) => [site]), tooLarge: 0 };
  for (let order = 0; grown.tooLarge === 0 && order < PROBE.order; order++)
    grown = convex.grown(grown.sets);
  return grown.tooLarge === 0;
}

export const clusterExpansion: EngineSpec = {
  maxQubits: MAX_QUBITS,
  threaded: true,
  takes: `chains, rings and ladders whose strings span at most ${MAX_REACH} sites, or sparse lattices such as square, honeycomb and triangular ones`,
  accepts: ({ layout }) => layout.reach <= MAX_REACH || isLattice(layout),
  // Clusters converge more slowly in two dimensions.
  rank: ({ layout }) => (layout.reach <= 3 ? 4 : 6),
  successor: 'mpo',
  create: async (system, pool, purpose, successor) =>
    (await import('./cluster-expansion-engine.ts')).ClusterExpansionEngine.first(
      system,
      pool,
      purpose,
      successor,
    ),
};
