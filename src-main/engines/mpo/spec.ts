import { MAX_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';

/** A gate on r sites is a matrix of size 4ʳ. */
const MAX_REACH = 4;

export const mpo: EngineSpec = {
  maxQubits: MAX_QUBITS,
  threaded: false,
  takes: `open chains and ladders whose strings span at most ${MAX_REACH} sites`,
  accepts: ({ layout }) => layout.reach <= MAX_REACH && layout.strands.every(({ ring }) => !ring),
  // Clusters are faster while they converge, and hand over when they do not.
  rank: () => 7,
  create: async (system, pool) => new (await import('./mpo-engine.ts')).MpoEngine(system, pool),
};
