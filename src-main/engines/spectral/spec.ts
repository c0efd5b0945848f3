import type { EngineName } from '../../../src-shared/contract/experiment.ts';
import { MAX_BLOCK, MAX_STATES } from '../../../src-shared/model/limits.ts';
import { spinOperatorOf } from '../../../src-shared/model/spin-operator.ts';
import { MAX_STATE_QUBITS } from '../../../src-shared/physics/limits.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import type { EngineSpec } from '../engine.ts';
import { bestSplitting, type Splitting } from './block-sizes.ts';

/** Past this norm of the exponent, diagonalising beats a series, whose length grows as its root. */
const MAX_SERIES_NORM = 1e5;
/** On fewer qubits than this, the series is quick whatever the symmetry. */
const LEAST_SYMMETRIC_QUBITS = 11;
/** Rough seconds: what the series takes on 12 qubits, and the most that is worth spending to be exact past its reach. */
const SECONDS = { series: 1, exact: 25 };

function splittingOf({ terms, fixed, qubits }: PauliSystem, allowsTotalSpin: boolean): Splitting {
  return bestSplitting(
    [...terms, fixed].map(spinOperatorOf),
    Array<number>(qubits).fill(0.5),
    allowsTotalSpin,
  );
}

/** Whether the symmetry makes the blocks so small that diagonalising is the best way. */
function hasSmallBlocks(system: PauliSystem): boolean {
  const { qubits, terms, fixed } = system;
  if (qubits < LEAST_SYMMETRIC_QUBITS) return false;
  // A single term is diagonalised only once, and needs no eigenvectors.
  const share = terms.length === 1 && fixed.length === 0 ? 0.1 : 1;
  return (
    share * splittingOf(system, true).cost <
    Math.min(SECONDS.series * 4 ** (qubits - 12), SECONDS.exact)
  );
}

function specNamed(name: EngineName): EngineSpec {
  return {
    maxQubits: MAX_STATE_QUBITS,
    threaded: false,
    takes: 'any terms',
    accepts: () => true,
    rank: (_, norm) => (norm > MAX_SERIES_NORM ? 1 : 9),
    create: async (system, pool) =>
      new (await import('./spectral-engine.ts')).SpectralEngine(system, pool, name),
  };
}

export const spectral: EngineSpec = {
  ...specNamed('spectral'),
  maxQubits: Math.log2(MAX_STATES),
  threaded: true,
  takes: `terms whose symmetry leaves blocks of up to ${MAX_BLOCK} states`,
  accepts: (system) =>
    2 ** system.qubits <= MAX_BLOCK ||
    (2 ** system.qubits <= MAX_STATES && splittingOf(system, false).largest <= MAX_BLOCK),
  rank: (system, norm) => (norm > MAX_SERIES_NORM || hasSmallBlocks(system) ? 1 : 9),
};

/** The same engine, under the name and the limit that released programs know. */
export const dense = specNamed('dense');
