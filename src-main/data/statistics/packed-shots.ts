import { popCount } from '../../numerics/algebra/bits.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { Outcomes } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';

/**
 * Shots packed 32 to a word, so that the parity of some qubits on all of them is a few XORs.
 * A word holds outcomes of one setting that have the same count.
 */
export class PackedShots {
  /** By setting. */
  readonly shots: Vector;
  private readonly qubits: number;
  /** By setting. One more entry ends the last. */
  private readonly firstWord: Int32Array;
  /** By word: its outcomes' count, and for each qubit their bits. */
  private readonly counts: number[] = [];
  private readonly bits: number[] = [];

  constructor(qubits: number, settings: readonly Outcomes[]) {
    this.qubits = qubits;
    this.shots = new Float64Array(settings.length);
    this.firstWord = new Int32Array(settings.length + 1);
    settings.forEach((setting, k) => this.pack(setting, k));
  }

  words(setting: number): number {
    return this.firstWord[setting + 1] - this.firstWord[setting];
  }

  /** Writes the parity of the sites in each shot to `signs` from `at`, and returns its sum as ±1. */
  parities(setting: number, sites: Int32Array, signs: Int32Array, at: number): number {
    const { qubits, counts, bits, firstWord } = this;
    let sum = this.shots[setting];
    for (let word = firstWord[setting]; word < firstWord[setting + 1]; word++) {
      let sign = 0;
      for (let f = 0; f < sites.length; f++) sign ^= bits[word * qubits + sites[f]];
      signs[at++] = sign;
      sum -= 2 * counts[word] * popCount(sign);
    }
    return sum;
  }

  /** The sum over the shots of the product of two parities, written to `signs` from `a` and `b`. */
  product(setting: number, signs: Int32Array, a: number, b: number): number {
    const { counts, firstWord } = this;
    let sum = this.shots[setting];
    for (let word = firstWord[setting]; word < firstWord[setting + 1]; word++)
      sum -= 2 * counts[word] * popCount(signs[a++] ^ signs[b++]);
    return sum;
  }

  private pack({ outcomes, counts }: Outcomes, setting: number): void {
    const { qubits, bits } = this;
    if (outcomes.length !== counts.length || outcomes.some(({ length }) => length !== qubits))
      throw new InputError(
        `the counts of setting ${setting + 1} need ${qubits} bits and one count an outcome`,
      );
    const open = new Map<number, { word: number; outcomes: number }>();
    outcomes.forEach((outcome, k) => {
      let place = open.get(counts[k]);
      if (!place || place.outcomes === 32) {
        open.set(counts[k], (place = { word: this.counts.push(counts[k]) - 1, outcomes: 0 }));
        for (let qubit = 0; qubit < qubits; qubit++) bits.push(0);
      }
      for (let qubit = 0, at = place.word * qubits; qubit < qubits; qubit++)
        bits[at++] |= (outcome.charCodeAt(qubit) & 1) << place.outcomes;
      place.outcomes++;
      this.shots[setting] += counts[k];
    });
    this.firstWord[setting + 1] = this.counts.length;
  }
}
