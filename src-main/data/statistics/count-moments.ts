import { lowestBit } from '../../numerics/algebra/bits.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { CountsData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import type { Estimate } from './covariance.ts';
import { PackedShots } from './packed-shots.ts';

const LETTER_NUMBERS: Record<string, number | undefined> = { X: 0, Y: 1, Z: 2 };

/** The strings that one setting measures, ascending, with their signs on its shots. */
interface Seen {
  count: number;
  strings: Int32Array;
  /** String after string, one entry a word. */
  signs: Int32Array;
  /** Of ±1 over the setting's shots. */
  sums: Vector;
}

interface Tally {
  mean: number;
  shots: number;
}

/** Pauli strings from shots in Pauli bases. Settings are packed 32 to a word, by their letters. */
export class CountMoments {
  private readonly qubits: number;
  private readonly packed: PackedShots;
  /** By setting. */
  private readonly shots: Vector;
  /** For each 32 settings, each qubit and each letter: the settings that measure it. */
  private readonly letters: Int32Array;
  /** A model check asks for the same strings several times. */
  private readonly tallies = new WeakMap<PauliString, Tally>();

  /** Each setting is then one observation, since its shots may be correlated. */
  private readonly inBlocks: boolean;

  constructor({ qubits, settings, block }: CountsData) {
    this.inBlocks = !!block;
    this.qubits = qubits;
    this.packed = new PackedShots(qubits, settings);
    this.shots = this.packed.shots;
    this.letters = new Int32Array(Math.ceil(settings.length / 32) * 3 * qubits);
    settings.forEach(({ basis }, setting) => this.packBasis(basis, setting));
  }

  /** Whether more than `fewest` shots measure the string. */
  measures(factors: PauliString, fewest = 0): boolean {
    return this.shotsOf(factors, fewest) > fewest;
  }

  /** The shots that measure the string, counted until they pass `enough`. */
  shotsOf(factors: PauliString, enough = Infinity): number {
    let total = 0;
    for (let first = 0; first < this.shots.length && total <= enough; first += 32)
      for (let mask = this.seeing(factors, first); mask !== 0; mask &= mask - 1)
        total += this.shots[first + lowestBit(mask)];
    return total;
  }

  /** Each string's mean over every shot that measures it. */
  estimate(strings: readonly PauliString[], correlated: boolean): Estimate {
    const means = this.means(strings);
    const { values, shots } = means;
    const variances = this.inBlocks
      ? this.blockVariances(strings, means)
      : values.map((mean, s) => meanVariance(mean, shots[s]));
    if (!correlated) return { values, covariance: { variances, rows: null } };
    const rows = this.products(strings, means, 0, strings.length);
    rows.forEach((row, s) => {
      for (let t = 0; t < s; t++) rows[t][s] = row[t];
      row[s] = variances[s];
    });
    return { values, covariance: { variances, rows } };
  }

  crossCovariance(first: readonly PauliString[], second: readonly PauliString[]): Vector[] {
    const strings = [...second, ...first];
    return this.products(strings, this.means(strings), second.length, second.length);
  }

  private blockVariances(
    strings: readonly PauliString[],
    { values, shots }: { values: Vector; shots: Vector },
  ): Vector {
    const [squares, blocks] = [new Float64Array(strings.length), new Float64Array(strings.length)];
    this.visit(strings, (setting, { count, strings: seen, sums }) => {
      for (let a = 0; a < count; a++) {
        squares[seen[a]] += (sums[a] - values[seen[a]] * this.shots[setting]) ** 2;
        blocks[seen[a]]++;
      }
    });
    return squares.map((own, s) =>
      Math.max((own * blocks[s]) / (blocks[s] - 1) / shots[s] ** 2, meanVariance(1, shots[s])),
    );
  }

  private means(strings: readonly PauliString[]): { values: Vector; shots: Vector } {
    const { tallies } = this;
    const fresh = strings.filter((own) => !tallies.has(own));
    const shots = new Float64Array(fresh.length);
    const totals = new Float64Array(fresh.length);
    this.visit(fresh, (setting, { count, strings: seen, sums }) => {
      for (let a = 0; a < count; a++) {
        shots[seen[a]] += this.shots[setting];
        totals[seen[a]] += sums[a];
      }
    });
    fresh.forEach((own, s) => tallies.set(own, { mean: totals[s] / shots[s], shots: shots[s] }));
    const found = strings.map((own) => tallies.get(own) as Tally);
    return {
      values: Float64Array.from(found, ({ mean }) => mean),
      shots: Float64Array.from(found, (own) => own.shots),
    };
  }

