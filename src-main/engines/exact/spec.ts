import { MAX_EXACT_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';

export const exact: EngineSpec = {
  maxQubits: MAX_EXACT_QUBITS,
  threaded: true,
  takes: 'any terms',
  accepts: () => true,
  rank: () => 2,
  create: async (system, pool) => new (await import('./exact-engine.ts')).ExactEngine(system, pool),
};
