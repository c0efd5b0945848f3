import type { EngineSpec } from '../engine.ts';

const FIRST_STREAMS = { fit: 0, simulation: 1 << 20, prediction: 2 << 20 };
const FIRST_BLOCKS = 2;

export const typicality: EngineSpec = {
  maxQubits: 22,
  threaded: true,
  takes: 'any terms',
  accepts: () => true,
  rank: () => 5,
  async create(system, pool, purpose) {
    const { TypicalityEngine } = await import('./typicality-engine.ts');
    return new TypicalityEngine(system, pool, FIRST_BLOCKS, FIRST_STREAMS[purpose]);
  },
};
