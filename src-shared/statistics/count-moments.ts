import { popCount } from '../algebra/bits.ts';
import type { CountsData } from '../contract/data.ts';
import { InputError } from '../input-error.ts';
import type { PauliString } from '../physics/pauli.ts';
import type { Estimate } from './covariance.ts';

/** Up to 32 outcomes with the same count: bit k of `bits[qubit]` is that qubit in outcome k. */
interface Word {
  count: number;
  outcomes: number;
  bits: Int32Array;
}

interface PackedSetting {
  basis: string;
  shots: number;
  words: Word[];
}

/** Shots packed so that a string's sign on 32 outcomes is a few XORs. */
export class PackedCounts {
  private readonly settings: PackedSetting[];

  constructor({ qubits, settings }: CountsData) {
    this.settings = settings.map((setting) => pack(setting, qubits));
  }

  /** Whether more than `fewest` shots measure the string. */
  measures(factors: PauliString, fewest = 0): boolean {
    let total = 0;
    return this.settings.some(
      ({ basis, shots }) => sees(basis, factors) && (total += shots) > fewest,
    );
  }

  /**
   * Each string's mean over every shot that measures it. Shots are centred on those pooled means,
   * not on their own basis's, which would understate the noise of shadows with few shots a basis.
   */
  estimate(strings: readonly PauliString[], correlated: boolean): Estimate {
    const size = strings.length;
    const shots = new Float64Array(size);
    const values = new Float64Array(size);
    this.visit(strings, (setting, seen, _, sums) =>
      seen.forEach((s, a) => {
        shots[s] += setting.shots;
        values[s] += sums[a];
      }),
    );
    values.forEach((total, s) => (values[s] = total / shots[s]));
    const variances = values.map((mean, s) => meanVariance(mean, shots[s]));
    if (!correlated) return { values, covariance: { variances, rows: null } };

    const rows = strings.map(() => new Float64Array(size));
    this.visit(strings, ({ words, shots: own }, seen, signs, sums) => {
      const length = words.length;
      for (let a = 1; a < seen.length; a++) {
        const row = rows[seen[a]];
        const meanA = values[seen[a]];
        for (let b = 0; b < a; b++) {
          let product = own;
          for (let w = 0; w < length; w++) {
            product -= 2 * words[w].count * popCount(signs[a * length + w] ^ signs[b * length + w]);
          }
          row[seen[b]] += product - meanA * sums[b] - values[seen[b]] * (sums[a] - meanA * own);
        }
      }
    });
    rows.forEach((row, s) => {
      for (let t = 0; t < s; t++) rows[t][s] = row[t] /= shots[s] * shots[t];
      row[s] = variances[s];
    });
    return { values, covariance: { variances, rows } };
  }

  /** Gives each setting the strings that it measures, their sign bits by word, and their sums. */
  private visit(
    strings: readonly PauliString[],
    use: (setting: PackedSetting, seen: number[], signs: Int32Array, sums: number[]) => void,
  ): void {
    for (const setting of this.settings) {
      const { basis, words, shots } = setting;
      const seen: number[] = [];
      for (let s = 0; s < strings.length; s++) if (sees(basis, strings[s])) seen.push(s);
      const signs = new Int32Array(seen.length * words.length);
      const sums = seen.map((s, a) => {
        let sum = shots;
        for (let w = 0; w < words.length; w++) {
          let sign = 0;
          for (const { qubit } of strings[s]) sign ^= words[w].bits[qubit];
          signs[a * words.length + w] = sign;
          sum -= 2 * words[w].count * popCount(sign);
        }
        return sum;
      });
      use(setting, seen, signs, sums);
    }
  }
}

/** Of a mean of ±1. Shots that all agree do not prove certainty: Laplace's rule sets a floor. */
export function meanVariance(mean: number, shots: number): number {
  return Math.max(1 - mean * mean, (4 * (shots + 1)) / (shots + 2) ** 2) / shots;
}

export function sees(basis: string, factors: PauliString): boolean {
  for (let k = 0; k < factors.length; k++) {
    if (basis[factors[k].qubit] !== factors[k].letter) return false;
  }
  return true;
}

function pack(
  { basis, outcomes, counts }: CountsData['settings'][number],
  qubits: number,
): PackedSetting {
  if (
    basis.length !== qubits ||
    outcomes.length !== counts.length ||
    outcomes.some((bits) => bits.length !== qubits)
  ) {
    throw new InputError(
      `the counts in basis ${basis} need ${qubits} bits and one count an outcome`,
    );
  }
  const words: Word[] = [];
  const open = new Map<number, Word>();
  let shots = 0;
  outcomes.forEach((outcome, k) => {
    const count = counts[k];
    let word = open.get(count);
    if (!word || word.outcomes === 32) {
      words.push((word = { count, outcomes: 0, bits: new Int32Array(qubits) }));
      open.set(count, word);
    }
    for (let qubit = 0; qubit < qubits; qubit++) {
      if (outcome[qubit] === '1') word.bits[qubit] |= 1 << word.outcomes;
    }
    word.outcomes++;
    shots += count;
  });
  return { basis, shots, words };
}
