import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { randomSigns, RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';

/** Lists of sites, end to end. */
export interface Lists {
  starts: Int32Array;
  sites: Int32Array;
}

/** The exponent of classical spins, ready for a chain. */
export interface Couplings {
  fields: Vector;
  /** Each spin's partners in pairs, and their weights. */
  partners: Lists;
  pairWeights: Vector;
  /** Strings of three or more spins, their weights, and each spin's list of them. */
  longer: Lists;
  longerWeights: Vector;
  memberships: Lists;
}

export function listsOf(lists: readonly (readonly number[])[]): Lists {
  let end = 0;
  return {
    starts: Int32Array.from([0, ...lists.map(({ length }) => (end += length))]),
    sites: Int32Array.from(lists.flat()),
  };
}

export function spinCouplings({ qubits, strings }: PauliSystem, weights: Vector): Couplings {
  const fields = new Float64Array(qubits);
  const bySpin = (): number[][] => firstSites(qubits).map(() => []);
  const [partners, pairWeights, memberships] = [bySpin(), bySpin(), bySpin()];
  const longer: { sites: number[]; weight: number }[] = [];
  weights.forEach((weight, s) => {
    const sites = strings[s].map(({ qubit }) => qubit);
    if (sites.length === 1) fields[sites[0]] += weight;
    sites.forEach((site, k) => {
      if (sites.length > 2) memberships[site].push(longer.length);
      if (sites.length !== 2) return;
      partners[site].push(sites[1 - k]);
      pairWeights[site].push(weight);
    });
    if (sites.length > 2) longer.push({ sites, weight });
  });
  return {
    fields,
    partners: listsOf(partners),
    pairWeights: Float64Array.from(pairWeights.flat()),
    longer: listsOf(longer.map(({ sites }) => sites)),
    longerWeights: Float64Array.from(longer, ({ weight }) => weight),
    memberships: listsOf(memberships),
  };
}

/** A uniform number's first bits nearly always settle a heat-bath step, with no logarithm. */
const COARSE_BITS = 10;
const halfLogit = (chance: number): number => Math.log(chance / (1 - chance)) / 2;
const logistic = (word: number): number => halfLogit(((word >>> 0) + 0.5) / 2 ** 32);
const THRESHOLDS = Float64Array.from({ length: 2 ** COARSE_BITS + 1 }, (_, k) =>
  halfLogit(k / 2 ** COARSE_BITS),
);

/** One configuration under Glauber's heat bath, with each spin's field from its pairs kept up to date. */
export class SpinSystem {
  readonly spins: Int8Array;
  private readonly couplings: Couplings;
  private readonly pairFields: Vector;
  /** The state of Blackman and Vigna's xoshiro128**. */
  private readonly random: Int32Array;
  /** One for each spin, and one to turn them all. */
  private readonly draws: Int32Array;

  constructor(couplings: Couplings, seed: number, start: Int8Array | null) {
    const seeding = new RandomState(seed);
    this.couplings = couplings;
    this.random = Int32Array.from({ length: 4 }, () => 2 ** 32 * seeding.uniform());
    this.spins = start?.slice() ?? Int8Array.from(randomSigns(seeding, couplings.fields.length));
    this.pairFields = new Float64Array(this.spins.length);
    this.draws = new Int32Array(this.spins.length + 1);
    const {
      partners: { starts, sites },
      pairWeights,
    } = couplings;
    this.spins.forEach((value, spin) => {
      for (let at = starts[spin]; at < starts[spin + 1]; at++)
        this.pairFields[sites[at]] += value * pairWeights[at];
    });
  }

  /** Under `share` of the exponent, and these fields besides. */
  sweep(share: number, outer: Vector): void {
    const { spins, pairFields, draws } = this;
    const {
      fields,
      longerWeights,
      partners: { starts, sites },
      pairWeights,
    } = this.couplings;
    const hasLonger = longerWeights.length > 0;
    fillRandom(draws, this.random);
    for (let spin = 0; spin < spins.length; spin++) {
      let field = fields[spin] + pairFields[spin];
      if (hasLonger) field += this.longerField(spin);
      field = outer[spin] + share * field;
      // The spin stays if its own field passes a logistic draw.
      const lean = field * spins[spin];
      const bin = draws[spin] >>> (32 - COARSE_BITS);
      if (lean > THRESHOLDS[bin + 1] || (lean > THRESHOLDS[bin] && lean > logistic(draws[spin])))
        continue;
      const change = 2 * (spins[spin] = -spins[spin]);
      for (let at = starts[spin], end = starts[spin + 1]; at < end; at++)
        pairFields[sites[at]] += change * pairWeights[at];
    }
  }

  /** After a sweep, a heat-bath step that turns every spin, which single steps would take for ever to do once they order. */
  turnAll(): void {
    const { spins, pairFields } = this;
    if (this.exponent(true) > logistic(this.draws[spins.length])) return;
    for (let spin = 0; spin < spins.length; spin++) {
      spins[spin] = -spins[spin];
      pairFields[spin] = -pairFields[spin];
    }
  }

  /** Its value now, or that of its strings of odd length alone. */
  exponent(oddOnly = false): number {
    const {
      spins,
      pairFields,
      couplings: { fields, longer, longerWeights },
    } = this;
    let total = 0;
    for (let spin = 0; spin < spins.length; spin++)
      total += spins[spin] * (fields[spin] + (oddOnly ? 0 : pairFields[spin] / 2));
    for (let k = 0; k < longerWeights.length; k++)
      if (!oddOnly || (longer.starts[k + 1] - longer.starts[k]) % 2 === 1)
        total += this.longerValue(k);
    return total;
  }

  private longerField(spin: number): number {
    const { starts, sites: strings } = this.couplings.memberships;
    let total = 0;
    for (let at = starts[spin]; at < starts[spin + 1]; at++) total += this.longerValue(strings[at]);
    return total * this.spins[spin];
  }

  private longerValue(k: number): number {
    const {
      longer: { starts, sites },
      longerWeights,
    } = this.couplings;
    let value = longerWeights[k];
    for (let at = starts[k]; at < starts[k + 1]; at++) value *= this.spins[sites[at]];
    return value;
  }
}

function fillRandom(words: Int32Array, state: Int32Array): void {
  let a = state[0];
  let b = state[1];
  let c = state[2];
  let d = state[3];
  for (let k = 0; k < words.length; k++) {
    const scaled = Math.imul(b, 5);
    words[k] = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const shifted = b << 9;
    c ^= a;
    d ^= b;
    b ^= c;
    a ^= d;
    c ^= shifted;
    d = (d << 11) | (d >>> 21);
  }
  state[0] = a;
  state[1] = b;
  state[2] = c;
  state[3] = d;
}
