import { stateValue } from '../../src-main/data/statistics/state.ts';
import { measureBases, stringsOfBasis } from '../../src-main/data/statistics/shots.ts';

/** Counts from measuring a density matrix in each basis. */
export function measureState(state, bases, shots, draw) {
  const values = Float64Array.from(bases.flatMap(stringsOfBasis), (factors) =>
    stateValue(state, factors),
  );
  return measureBases(values, bases, shots, draw);
}
