import type { Readout } from '../contract/experiment.ts';
import { InputError, quote } from '../input-error.ts';

/** `0.01:0.03` for every qubit, or one such pair a qubit: P(1 read | 0), then P(0 read | 1). */
export function parseReadout(text: string, qubits: number): Readout[] {
  const pairs = text
    .trim()
    .split(/\s*[,;]\s*|\s+/)
    .map((pair) => {
      const rates = pair.split(':').map((rate) => (rate === '' ? NaN : Number(rate)));
      if (rates.length !== 2 || !rates.every((rate) => rate >= 0 && rate < 1)) {
        throw new InputError(
          `the readout errors ${quote(pair)} must be two chances, as in 0.01:0.03`,
        );
      }
      return { zeroAsOne: rates[0], oneAsZero: rates[1] };
    });
  if (pairs.length === 1) return Array.from({ length: qubits }, () => pairs[0]);
  if (pairs.length === qubits) return pairs;
  throw new InputError(`there are ${pairs.length} pairs of readout errors for ${qubits} qubits`);
}
