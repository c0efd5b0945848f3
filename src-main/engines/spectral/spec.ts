import { MAX_STATE_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';

/** Past this norm of the exponent, diagonalising beats a series, whose length grows as its root. */
const MAX_SERIES_NORM = 1e5;

export const dense: EngineSpec = {
  maxQubits: MAX_STATE_QUBITS,
  threaded: false,
  takes: 'any terms',
  accepts: () => true,
  rank: (_, norm) => (norm > MAX_SERIES_NORM ? 1 : 9),
  create: async (system, pool) => (await import('./spectral-engine.ts')).DenseEngine.of(system, pool),
};
