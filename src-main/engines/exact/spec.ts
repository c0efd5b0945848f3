import type { EngineSpec } from '../engine.ts';

export const exact: EngineSpec = {
  maxQubits: 14,
  threaded: true,
  takes: 'any terms',
  accepts: () => true,
  rank: () => 2,
  create: async (system, pool) => new (await import('./exact-engine.ts')).ExactEngine(system, pool),
};
