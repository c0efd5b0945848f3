import type { EngineSpec } from '../engine.ts';

export const classical: EngineSpec = {
  maxQubits: 24,
  threaded: false,
  takes: 'terms made of Z',
  accepts: ({ strings }) =>
    strings.every((factors) => factors.every(({ letter }) => letter === 'Z')),
  rank: () => 0,
  create: async (system) => new (await import('./classical-engine.ts')).ClassicalEngine(system),
};
