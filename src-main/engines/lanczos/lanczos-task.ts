// The finite-temperature Lanczos method on one block. The lowest levels are found exactly and taken out. The rest of
// the trace is the mean over random vectors, each of which gives a few weighted levels that serve every temperature.

import { firstRows, type Sparse, zeroMatrix } from '../../../src-shared/algebra/matrix.ts';
import {
  addScaled,
  clamp,
  dot,
  dotRuns,
  scale,
  sum,
  type Vector,
  withoutParts,
} from '../../../src-shared/algebra/vector.ts';
import { randomSigns, RandomState } from '../../../src-shared/physics/random.ts';
import { Algebra } from '../../numerics/algebra/algebra.ts';
import type { Levels } from '../spectral/levels-task.ts';
import type { BlockPlan } from '../spectral/block-operators.ts';
import { blockCost } from '../spectral/block-sizes.ts';
import { levelsIn, type LevelsInput, solveLevels } from '../spectral/levels-task.ts';
import { REPLICAS } from './spec.ts';

/** A block this small is diagonalised. */
const MAX_WHOLE_SIZE = 400;
/** A Ritz vector counts as exact if its residual is this share of the temperatures at which its level matters. */
const EXACT = { steps: 160, most: 24, residual: 0.03 };
const STEPS = { least: 30, most: 300 };

export interface LanczosTask extends LevelsInput {
  kind: 'lanczos';
  plan: BlockPlan;
  vectors: number;
  lowestTemperature: number;
  seed: number;
}

/** The real parts, and then the imaginary ones if there are any. An operator is then a real symmetric matrix. */
type Operator = (vector: Vector, image: Vector) => void;

interface Level {
  energy: number;
  weight: number;
  shifts: number[];
  /** From 1. It is 0 for an exact level. */
  replica: number;
}

/** Rough seconds. */
export function lanczosCost({ size, isComplex, matrices }: BlockPlan, vectors: number): number {
  if (size <= MAX_WHOLE_SIZE) return blockCost({ size, isComplex });
  const entries = sum(matrices.map(({ re }) => re.length)) + 5 * size;
  return (isComplex ? 3e-9 : 1.3e-9) * entries * (2 * EXACT.steps + 90 * vectors);
}

/** Reads a task's result. Its levels stand for the whole block, by one replica alone or by the mean of all. */
export function replicaLevels(numbers: Vector, changes: number, replica: number | null): Levels {
  const count = numbers.length / (4 + 3 * changes);
  const levels = levelsIn(numbers.slice(count), changes);
  if (replica !== null)
    levels.weights.forEach((weight, n) => {
      if (numbers[n] !== 0) levels.weights[n] = numbers[n] === replica + 1 ? REPLICAS * weight : 0;
    });
  return levels;
}

