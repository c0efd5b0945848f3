import { addScaled, dot, scale, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { combined, type Combination } from '../../../src-shared/physics/system.ts';
import { parityColumn, setRows, type SpinSamples } from './spin-samples.ts';

/** These first rows tell which value is the rarer, and how many features a row holds. */
const PROBED_ROWS = 4096;

/**
 * Spin samples as sparse rows of 0/1 features, for products with the covariance of some strings. A spin's feature
 * is its rarer value, a pair's is both of those, and a longer string's is its rarer sign. Spikes are rare, so
 * a row of 160 cells holds some fifty features where it has 12,880 strings.
 */
export class FeatureRows {
  readonly rows: number;
  /** The sum of the counts of the rows that were taken. */
  readonly total: number;
  private readonly samples: SpinSamples;
  private readonly starts: Int32Array;
  private readonly entries: Int32Array;
  private readonly means: Vector;
  /** Each string over the features, its constant left out. */
  private readonly strings: Combination[];

  /** Takes as many of the first rows as `maxEntries` allows. */
  constructor(samples: SpinSamples, strings: readonly PauliString[], maxEntries: number) {
    const { spins, counts } = samples;
    const probed = Math.min(samples.rows, PROBED_ROWS);
    const rarer = (sites: readonly number[]): { column: Int32Array; sign: number } => {
      const column = parityColumn(samples, sites);
      const isCommon = 2 * setRows(column, probed).length > probed;
      return { column: isCommon ? column.map((word) => ~word) : column, sign: isCommon ? -1 : 1 };
    };
    const singles = firstSites(spins).map((spin) => rarer([spin]));
    /** For each feature, the columns that must both be 1. */
    const columns = singles.map(({ column }) => [column, column]);
    this.strings = strings.map((factors) => {
      const sites = factors.map(({ qubit }) => qubit);
      const [a, b] = sites.map((site) => singles[site]);
      if (!b) return { strings: sites, weights: [-2 * a.sign] };
      if (sites.length > 2) {
        const { column, sign } = rarer(sites);
        return { strings: [columns.push([column, column]) - 1], weights: [-2 * sign] };
      }
      const both = columns.push([a.column, b.column]) - 1;
      return {
        strings: [...sites, both],
        weights: [-2, -2, 4].map((weight) => weight * a.sign * b.sign),
      };
    });

    const found = sum(columns.map(([a, b]) => setRows(a, probed, b).length));
    const rows = (this.rows = Math.min(
      samples.rows,
      Math.ceil((maxEntries * probed) / (found + 1)),
    ));
    const lists = columns.map(([a, b]) => setRows(a, rows, b));
    const starts = (this.starts = new Int32Array(rows + 1));
    for (const list of lists) for (let k = 0; k < list.length; k++) starts[list[k] + 1]++;
    for (let row = 0; row < rows; row++) starts[row + 1] += starts[row];
    const entries = new Int32Array(starts[rows]);
    const next = starts.slice();
    lists.forEach((list, feature) => {
      for (let k = 0; k < list.length; k++) entries[next[list[k]]++] = feature;
    });
    this.samples = samples;
    this.entries = entries;
    this.total = sum(counts.subarray(0, rows));
    this.means = this.sums(counts, columns.length);
  }

  /** The covariance of each string with Σ weight · string. */
  times(weights: Vector): Vector {
    const {
      starts,
      entries,
      means,
      samples: { counts },
    } = this;
    const onFeatures = new Float64Array(means.length);
    this.strings.forEach((own, s) =>
      own.strings.forEach((feature, k) => (onFeatures[feature] += weights[s] * own.weights[k])),
    );
    const mean = dot(onFeatures, means);
    const deviations = new Float64Array(this.rows);
    for (let row = 0; row < deviations.length; row++) {
      let value = -mean;
      for (let at = starts[row], end = starts[row + 1]; at < end; at++)
        value += onFeatures[entries[at]];
      deviations[row] = counts[row] * value;
    }
    return this.overStrings(this.sums(deviations));
  }

  /** The covariance of each string with another product of spins. */
  withParity(sites: readonly number[]): Vector {
    const { samples, rows, total, means } = this;
    const marked = new Float64Array(rows);
    for (const row of setRows(parityColumn(samples, sites), rows))
      marked[row] = samples.counts[row];
    return scale(-2, this.overStrings(addScaled(this.sums(marked), -sum(marked) / total, means)));
  }

  /** The covariances of all strings. */
  covariances(): Vector[] {
    const {
      starts,
      entries,
      means,
      total,
      samples: { counts },
    } = this;
    const size = means.length;
    const products = new Float64Array(size * size);
    for (let row = 0; row < this.rows; row++) {
      const [first, weight] = [starts[row], counts[row] / total];
      for (let a = first; a < starts[row + 1]; a++)
        for (let b = first, at = entries[a] * size; b <= a; b++)
          products[at + entries[b]] += weight;
    }
    const halves = firstSites(size).map((a) =>
      this.overStrings(
        means.map((mean, b) => products[Math.max(a, b) * size + Math.min(a, b)] - means[a] * mean),
      ),
    );
    return this.strings.map(({ strings, weights }) =>
      strings.reduce<Vector>(
        (row, feature, k) => addScaled(row, weights[k], halves[feature]),
        new Float64Array(this.strings.length),
      ),
    );
  }

  /** For each feature, the weights of its rows over the total. */
  private sums(weights: Vector, size = this.means.length): Vector {
    const { starts, entries, rows } = this;
    const sums = new Float64Array(size);
    for (let row = 0; row < rows; row++) {
      const weight = weights[row];
      if (weight !== 0)
        for (let at = starts[row], end = starts[row + 1]; at < end; at++)
          sums[entries[at]] += weight;
    }
    return scale(1 / this.total, sums);
  }

  private overStrings(perFeature: Vector): Vector {
    return combined(this.strings, perFeature);
  }
}
