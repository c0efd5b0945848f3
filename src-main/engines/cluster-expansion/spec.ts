import { MAX_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';

/** A longer string would leave no room to widen the windows around it. */
const MAX_REACH = 6;

export const clusterExpansion: EngineSpec = {
  maxQubits: MAX_QUBITS,
  threaded: true,
  takes: `chains, rings and ladders whose strings span at most ${MAX_REACH} sites`,
  accepts: ({ layout }) => layout.reach <= MAX_REACH,
  // Long strings, such as a grid's, leave windows little room to converge.
  rank: ({ layout }) => (layout.reach <= 3 ? 4 : 6),
  create: async (system, pool, purpose) =>
    (await import('./cluster-expansion-engine.ts')).ClusterExpansionEngine.first(
      system,
      pool,
      purpose,
    ),
};