/** Each level's replica, and then the levels. */
export function runLanczos(
  algebra: Algebra,
  task: LanczosTask,
  onProgress?: (share: number) => void,
): Vector {
  const { plan, vectors, lowestTemperature } = task;
  if (plan.size <= MAX_WHOLE_SIZE) {
    const { numbers, energies } = solveLevels(algebra, plan, task);
    const result = new Float64Array(energies.length + numbers.length);
    result.set(numbers, energies.length);
    return result;
  }
  const random = new RandomState(task.seed);
  const draw = (): Vector =>
    scale(
      plan.isComplex ? Math.SQRT1_2 : 1,
      randomSigns(random, (plan.isComplex ? 2 : 1) * plan.size),
    );
  const hamiltonian = operatorOf(plan, task.hamiltonian);
  const changes = task.changes.map((change) =>
    change.hamiltonian.some(Boolean) ? operatorOf(plan, change.hamiltonian) : null,
  );
  const imagesOf = (vector: Vector): (Vector | null)[] =>
    changes.map((change) => change && imageOf(change, vector));
  const { exact, basis, width } = lowestStates(
    algebra,
    hamiltonian,
    draw(),
    plan.isComplex,
    lowestTemperature,
  );
  const found = exact.map(({ energy, vector }): Level => ({
    energy,
    weight: 1,
    shifts: imagesOf(vector).map((image) => (image ? dot(vector, image) : 0)),
    replica: 0,
  }));

  // The series of exp(−H/T) needs about the root of the spectrum's width over T terms.
  const steps = clamp(
    Math.ceil(2.2 * Math.sqrt(width / lowestTemperature)) + 20,
    STEPS.least,
    STEPS.most,
  );
  for (let r = 0; r < vectors; r++) {
    const start = withoutParts(draw(), basis);
    const [square, images] = [dot(start, start), imagesOf(start)];
    const overlaps: number[][] = images.map(() => []);
    const ritz = krylov(algebra, hamiltonian, start, steps, (vector) =>
      images.forEach((image, j) =>
        overlaps[j].push(image ? dotRuns(vector, 0, image, 0, vector.length) : 0),
      ),
    );
    // The derivative of tr f(H) is tr f′(H) V, and these shifts give its estimate from the same random vector.
    for (const { energy, amplitudes } of ritz.filter(
      (level) => Math.abs(level.amplitudes[0]) > 1e-14,
    ))
      found.push({
        energy,
        weight: (square * amplitudes[0] ** 2) / vectors,
        shifts: overlaps.map((row) => dot(amplitudes, row) / Math.sqrt(square) / amplitudes[0]),
        replica: 1 + (r % REPLICAS),
      });
    onProgress?.(1 / (vectors + 1));
  }

  const numbers = new Float64Array(found.length * (4 + 3 * changes.length));
  const levels = levelsIn(numbers.subarray(found.length), changes.length);
  found.forEach(({ energy, weight, shifts, replica }, n) => {
    [numbers[n], levels.energies[n], levels.weights[n]] = [replica, energy, weight];
    shifts.forEach((shift, j) => (levels.changes[j].energies[n] = shift));
  });
  return numbers;
}

/**
 * The lowest states that one Lanczos run converges. Any that it misses, such as a degenerate partner, stay in
 * the random part, so the trace has no bias. `basis` spans the states, over the real numbers.
 */
function lowestStates(
  algebra: Algebra,
  hamiltonian: Operator,
  start: Vector,
  isComplex: boolean,
  temperature: number,
): { exact: { energy: number; vector: Vector }[]; basis: Vector[]; width: number } {
  const { length } = start;
  const stored = zeroMatrix(EXACT.steps, length);
  let steps = 0;
  const ritz = krylov(algebra, hamiltonian, start, EXACT.steps, (vector) =>
    stored.re.set(vector, length * steps++),
  );
  const allowed = (energy: number): number =>
    EXACT.residual * Math.max(temperature, (energy - ritz[0].energy) / 8);
  const candidates = ritz
    .filter(({ energy, residual }) => residual < allowed(energy))
    .slice(0, EXACT.most);
  const mixing = {
    rows: candidates.length,
    columns: steps,
    re: Float64Array.from(candidates.flatMap(({ amplitudes }) => [...amplitudes])),
    im: null,
  };
  const { re } = algebra.multiply(mixing, firstRows(stored, steps));

  const [exact, basis]: [{ energy: number; vector: Vector }[], Vector[]] = [[], []];
  for (let n = 0; n < candidates.length; n++) {
    // Rounding makes a long run find the same state again. Little is left of such a copy, and it fails this test.
    const rest = withoutParts(
      withoutParts(re.subarray(n * length, (n + 1) * length), basis),
      basis,
    );
    const vector = scale(1 / Math.sqrt(dot(rest, rest)), rest);
    const image = imageOf(hamiltonian, vector);
    const energy = dot(vector, image);
    const residual = addScaled(image, -energy, vector);
    if (!(Math.sqrt(dot(residual, residual)) < allowed(energy))) continue;
    exact.push({ energy, vector });
    basis.push(vector);
    if (isComplex)
      basis.push(
        vector.map((_, k) => (k < length / 2 ? -vector[k + length / 2] : vector[k - length / 2])),
      );
  }
  return { exact, basis, width: ritz[ritz.length - 1].energy - ritz[0].energy };
}

