import type { EngineName } from '../../../src-shared/contract/experiment.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { MAX_BLOCK, MAX_STATES } from '../../../src-shared/model/limits.ts';
import { stateCount } from '../../../src-shared/model/scope.ts';
import { MAX_SHOT_QUBITS, MAX_STATE_QUBITS } from '../../../src-shared/physics/limits.ts';
import type { EngineSpec } from '../engine.ts';

/** Past this norm of the exponent, diagonalising beats a series, whose length grows as its root. */
const MAX_SERIES_NORM = 1e5;

function specNamed(name: EngineName, maxQubits: number): EngineSpec {
  return {
    maxQubits,
    threaded: false,
    takes: 'any terms',
    accepts: () => true,
    rank: (_, norm) => (norm > MAX_SERIES_NORM ? 1 : 9),
    create: async (system, pool) =>
      new (await import('./spectral-engine.ts')).SpectralEngine(system, pool, name),
  };
}

/** It forms the whole density matrix to give an observable, which sets its limit. */
export const spectral = specNamed('spectral', MAX_SHOT_QUBITS);

/** The same engine, under the name and the limit that released programs know. */
export const dense = specNamed('dense', MAX_STATE_QUBITS);

export function checkStateCount(spins: readonly number[]): void {
  const count = stateCount(spins);
  if (count <= MAX_STATES) return;
  const fitting = spins.findIndex((_, site) => stateCount(spins.slice(0, site + 1)) > MAX_STATES);
  const size = count < 1e15 ? count.toLocaleString('en') : 'more than 10¹⁵';
  throw new InputError(
    `these ${spins.length} spins have ${size} states, and the spectral engine takes ${MAX_STATES.toLocaleString('en')}, which is the first ${fitting} of them. Fit a smaller cluster, and set formula_units to match`,
  );
}

export function blockTooLarge(
  largest: number,
  dimension: number,
  symmetries: readonly string[],
): InputError {
  const split =
    symmetries.length > 0
      ? `Split by ${symmetries.join(', ')}, they`
      : 'They have no symmetry that splits them, and';
  return new InputError(
    `the model has ${dimension.toLocaleString('en')} states. ${split} leave a block of ${largest.toLocaleString('en')}, and the spectral engine takes ${MAX_BLOCK.toLocaleString('en')}. Use fewer or smaller spins, or only terms that conserve total Sz`,
  );
}