  /**
   * The covariance of each string from `firstRow` on with each earlier one of the first `columns`.
   * Shots are centred on the pooled means, not on their own basis's, which would understate the noise
   * of shadows with few shots a basis.
   */
  private products(
    strings: readonly PauliString[],
    { values, shots }: { values: Vector; shots: Vector },
    firstRow: number,
    columns: number,
  ): Vector[] {
    const { packed } = this;
    const rows = strings.slice(firstRow).map(() => new Float64Array(columns));
    const centred = new Float64Array(strings.length);
    this.visit(strings, (setting, { count, strings: seen, signs, sums }) => {
      const words = packed.words(setting);
      const all = this.shots[setting];
      const isOneObservation = this.inBlocks || all === 1;
      let inColumns = 0;
      for (let a = 0; a < count; a++) {
        centred[a] = sums[a] - values[seen[a]] * all;
        if (seen[a] < columns) inColumns++;
      }
      for (let a = count - 1; a > 0 && seen[a] >= firstRow; a--) {
        const row = rows[seen[a] - firstRow];
        const own = centred[a];
        const end = Math.min(a, inColumns);
        if (isOneObservation) for (let b = 0; b < end; b++) row[seen[b]] += own * centred[b];
        else
          for (let b = 0, mean = values[seen[a]]; b < end; b++)
            row[seen[b]] +=
              packed.product(setting, signs, a * words, b * words) -
              mean * sums[b] -
              values[seen[b]] * own;
      }
    });
    rows.forEach((row, r) =>
      row.forEach((entry, t) => (row[t] = entry / (shots[firstRow + r] * shots[t]))),
    );
    return rows;
  }

  /** Gives each setting what it measures of the strings. The arrays are used again for the next. */
  private visit(strings: readonly PauliString[], use: (setting: number, seen: Seen) => void): void {
    const { packed } = this;
    const size = strings.length;
    const sites = strings.map((factors) => Int32Array.from(factors, ({ qubit }) => qubit));
    const lists = Array.from(
      { length: Math.min(32, this.shots.length) },
      () => new Int32Array(size),
    );
    const lengths = new Int32Array(32);
    const sums = new Float64Array(size);
    let signs = new Int32Array(0);
    for (let block = 0; block < this.shots.length; block += 32) {
      lengths.fill(0);
      for (let s = 0; s < size; s++) {
        for (let mask = this.seeing(strings[s], block); mask !== 0; mask &= mask - 1) {
          const k = lowestBit(mask);
          lists[k][lengths[k]++] = s;
        }
      }
      for (let k = 0, setting = block; k < 32 && setting < this.shots.length; k++, setting++) {
        const [seen, count, words] = [lists[k], lengths[k], packed.words(setting)];
        if (signs.length < count * words) signs = new Int32Array(count * words);
        for (let a = 0; a < count; a++)
          sums[a] = packed.parities(setting, sites[seen[a]], signs, a * words);
        use(setting, { count, strings: seen, signs, sums });
      }
    }
  }

  /** Of the 32 settings from `first`, those that measure the string. */
  private seeing(factors: PauliString, first: number): number {
    const { qubits, letters } = this;
    let mask = -1 >>> Math.max(0, first + 32 - this.shots.length);
    for (let f = 0; f < factors.length; f++) {
      const { letter, qubit } = factors[f];
      // X, Y and Z are consecutive in ASCII.
      mask &=
        qubit < qubits
          ? letters[3 * ((first >> 5) * qubits + qubit) + letter.charCodeAt(0) - 88]
          : 0;
    }
    return mask | 0;
  }

  private packBasis(basis: string, setting: number): void {
    const { qubits } = this;
    if (basis.length !== qubits) throw new InputError(`the basis ${basis} needs ${qubits} letters`);
    for (let qubit = 0; qubit < qubits; qubit++) {
      const letter = LETTER_NUMBERS[basis[qubit]];
      if (letter !== undefined)
        this.letters[3 * ((setting >> 5) * qubits + qubit) + letter] |= 1 << (setting & 31);
    }
  }
}

/** Of a mean of ±1. Shots that all agree do not prove certainty: Laplace's rule sets a floor. */
export function meanVariance(mean: number, shots: number): number {
  return Math.max(1 - mean * mean, (4 * (shots + 1)) / (shots + 2) ** 2) / shots;
}
