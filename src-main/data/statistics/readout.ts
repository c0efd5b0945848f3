import type { Readout } from '../../../src-shared/contract/experiment.ts';
import { formatString } from '../../../src-shared/physics/pauli.ts';
import type { Term, WeightedString } from '../../../src-shared/physics/pauli.ts';

/**
 * The sum of raw strings whose mean is the term's true value. A qubit's outcome z is read, on
 * average, as a·z + b, so each factor becomes (raw − b) / a.
 */
export function beforeReadout(term: Term, readout: readonly Readout[]): Term {
  const sums = new Map<string, WeightedString>();
  for (const { weight, factors } of term) {
    let parts: WeightedString[] = [{ weight, factors: [] }];
    for (const factor of factors) {
      const { zeroAsOne, oneAsZero } = readout[factor.qubit];
      const contrast = 1 - zeroAsOne - oneAsZero;
      const bias = oneAsZero - zeroAsOne;
      parts = parts.flatMap((part) => [
        { weight: part.weight / contrast, factors: [...part.factors, factor] },
        ...(bias === 0
          ? []
          : [{ weight: (-part.weight * bias) / contrast, factors: part.factors }]),
      ]);
    }
    for (const part of parts) {
      const key = formatString(part.factors);
      sums.set(key, { ...part, weight: part.weight + (sums.get(key)?.weight ?? 0) });
    }
  }
  return [...sums.values()];
}
