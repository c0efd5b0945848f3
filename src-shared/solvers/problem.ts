import { Cholesky } from '../algebra/cholesky.ts';
import { addScaled, dot, subtract } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';
import type { Engine, Evaluation } from './engine.ts';
import type { Pair } from './two-loop.ts';

/** What the solvers know of the terms. */
export interface Scales {
  /** N_j, which turns a misfit into a residual. */
  norms: Vector;
  /** Each term's variance in the maximally mixed state: the Hessian's diagonal at θ = 0. */
  variances: Vector;
  /** Added to the Hessian's diagonal to hold each term that merely repeats others. */
  pins: Vector;
  /** The paper's operators: F_j = offsets_j + H_j / divisors_j. */
  effects: { offsets: Vector; divisors: Vector };
}

export interface Point extends Evaluation {
  theta: Vector;
  objective: number;
  gradient: Vector;
  /** max |⟨H_j⟩ − α_j| / N_j. */
  residual: number;
  /** The same of the gradient: equal to the residual unless there is a penalty. */
  stationarity: number;
}

export interface ProblemParts {
  engine: Engine;
  targets: Vector;
  scales: Scales;
  /** The penalty is Σ ridge_j θ_j² / 2. */
  ridge: Vector | null;
  /** Solved at this stationarity. */
  tolerance: number;
  /** Asked of each evaluation. */
  accuracy: number;
  /** Cheap approximations of the engine, the roughest first; made when first needed. */
  guides: () => readonly Engine[];
  counts: { evaluations: number; cheapEvaluations: number };
  memory: Memory;
}

/** What is known of the curvature. It carries over to the next, nearly equal, problem of a run. */
export interface Memory {
  curvature: Cholesky | null;
  pairs: Pair[];
}

/** A step has left the range of numbers that mean anything. */
export class BlowUpError extends Error {}

const LARGEST_COEFFICIENT = 1e9;

/** Minimise f(θ) = ln Z(θ) − θ·α, with any penalty. */
export class Problem {
  readonly parts: ProblemParts;
  private readonly counter: keyof ProblemParts['counts'];

  constructor(parts: ProblemParts, counter: keyof ProblemParts['counts'] = 'evaluations') {
    this.parts = parts;
    this.counter = counter;
  }

  /** The same targets on a cheap engine. The two share their memory. */
  guidedBy(engine: Engine, tolerance: number): Problem {
    const accuracy = Math.max(this.parts.accuracy, tolerance / 100);
    const parts = { ...this.parts, engine, tolerance, accuracy, guides: () => [] };
    return new Problem(parts, 'cheapEvaluations');
  }

  async evaluate(theta: Vector): Promise<Point> {
    const { engine, targets, ridge, accuracy, counts } = this.parts;
    if (!(this.size(theta) < LARGEST_COEFFICIENT)) throw new BlowUpError();
    counts[this.counter]++;
    const { logZ, values } = await engine.evaluate(theta, accuracy);
    const misfit = addScaled(values, -1, targets);
    const pull = ridge?.map((weight, j) => weight * theta[j]);
    const gradient = pull ? addScaled(misfit, 1, pull) : misfit;
    const objective = logZ - dot(theta, targets) + (pull ? dot(pull, theta) / 2 : 0);
    const residual = this.largest(misfit);
    const stationarity = pull ? this.largest(gradient) : residual;
    return { theta, logZ, values, objective, gradient, residual, stationarity };
  }

  /** The factored Hessian of the objective, made positive where it is not. */
  async curvature(theta: Vector, accuracy: number): Promise<Cholesky> {
    const { engine, scales, ridge } = this.parts;
    const hessian = (await engine.hessian(theta, accuracy)).plusDiagonal(ridge ?? scales.pins);
    const { factor, shift } = Cholesky.shifted(hessian, scales.variances, 1e-13);
    // A shift that only just restores positivity would leave a nearly flat direction.
    return shift > 1e-13 ? Cholesky.shifted(hessian, scales.variances, 3 * shift).factor : factor;
  }

  /** Changes of the objective smaller than this are rounding or truncation. */
  noise({ theta, logZ }: Point): number {
    const { engine, scales, accuracy } = this.parts;
    if (engine.fidelity === 'noisy') return Infinity;
    const size = 1 + Math.abs(logZ) + dot(theta.map(Math.abs), scales.norms);
    return size * (2e-14 + accuracy);
  }

  size(vector: Vector): number {
    return scaledSize(vector, this.parts.scales);
  }

  /** The mean curvature along a step, relative to that at θ = 0. */
  bend({ s, y }: Pair): number {
    const { variances } = this.parts.scales;
    let length = 0;
    for (let j = 0; j < s.length; j++) length += s[j] * s[j] * variances[j];
    return length > 0 ? dot(s, y) / length : 0;
  }

  private largest(misfit: Vector): number {
    const { norms } = this.parts.scales;
    let largest = 0;
    for (let j = 0; j < misfit.length; j++) {
      largest = Math.max(largest, Math.abs(misfit[j]) / norms[j]);
    }
    return largest;
  }
}

/** The largest coefficient, each in units of its term's spread. NaN if any is. */
export function scaledSize(vector: Vector, { variances }: Scales): number {
  let largest = 0;
  for (let j = 0; j < vector.length; j++)
    largest = Math.max(largest, vector[j] ** 2 * variances[j]);
  return Math.sqrt(largest);
}

export function pairBetween(from: Point, to: Point): Pair {
  return { s: subtract(to.theta, from.theta), y: subtract(to.gradient, from.gradient) };
}
