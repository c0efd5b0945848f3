import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { BlochCountsData } from '../../../src-shared/contract/data.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import type { PauliString } from '../../../src-shared/physics/pauli.ts';
import { meanVariance } from './count-moments.ts';
import type { Estimate } from './covariance.ts';
import { leastSquares } from './least-squares.ts';
import { PackedShots } from './packed-shots.ts';

/** A regression has 3^weight unknowns, and costs their cube. */
const MAX_WEIGHT = 6;
/** Scatter between settings counts as drift once its χ² is this many standard deviations too high. */
const DRIFT_DEVIATIONS = 1;

/** The regression of one set of qubits' parity on the settings. Vectors run over the settings. */
interface Regression {
  sites: Int32Array;
  /** By string, its letters being the digits of its number in base 3. */
  determined: boolean[];
  values: Vector;
  /** By string: how much a shot's residual moves its value, with leverage and drift allowed for. */
  influences: Vector[];
  fitted: Vector;
  /** Of ±1 over a setting's shots. */
  sums: Vector;
}

/**
 * Pauli strings from shots along any axes. A parity's mean is Σ_P ⟨P⟩ Π_q n_q[P_q] over the strings P
 * on its qubits, so least squares gives them all. In Pauli bases that is plain pooling.
 */
export class BlochMoments {
  private readonly settings: BlochCountsData['settings'];
  private readonly packed: PackedShots;
  private readonly regressions = new Map<string, Regression>();

  constructor({ qubits, settings }: BlochCountsData) {
    const isUnit = (axis: number[]): boolean => Math.abs(Math.hypot(...axis) - 1) < 1e-6;
    const odd = settings.findIndex(({ axes }) => axes.length !== qubits || !axes.every(isUnit));
    if (odd >= 0) throw new InputError(`setting ${odd + 1} needs ${qubits} axes of length 1`);
    this.settings = settings;
    this.packed = new PackedShots(qubits, settings);
    const empty = this.packed.shots.findIndex((shots) => !(shots > 0));
    if (empty >= 0) throw new InputError(`setting ${empty + 1} has no shots`);
  }

  /** Whether the settings determine the string as well as `fewest` shots in its own basis would. */
  measures(factors: PauliString, fewest = 0): boolean {
    const qubits = this.settings[0].axes.length;
    if (factors.length > MAX_WEIGHT || factors.some(({ qubit }) => qubit >= qubits)) return false;
    const { regression, string } = this.place(factors);
    return regression.determined[string] && this.effectiveShots(factors) > fewest;
  }

  estimate(strings: readonly PauliString[], correlated: boolean): Estimate {
    const places = strings.map((factors) => this.place(factors));
    const values = Float64Array.from(places, ({ regression, string }) => regression.values[string]);
    const rows = correlated ? this.crossCovariance(strings, strings) : null;
    const products = this.residualProducts();
    const variances = Float64Array.from(places, ({ regression, influence }, s) =>
      Math.max(
        rows?.[s][s] ?? weightedDot(influence, products(regression, regression), influence),
        meanVariance(1, this.effectiveShots(strings[s])),
      ),
    );
    rows?.forEach((row, s) => (row[s] = variances[s]));
    return { values, covariance: { variances, rows } };
  }

  /** The sandwich estimator, summed over shots. */
  crossCovariance(first: readonly PauliString[], second: readonly PauliString[]): Vector[] {
    const columns = second.map((factors) => this.place(factors));
    const places = first.map((factors) => this.place(factors));
    const rows: Vector[] = [];
    for (const [regression, members] of Map.groupBy(places.keys(), (s) => places[s].regression)) {
      const products = this.residualProducts();
      for (const s of members) {
        rows[s] = Float64Array.from(columns, (column) =>
          weightedDot(
            places[s].influence,
            products(regression, column.regression),
            column.influence,
          ),
        );
      }
    }
    return rows;
  }

  private effectiveShots(factors: PauliString): number {
    const { influence } = this.place(factors);
    return 1 / weightedDot(influence, this.packed.shots, influence);
  }

