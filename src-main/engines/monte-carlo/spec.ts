import { dot } from '../../../src-shared/algebra/vector.ts';
import { classical } from '../classical/spec.ts';
import type { EngineSpec } from '../engine.ts';

/** Error bars hold a block for each spin, as large as the square of its number of strings. */
const MAX_PAIRED_SPINS = 200;
const FIRST_SEEDS = { fit: 0, simulation: 1 << 20, prediction: 2 << 20 };

export const monteCarlo: EngineSpec = {
  maxQubits: 5000,
  threaded: true,
  takesOwnSteps: true,
  takes: `terms made of Z, no denser than all pairs of ${MAX_PAIRED_SPINS} spins`,
  accepts(system) {
    const degrees = new Float64Array(system.qubits);
    for (const factors of system.strings) for (const { qubit } of factors) degrees[qubit]++;
    return classical.accepts(system) && dot(degrees, degrees) <= MAX_PAIRED_SPINS ** 3;
  },
  // Clusters give many more digits on a narrow strip. In the plane they fail once the spins order.
  rank: ({ layout }) => (layout.reach <= 6 ? 8 : 3),
  create: async (system, pool, purpose) =>
    new (await import('./monte-carlo-engine.ts')).MonteCarloEngine(
      system,
      pool,
      FIRST_SEEDS[purpose],
    ),
};
