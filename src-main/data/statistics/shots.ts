import { randomBinomial } from 'd3-random';
import { clamp } from '../../../src-shared/algebra/vector.ts';
import { walshHadamard } from '../../numerics/algebra/walsh-hadamard.ts';
import type { CountsData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import type { Letter, PauliString } from '../../../src-shared/physics/pauli.ts';
import { RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { meanVariance } from './count-moments.ts';
import { pooledSettings } from './pooling.ts';

/** Turns shots and a probability into a count: a random one, or the expected one. */
export type Draw = (shots: number, probability: number) => number;

export const expectedCount: Draw = (shots, probability) => shots * probability;

export function seededDraw(seed: number): Draw {
  const random = new RandomState(seed);
  const binomial = randomBinomial.source(() => random.uniform());
  return (shots, probability) => (shots > 0 ? binomial(shots, probability)() : 0);
}

/** Few bases that together measure every string: each joins the first that it fits, longest first. */
export function chooseBases(strings: readonly PauliString[], qubits: number): string[] {
  const bases: (Letter | undefined)[][] = [];
  for (const factors of strings.toSorted((a, b) => b.length - a.length)) {
    let basis = bases.find((own) =>
      factors.every(({ letter, qubit }) => (own[qubit] ?? letter) === letter),
    );
    if (!basis) bases.push((basis = new Array<undefined>(qubits).fill(undefined)));
    for (const { letter, qubit } of factors) basis[qubit] = letter;
  }
  return bases.map((basis) => basis.map((letter) => letter ?? 'Z').join(''));
}

/** `shots` in all, shared evenly. */
function shareShots(bases: readonly string[], shots: number): number[] {
  if (shots < bases.length) {
    throw new InputError(
      `${shots} shots are too few for the ${bases.length} bases that this model needs`,
    );
  }
  return bases.map((_, b) => Math.floor(shots / bases.length) + (b < shots % bases.length ? 1 : 0));
}

/** Every string that a basis measures, the identity included. Qubit 0 is the top bit of its number. */
export function stringsOfBasis(basis: string): PauliString[] {
  const all = [...basis].map((letter, qubit) => ({ letter: letter as Letter, qubit }));
  return Array.from({ length: 2 ** all.length }, (_, subset) =>
    all.filter(({ qubit }) => subset & (1 << (all.length - 1 - qubit))),
  );
}

/** Counts from measuring in each basis, given the values of all their `stringsOfBasis` end to end. */
export function measureBases(
  values: Float64Array,
  bases: readonly string[],
  shots: number,
  draw: Draw,
): CountsData {
  const qubits = bases[0].length;
  const shares = shareShots(bases, shots);
  const settings = bases.map((basis, b) => {
    const outcomes: string[] = [];
    const counts: number[] = [];
    let shotsLeft = shares[b];
    let chanceLeft = 1;
    outcomeChances(values.slice(b * 2 ** qubits, (b + 1) * 2 ** qubits)).forEach(
      (chance, outcome, { length }) => {
        const count = draw(
          shotsLeft,
          outcome === length - 1 || chance >= chanceLeft ? 1 : chance / chanceLeft,
        );
        shotsLeft -= count;
        chanceLeft -= chance;
        if (count <= 0) return;
        outcomes.push(outcome.toString(2).padStart(qubits, '0'));
        counts.push(count);
      },
    );
    return { basis, outcomes, counts };
  });
  return { kind: 'counts', qubits, settings };
}

/**
 * Counts from measuring each shot in a random Pauli basis, given the state's `pauliValues`. Qubit by qubit,
 * the shots are split by letter and outcome, and each share goes on with the state that it leaves.
 */
export function measureRandomBases(values: Float64Array, shots: number, draw: Draw): CountsData {
  const qubits = Math.log2(values.length) / 2;
  const rests = firstSites(qubits).map((qubit) => new Float64Array(4 ** (qubits - 1 - qubit)));
  const settings: CountsData['settings'] = [];
  function split(state: Float64Array, count: number, basis: string, bits: string): void {
    const rest = rests[basis.length];
    if (!rest) return void settings.push({ basis, outcomes: [bits], counts: [count] });
    let left = count;
    LETTERS.forEach((letter, k) => {
      const share = draw(left, 1 / (3 - k));
      const offset = (k + 1) * rest.length;
      const plus = draw(share, clamp((1 + state[offset] / state[0]) / 2, 0, 1));
      left -= share;
      [plus, share - plus].forEach((own, bit) => {
        if (own <= 0) return;
        for (let at = 0; at < rest.length; at++)
          rest[at] = state[at] + (1 - 2 * bit) * state[offset + at];
        split(rest, own, basis + letter, bits + bit);
      });
    });
  }
  split(values, shots, '', '');
  return { kind: 'counts', qubits, settings: pooledSettings(settings) };
}

/** A string's estimate from the shots that measure it, drawn independently of all others. */
export function measureString(
  factors: PauliString,
  value: number,
  bases: readonly string[],
  shots: number,
  draw: Draw,
): { value: number; error: number } {
  const own = shareShots(bases, shots).reduce(
    (sum, share, b) =>
      factors.every(({ letter, qubit }) => bases[b][qubit] === letter) ? sum + share : sum,
    0,
  );
  const mean = (2 * draw(own, clamp((1 + value) / 2, 0, 1))) / own - 1;
  return { value: mean, error: Math.sqrt(meanVariance(mean, own)) };
}

/** The transform of the values of every string that the basis measures. */
function outcomeChances(table: Float64Array): Float64Array {
  walshHadamard(table);
  return table.map((entry) => Math.max(entry / table.length, 0));
}
