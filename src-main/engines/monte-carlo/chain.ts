import { popCount } from '../../numerics/algebra/bits.ts';
import { dot, type Vector } from '../../../src-shared/algebra/vector.ts';
import { SpinSystem, type Couplings, type Lists } from './spin-system.ts';

/** Sweeps from one record to the next. */
export const STRIDE = 2;
/** The share of a chain's length that it first runs unrecorded. A new chain spends as long again on cooling. */
const BURN_IN = 0.15;

interface Chain {
  kind: 'chain';
  couplings: Couplings;
  seed: number;
  start: Int8Array | null;
}

/** Gives each string's mean, then the last configuration, then the kept records, as a word of 32 for each spin in turn. */
interface Sampling extends Chain {
  strings: Lists;
  /** Of 32 records each. */
  words: number;
  keptWords: number;
}

/** Gives the work of a path from independent spins in these fields to the model, and then that of the way back. */
interface Annealing extends Chain {
  reference: Vector;
  steps: number;
}

export type ChainTask = Sampling | Annealing;

export function runChain(task: ChainTask): Vector {
  return 'reference' in task ? anneal(task) : sample(task);
}

function sample({ couplings, seed, start, strings, words, keptWords }: Sampling): Vector {
  const system = new SpinSystem(couplings, seed, start);
  const { spins } = system;
  const [count, records, none] = [
    strings.starts.length - 1,
    32 * words,
    new Float64Array(spins.length),
  ];
  const burnIn = Math.ceil(BURN_IN * STRIDE * records);
  for (let sweep = start ? burnIn : 0; sweep < 2 * burnIn; sweep++)
    system.sweep(Math.min(sweep / burnIn, 1), none);

  const result = new Float64Array(count + spins.length * (1 + keptWords));
  const [bits, kept] = [new Int32Array(spins.length), new Int32Array(spins.length * keptWords)];
  for (let record = 0, next = 0; record < records; record++) {
    for (let sweep = 0; sweep < STRIDE; sweep++) system.sweep(1, none);
    system.turnAll();
    shiftIn(bits, spins);
    if (record * keptWords >= next * words) {
      shiftIn(kept.subarray((next++ >> 5) * spins.length), spins);
    }
    if (record % 32 === 31) countOdd(result, strings, bits);
  }
  for (let s = 0; s < count; s++) result[s] = 1 - (2 * result[s]) / records;
  result.set(spins, count);
  result.set(kept, count + spins.length);
  return result;
}

function shiftIn(bits: Int32Array, spins: Int8Array): void {
  for (let spin = 0; spin < spins.length; spin++)
    bits[spin] = (bits[spin] << 1) | (spins[spin] >>> 31);
}

function countOdd(counts: Vector, { starts, sites }: Lists, bits: Int32Array): void {
  for (let s = 0; s + 1 < starts.length; s++) {
    let parity = 0;
    for (let at = starts[s], end = starts[s + 1]; at < end; at++) parity ^= bits[sites[at]];
    counts[s] += popCount(parity);
  }
}

/** The way back starts from a configuration of the model, and the way there where that ended. */
function anneal({ couplings, seed, start, reference, steps }: Annealing): Vector {
  const system = new SpinSystem(couplings, seed, start);
  const outer = new Float64Array(reference.length);
  const path = (shareAt: (step: number) => number): number => {
    let work = 0;
    for (let step = 0; step < steps; step++) {
      work += (system.exponent() - dot(reference, system.spins)) / steps;
      const share = shareAt(step + 1);
      for (let spin = 0; spin < outer.length; spin++) outer[spin] = (1 - share) * reference[spin];
      system.sweep(share, outer);
    }
    return work;
  };
  const back = path((step) => 1 - step / steps);
  return Float64Array.of(
    path((step) => step / steps),
    back,
  );
}
