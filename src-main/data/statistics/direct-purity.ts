import { mean, sampleSkewness, sampleStandardDeviation } from 'simple-statistics';
import { popCount } from '../../numerics/algebra/bits.ts';
import { denseOf, overlap } from '../../../src-shared/algebra/matrix.ts';
import { dot, sum } from '../../../src-shared/algebra/vector.ts';
import type { BlochCountsData, MeasuredData } from '../../../src-shared/contract/data.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { LETTERS } from '../../../src-shared/physics/pauli.ts';
import { firstSites, namedTerm } from '../../../src-shared/physics/sites.ts';
import { partialTrace } from './state.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { varianceOf } from './covariance.ts';
import type { Measurements } from './measurements.ts';

/** All the strings of a subsystem, with their covariance. */
const MAX_STRING_QUBITS = 6;
/** Fewer settings neither average over the sphere nor give an error. */
const MIN_SETTINGS = 30;
const MAX_DEVIATIONS = 4.5;

interface Estimated {
  value: number;
  error: number | null;
}

type Setting = BlochCountsData['settings'][number];

/** tr ρ² of the sites with no model, or else why the data cannot give it. */
export function directPurity(
  data: MeasuredData,
  measurements: Measurements,
  sites: readonly number[],
  corrected: boolean,
): Estimated | string {
  if (data.kind === 'state') {
    const state = denseOf(partialTrace(data, sites));
    return { value: overlap(state, state), error: null };
  }
  const fromAll =
    data.kind !== 'bloch-counts' &&
    sites.length <= MAX_STRING_QUBITS &&
    fromStrings(measurements, sites);
  if (fromAll) return fromAll;
  if (data.kind === 'values' || corrected)
    return 'it needs every string on these qubits, and the data lack some';
  const settings = data.settings.flatMap((setting): Setting[] => {
    const axes = sites.map((site) =>
      'axes' in setting
        ? setting.axes[site]
        : LETTERS.map((letter) => +(letter === setting.basis[site])),
    );
    return sum(setting.counts) >= 2 ? [{ ...setting, axes }] : [];
  });
  if (settings.length < MIN_SETTINGS || !isIsotropic(settings) || sites.length > 30)
    return `it needs every Pauli basis of these qubits, or ${MIN_SETTINGS} or more uniformly random ones with several shots in each`;
  return fromRandomBases(settings, sites);
}

/** (1 + Σ ⟨P⟩²) / d, with each square less the noise in it. */
function fromStrings(measurements: Measurements, sites: readonly number[]): Estimated | null {
  const terms = termSet('all', sites.length).map((text) => namedTerm(parseTerm(text), sites));
  if (!terms.every((term) => measurements.measures(term) && measurements.shots(term) >= 2))
    return null;
  const { values, covariance } = measurements.estimate(terms);
  const size = 2 ** sites.length;
  if (!covariance) return { value: (1 + dot(values, values)) / size, error: null };
  const noise = covariance.variances.map(
    (variance, s) => variance / (1 - 1 / measurements.shots(terms[s])),
  );
  // At the measured values, the first-order variance holds the second-order one twice.
  const second = 2 * dot(noise, noise);
  const variance = Math.max(4 * varianceOf(covariance, values) - second, second);
  return {
    value: (1 + dot(values, values) - sum(noise)) / size,
    error: Math.sqrt(variance) / size,
  };
}

/** Brydges et al.: the mean of 2ⁿ (−2)^(−Hamming distance) over pairs of different shots in one setting. */
function fromRandomBases(settings: readonly Setting[], sites: readonly number[]): Estimated {
  const kernel = firstSites(sites.length + 1).map(
    (distance) => 2 ** sites.length * (-2) ** -distance,
  );
  const each = settings.map(({ outcomes, counts }) => {
    const tally = new Map<number, number>();
    outcomes.forEach((bits, k) => {
      const key = sites.reduce((number, site) => 2 * number + +bits[site], 0);
      tally.set(key, (tally.get(key) ?? 0) + counts[k]);
    });
    const [keys, totals] = [[...tally.keys()], [...tally.values()]];
    let pairs = 0;
    for (let a = 0; a < keys.length; a++) {
      pairs += totals[a] * (totals[a] - 1) * kernel[0];
      for (let b = 0; b < a; b++)
        pairs += 2 * totals[a] * totals[b] * kernel[popCount(keys[a] ^ keys[b])];
    }
    const shots = sum(totals);
    return pairs / (shots * (shots - 1));
  });
  // A few settings carry most of the purity, and a sample that lacks them has a small error too.
  // Edgeworth's series for a studentised mean gives the factor that restores a 95% interval.
  const widening = 1 + (1.71 + 1.08 * (sampleSkewness(each) ** 2 || 0)) / each.length;
  return {
    value: mean(each),
    error: (widening * sampleStandardDeviation(each)) / Math.sqrt(each.length),
  };
}

/** Whether each qubit's axes cover the sphere evenly, and independently of every other's. */
function isIsotropic(settings: readonly Setting[]): boolean {
  const allowed = MAX_DEVIATIONS * Math.sqrt(2 / 9 / settings.length);
  const averages = (expected: number, of: (axes: number[][]) => number): boolean =>
    Math.abs(mean(settings.map(({ axes }) => of(axes))) - expected) <= allowed;
  return settings[0].axes.every(
    (_, a) =>
      settings.every(({ axes }) => dot(axes[a], axes[a]) > 0.5) &&
      [0, 1, 2].every((i) =>
        [0, 1, 2].every((j) => averages(i === j ? 1 / 3 : 0, (axes) => axes[a][i] * axes[a][j])),
      ) &&
      firstSites(a).every((b) => averages(1 / 3, (axes) => dot(axes[a], axes[b]) ** 2)),
  );
}