  private place(factors: PauliString): {
    regression: Regression;
    string: number;
    influence: Vector;
  } {
    const sites = Int32Array.from(factors, ({ qubit }) => qubit);
    const regression = this.regressions.get(sites.join()) ?? this.regress(sites);
    this.regressions.set(sites.join(), regression);
    const string = factors.reduce((number, { letter }) => 3 * number + LETTERS.indexOf(letter), 0);
    return { regression, string, influence: regression.influences[string] };
  }

  private regress(sites: Int32Array): Regression {
    const { packed } = this;
    const { shots } = packed;
    const design = this.settings.map(({ axes }) =>
      Float64Array.from(
        sites.reduce((row, site) => row.flatMap((a) => axes[site].map((b) => a * b)), [1]),
      ),
    );
    const signs = this.signBuffer(1);
    const sums = shots.map((_, setting) => packed.parities(setting, sites, signs, 0));
    const { gains, determined, rank } = leastSquares(design, shots);
    const values = Float64Array.from(gains, (gain) => dot(gain, sums));
    const fitted = Float64Array.from(design, (row) => dot(row, values));
    const leverages = Float64Array.from(design, (row, setting) =>
      row.reduce((total, entry, string) => total + entry * gains[string][setting], 0),
    );
    const drift = overdispersion(sums, fitted, shots, leverages, shots.length - rank);
    // A shot pulls the fit towards itself, which shrinks its squared residual by 1 − leverage.
    const scales = leverages.map((leverage) => Math.sqrt(drift / Math.max(1 - leverage, 1e-3)));
    const influences = gains.map((gain) => gain.map((entry, setting) => entry * scales[setting]));
    return { sites, determined, values, influences, fitted, sums };
  }

  /** For two regressions, each setting's sum over its shots of the product of their residuals. */
  private residualProducts(): (a: Regression, b: Regression) => Vector {
    const { packed } = this;
    const signs = this.signBuffer(2);
    const half = signs.length / 2;
    const known = new Map<Regression, { a: Regression; products: Vector }>();
    return (a, b) => {
      const earlier = known.get(b);
      if (earlier?.a === a) return earlier.products;
      const products = packed.shots.map((shots, k) => {
        packed.parities(k, a.sites, signs, 0);
        packed.parities(k, b.sites, signs, half);
        const centring = a.fitted[k] * b.sums[k] + b.fitted[k] * (a.sums[k] - a.fitted[k] * shots);
        return packed.product(k, signs, 0, half) - centring;
      });
      known.set(b, { a, products });
      return products;
    };
  }

  private signBuffer(parities: number): Int32Array {
    const words = this.settings.reduce((max, _, k) => Math.max(max, this.packed.words(k)), 0);
    return new Int32Array(parities * words);
  }
}

/**
 * How many times more the settings' means scatter about the fit than their shots explain, as they do
 * when rotations drift or are miscalibrated. It is 1 where chance would explain that.
 */
function overdispersion(
  sums: Vector,
  fitted: Vector,
  shots: Vector,
  leverages: Vector,
  freedom: number,
): number {
  const scatter = sum(shots.map((n, k) => (sums[k] - n * fitted[k]) ** 2 / n));
  const expected = sum(
    shots.map((n, k) => {
      const shotVariance = 1 + fitted[k] * (fitted[k] - (2 * sums[k]) / n);
      return (shotVariance * (1 - n * leverages[k])) / Math.max(1 - leverages[k], 1e-3);
    }),
  );
  const ratio = scatter / expected;
  return freedom > 0 && expected > 0 && ratio > 1 + DRIFT_DEVIATIONS * Math.sqrt(2 / freedom)
    ? ratio
    : 1;
}

function weightedDot(a: Vector, weights: Vector, b: Vector): number {
  let total = 0;
  for (let k = 0; k < a.length; k++) total += a[k] * weights[k] * b[k];
  return total;
}
