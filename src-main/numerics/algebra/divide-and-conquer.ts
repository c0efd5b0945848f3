// Cuppen's method for a real tridiagonal matrix. Its two halves are solved apart, and the coupling between
// them is a change of rank one. Nearly all of the work is then in matrix products.

import { type Dense, type Eigenpairs, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import { dot, maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';

/** Matrices up to this size are solved directly. */
const LEAF_SIZE = 48;
const MAX_ITERATIONS = 100;

interface Tools {
  multiply(a: Dense, b: Dense): Dense;
  solveDirectly(diagonal: Vector, couplings: Vector): Eigenpairs;
}

/** The couplings must not be negative. The levels come in no particular order. */
export function tridiagonalEigenpairs(
  diagonal: Vector,
  couplings: Vector,
  tools: Tools,
): Eigenpairs {
  const size = diagonal.length;
  if (size <= LEAF_SIZE) return tools.solveDirectly(diagonal, couplings);
  const half = size >> 1;
  const strength = couplings[half - 1];
  const torn = diagonal.slice();
  torn[half - 1] -= strength;
  torn[half] -= strength;
  const [upper, lower] = [
    tridiagonalEigenpairs(torn.subarray(0, half), couplings.subarray(0, half - 1), tools),
    tridiagonalEigenpairs(torn.subarray(half), couplings.subarray(half), tools),
  ];

  const levels = Float64Array.of(...upper.levels, ...lower.levels);
  const vectors = zeroMatrix(size, size);
  const rowOf = (n: number): Vector => vectors.re.subarray(n * size, (n + 1) * size);
  for (let n = 0; n < size; n++) {
    const [{ re, columns }, row] = n < half ? [upper.vectors, n] : [lower.vectors, n - half];
    rowOf(n).set(re.subarray(row * columns, (row + 1) * columns), n < half ? 0 : half);
  }
  // In the basis of those vectors the matrix is diag(levels) + strength · z zᵀ.
  const z = levels.map((_, n) => vectors.re[n * size + (n < half ? half - 1 : half)]);
  const sides = Uint8Array.from(levels, (_, n) => (n < half ? 1 : 2));
  const coupled = deflate(levels, z, strength, rowOf, sides);
  if (coupled.length === 0) return { levels, vectors };

  const { roots, mixing } = rankOneEigenpairs(
    Float64Array.from(coupled, (n) => levels[n]),
    Float64Array.from(coupled, (n) => z[n]),
    strength,
  );
  coupled.forEach((n, k) => (levels[n] = roots[k]));
  // Most vectors are zero in one half, so each half of the new ones is made from those that are not.
  for (const [side, from, to] of [
    [1, 0, half],
    [2, half, size],
  ]) {
    const used = [...coupled.keys()].filter((k) => sides[coupled[k]] & side);
    const [weights, parts] = [
      zeroMatrix(coupled.length, used.length),
      zeroMatrix(used.length, to - from),
    ];
    for (let i = 0, at = 0; i < coupled.length; i++)
      for (const k of used) weights.re[at++] = mixing[i * coupled.length + k];
    used.forEach((k, row) =>
      parts.re.set(rowOf(coupled[k]).subarray(from, to), row * parts.columns),
    );
    const { re, columns } = tools.multiply(weights, parts);
    coupled.forEach((n, i) => rowOf(n).set(re.subarray(i * columns, (i + 1) * columns), from));
  }
  return { levels, vectors };
}

/**
 * A vector with no share in z is an eigenvector already, and so is one combination of any two with equal
 * levels. This forms those combinations, and returns the other vectors in ascending order of their levels.
 */
function deflate(
  levels: Vector,
  z: Vector,
  strength: number,
  rowOf: (n: number) => Vector,
  sides: Uint8Array,
): number[] {
  const negligible = 4 * Number.EPSILON * Math.max(maxAbs(levels), strength);
  const coupled: number[] = [];
  for (const n of [...levels.keys()].sort((a, b) => levels[a] - levels[b])) {
    if (strength * Math.abs(z[n]) <= negligible) continue;
    const last = coupled.at(-1) ?? n;
    const length = Math.hypot(z[n], z[last]);
    const [cosine, sine] = [z[n] / length, z[last] / length];
    const gap = levels[n] - levels[last];
    if (last !== n && Math.abs(gap * cosine * sine) <= negligible) {
      const [first, second] = [rowOf(last), rowOf(n)];
      for (let k = 0; k < first.length; k++) {
        const entry = first[k];
        first[k] = cosine * entry - sine * second[k];
        second[k] = sine * entry + cosine * second[k];
      }
      levels[last] += sine * sine * gap;
      levels[n] -= sine * sine * gap;
      z[n] = length;
      sides[n] |= sides[last];
      coupled.pop();
    }
    coupled.push(n);
  }
  return coupled;
}

/** Of diag(poles) + strength · z zᵀ. Row i of `mixing` is the eigenvector of root i. */
function rankOneEigenpairs(
  poles: Vector,
  z: Vector,
  strength: number,
): { roots: Vector; mixing: Vector } {
  const { length } = poles;
  const residues = z.map((entry) => strength * entry * entry);
  const mixing = new Float64Array(length * length);
  const rows = firstSites(length).map((i) => mixing.subarray(i * length, (i + 1) * length));
  const roots = poles.map((_, i) => secularRoot(poles, residues, i, rows[i]));

  // Gu and Eisenstat: with the z for which these roots are exact, the vectors come out orthogonal.
  const products = poles.map(() => -1);
  rows.forEach((distances, i) => {
    for (let j = 0; j < length; j++)
      products[j] *= i === j ? distances[j] : distances[j] / (poles[j] - poles[i]);
  });
  const exact = products.map((product, j) => Math.sign(z[j]) * Math.sqrt(product));
  for (const row of rows) {
    for (let j = 0; j < length; j++) row[j] = exact[j] / row[j];
    const factor = 1 / Math.sqrt(dot(row, row));
    for (let j = 0; j < length; j++) row[j] *= factor;
  }
  return { roots, mixing };
}

/**
 * The root of 1 + Σ residue / (pole − x) that lies above pole i. It is sought as a shift from the nearer
 * pole, so that its `distances` from all poles keep their relative accuracy.
 */
function secularRoot(poles: Vector, residues: Vector, i: number, distances: Vector): number {
  const { length } = poles;
  const isLast = i === length - 1;
  let origin = poles[i];
  let low = 0;
  let high = isLast ? 2 * sum(residues) : poles[i + 1] - origin;
  let shift = high / 2;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let below = 0;
    let belowSlope = 0;
    let above = 0;
    let aboveSlope = 0;
    for (let j = 0; j <= i; j++) {
      const inverse = 1 / (distances[j] = poles[j] - origin - shift);
      below += residues[j] * inverse;
      belowSlope += residues[j] * inverse * inverse;
    }
    for (let j = length - 1; j > i; j--) {
      const inverse = 1 / (distances[j] = poles[j] - origin - shift);
      above += residues[j] * inverse;
      aboveSlope += residues[j] * inverse * inverse;
    }
    const value = 1 + below + above;
    const rounding = 8 * (1 - below + above) + Math.abs(shift) * (belowSlope + aboveSlope);
    if (Math.abs(value) <= Number.EPSILON * rounding) break;
    if (iteration === 0 && value < 0 && !isLast) [origin, shift, high] = [poles[i + 1], -shift, 0];
    if (value < 0) low = shift;
    else high = shift;

    // Each of the two sums is replaced by a single pole with the same value and slope.
    const [left, right] = [distances[i], isLast ? 0 : distances[i + 1]];
    const c = value - left * belowSlope - right * aboveSlope;
    const a = (left + right) * value - left * right * (belowSlope + aboveSlope);
    const b = left * right * value;
    const root = Math.sqrt(Math.abs(a * a - 4 * b * c));
    const next =
      shift + (isLast ? (left * value) / c : a <= 0 ? (a - root) / (2 * c) : (2 * b) / (a + root));
    const fallback = low === 0 || high === 0 ? shift / 64 : (low + high) / 2;
    const chosen = next > low && next < high ? next : fallback;
    if (next === shift || chosen === shift) break;
    shift = chosen;
  }
  return origin + shift;
}