/** Lanczos steps from a vector. The Ritz levels come in ascending order, with their amplitudes on the vectors that `visit` saw. */
function krylov(
  algebra: Algebra,
  hamiltonian: Operator,
  start: Vector,
  steps: number,
  visit: (vector: Vector) => void,
): { energy: number; amplitudes: Vector; residual: number }[] {
  const { length } = start;
  let [before, vector, next] = [
    scale(0, start),
    scale(1 / Math.sqrt(dot(start, start)), start),
    scale(0, start),
  ];
  const [diagonal, couplings]: number[][] = [[], []];
  let [coupling, size] = [0, 0];
  while (diagonal.length < steps) {
    visit(vector);
    hamiltonian(vector, next);
    const mean = dotRuns(vector, 0, next, 0, length);
    for (let k = 0; k < length; k++) next[k] -= mean * vector[k] + coupling * before[k];
    coupling = Math.sqrt(dotRuns(next, 0, next, 0, length));
    diagonal.push(mean);
    couplings.push(coupling);
    size = Math.max(size, coupling, Math.abs(mean));
    if (coupling <= 1e-10 * size) break;
    for (let k = 0; k < length; k++) next[k] /= coupling;
    [before, vector, next] = [vector, next, before];
  }
  const count = diagonal.length;
  const { levels, vectors } = algebra.tridiagonalEigenpairs(
    Float64Array.from(diagonal),
    Float64Array.from(couplings.slice(0, -1)),
  );
  return Array.from(levels, (energy, n) => {
    const amplitudes = vectors.re.subarray(n * count, (n + 1) * count);
    return { energy, amplitudes, residual: coupling * Math.abs(amplitudes[count - 1]) };
  }).sort((a, b) => a.energy - b.energy);
}

function imageOf(operator: Operator, vector: Vector): Vector {
  const image = new Float64Array(vector.length);
  operator(vector, image);
  return image;
}

/** The weighted sum of a plan's operators, with its entries sorted by row. */
function operatorOf({ size, isComplex, matrices }: BlockPlan, weights: Vector): Operator {
  const used = [...weights.keys()]
    .filter((j) => weights[j])
    .map((j) => ({ ...(matrices[j] as Sparse), weight: weights[j] }));
  const ends = new Int32Array(size + 1);
  for (const { rows } of used) for (let k = 0; k < rows.length; k++) ends[rows[k] + 1]++;
  for (let row = 0; row < size; row++) ends[row + 1] += ends[row];
  const columns = new Int32Array(ends[size]);
  const [re, im] = [new Float64Array(ends[size]), new Float64Array(isComplex ? ends[size] : 0)];
  for (const matrix of used)
    for (let k = 0; k < matrix.rows.length; k++) {
      const at = ends[matrix.rows[k]]++;
      columns[at] = matrix.columns[k];
      re[at] = matrix.weight * matrix.re[k];
      if (matrix.im) im[at] = matrix.weight * matrix.im[k];
    }

  if (!isComplex)
    return (vector, image) => {
      for (let row = 0, at = 0; row < size; row++) {
        let total = 0;
        for (const end = ends[row]; at < end; at++) total += re[at] * vector[columns[at]];
        image[row] = total;
      }
    };
  return (vector, image) => {
    for (let row = 0, at = 0; row < size; row++) {
      let totalRe = 0;
      let totalIm = 0;
      for (const end = ends[row]; at < end; at++) {
        const x = vector[columns[at]];
        const y = vector[size + columns[at]];
        totalRe += re[at] * x - im[at] * y;
        totalIm += re[at] * y + im[at] * x;
      }
      image[row] = totalRe;
      image[size + row] = totalIm;
    }
  };
}
