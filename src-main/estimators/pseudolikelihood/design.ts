import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { randomSigns, RandomState } from '../../../src-shared/physics/random.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { PauliSystem } from '../../../src-shared/physics/system.ts';
import { parityColumn, type SpinSamples } from '../../data/statistics/spin-samples.ts';
import {
  columnBytes,
  type ConditionalsTask,
  type Design,
  type Regression,
} from './conditionals.ts';

/** G groups leave an error bar uncertain by 1 / √2G. Their scores are held for every string. */
const GROUPS = { most: 400, least: 128, scores: 1.2e7 };

/** A spin's regression, with the string that each feature completes. */
export interface Neighbourhood extends Omit<Regression, 'coefficients'> {
  strings: number[];
  /** How many of them are the exponent's. */
  fitted: number;
}

/** Each spin's features, and the products of spins that those beyond the spins themselves stand for. */
export function neighbourhoodsOf({ qubits, strings, exponentStrings }: PauliSystem): {
  neighbourhoods: Neighbourhood[];
  products: number[][];
} {
  const products = firstSites(qubits).map((spin) => [spin]);
  const numbers = new Map<string, number>();
  const found = products.map((): { feature: number; string: number }[] => []);
  strings.forEach((factors, string) => {
    for (const { qubit } of factors) {
      const others = factors.flatMap((own) => (own.qubit === qubit ? [] : [own.qubit]));
      const feature =
        others.length < 2
          ? (others[0] ?? -1)
          : (numbers.get(others.join()) ?? products.push(others) - 1);
      if (others.length > 1) numbers.set(others.join(), feature);
      found[qubit].push({ feature, string });
    }
  });
  const neighbourhoods = found.map((own, spin) => ({
    spin,
    features: Int32Array.from(own, ({ feature }) => feature),
    strings: own.map(({ string }) => string),
    fitted: own.filter(({ string }) => string < exponentStrings).length,
  }));
  return { neighbourhoods: neighbourhoods.filter(({ strings: own }) => own.length > 0), products };
}

const plainDesigns = new WeakMap<SpinSamples, Omit<Design, 'groupStarts'>>();

/**
 * A group's score is a sum of its rows' with random signs, so that the squares of the groups' add up to the
 * variance of the whole: a multiplier bootstrap. The rows of one block share a sign.
 */
export function designOf(
  samples: SpinSamples,
  products: readonly number[][],
  strings: number,
): Design {
  const { rows, blockStarts, spins } = samples;
  const units = blockStarts ? blockStarts.length - 1 : rows;
  const groups = Math.min(
    units,
    GROUPS.most,
    Math.max(Math.floor(GROUPS.scores / strings), GROUPS.least),
  );
  const plain = plainDesigns.get(samples) ?? plainDesign(samples);
  plainDesigns.set(samples, plain);
  const firstUnits = Int32Array.from(
    { length: groups + 1 },
    (_, group) => (group * units) / groups,
  );
  return {
    ...plain,
    groupStarts: firstUnits.map((unit) => blockStarts?.[unit] ?? unit),
    ...(products.length > spins && { bytes: featureBytes(samples, products) }),
  };
}

function plainDesign(samples: SpinSamples): Omit<Design, 'groupStarts'> {
  const { rows, counts, blockStarts, spins } = samples;
  const shared = (own: Vector): Vector => {
    const copy = new Float64Array(new SharedArrayBuffer(8 * rows));
    copy.set(own);
    return copy;
  };
  const signs = randomSigns(new RandomState(1), rows);
  blockStarts?.forEach((start, block) => signs.fill(signs[start], start, blockStarts[block + 1]));
  const multipliers = counts.map(
    (count, row) => signs[row] * (blockStarts ? count : Math.sqrt(count)),
  );
  return {
    rows,
    bytes: featureBytes(
      samples,
      firstSites(spins).map((spin) => [spin]),
    ),
    counts: shared(counts),
    multipliers: shared(multipliers),
  };
}

function featureBytes(samples: SpinSamples, products: readonly number[][]): Uint8Array {
  const { rows } = samples;
  const bytes = new Uint8Array(
    new SharedArrayBuffer(Math.ceil(products.length / 8) * columnBytes(rows)),
  );
  products.forEach((sites, feature) => {
    const [column, start, bit] = [
      parityColumn(samples, sites),
      (feature >> 3) * columnBytes(rows),
      feature & 7,
    ];
    for (let row = 0; row < rows; row++)
      bytes[start + row] |= ((column[row >> 5] >>> row) & 1) << bit;
  });
  return bytes;
}

/** The same regression on a spin's distinct rows alone, from a `patterns` task. They fall into no groups. */
export function tallied(
  { features }: Neighbourhood,
  patterns: Vector,
): Pick<ConditionalsTask, 'design' | 'spin' | 'features'> {
  const rows = patterns.length / 2;
  const length = columnBytes(rows);
  const bytes = new Uint8Array(length * Math.ceil((features.length + 1) / 8)).map(
    (_, at) => patterns[2 * (at % length)] >> (8 * Math.floor(at / length)),
  );
  const counts = new Float64Array(rows).map((_, row) => patterns[2 * row + 1]);
  return {
    design: { rows, bytes, counts, multipliers: counts, groupStarts: Int32Array.of(0) },
    spin: 0,
    features: features.map((feature, k) => (feature < 0 ? -1 : k + 1)),
  };
}
