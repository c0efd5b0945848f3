import { addScaled, dot, subtract, type Vector } from '../../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { scaledSize, type Scales } from '../../../model/scales.ts';
import { Cholesky } from '../../../numerics/algebra/cholesky.ts';
import type { Envelope } from '../../../numerics/algebra/envelope.ts';
import type { Evaluation, Evaluator, Minimised } from '../../../numerics/evaluator.ts';
import {
  fewestReplicas,
  sketchHessian,
  type SketchedHessian,
  type SketchGoal,
} from './sketched-hessian.ts';
import type { Pair } from './two-loop.ts';

/** Where a `Loss` is minimised, `logZ` is NaN, and `values` are the observed ones plus its gradient. */
export interface Point extends Evaluation {
  theta: Vector;
  objective: number;
  gradient: Vector;
  /** max |⟨H_j⟩ − α_j| / N_j. */
  residual: number;
  /** The same of the gradient: equal to the residual unless there is a penalty. */
  stationarity: number;
  /** Of the evaluation. */
  accuracy: number;
}

export interface ProblemParts {
  engine: Minimised;
  /** α, the expectation values to match. */
  observed: Vector;
  scales: Scales;
  /** The penalty is Σ ridge_j θ_j² / 2. */
  ridge: Vector | null;
  /** Solved at this stationarity. */
  tolerance: number;
  /** Of an evaluation that may end the solve. */
  accuracy: number;
  /** Error bars will follow, so a fine sketch at the end is not wasted. */
  needsHessian: boolean;
  counts: { evaluations: number; cheapEvaluations: number };
  memory: Memory;
}

/** What is known of K, without any penalty. It carries over to a run's next, nearly equal, problem. */
export interface Memory {
  hessian: Envelope | null;
  /** In place of `hessian`, from an engine that solves with it. */
  solve?: (vector: Vector) => Vector;
  pairs: Pair[];
  /** `hessian` came from small clusters, and is better taken afresh than kept. */
  disposable?: boolean;
  /** Set where `hessian` is a sketch. */
  sketch?: SketchedHessian & { theta: Vector; goal: SketchGoal };
  /** How many times the fewest replicas the last sketch took. */
  sketchExcess: number;
}

export const emptyMemory = (): Memory => ({ hessian: null, pairs: [], sketchExcess: 1 });

const MAX_COEFFICIENT = 1e9;
const COSTLY_SECONDS = 0.01;
const ROUGHEST_ACCURACY = 1e-4;
/** A sketch leaves more steps to take than the Hessian itself, so it must be this much cheaper. */
const SKETCH_ADVANTAGE = 3;

/** The driver takes it as a divergence, unless it comes from the start that the user gave. */
export class BlowUpError extends InputError {
  constructor() {
    super('the start is too far out: β times each coefficient must be below 1e9');
  }
}

/** Minimise f(θ) = ln Z(θ) − θ·α, with any penalty. */
export class Problem {
  readonly parts: ProblemParts;
  private readonly counter: keyof ProblemParts['counts'];
  private factored: { hessian: Envelope; factor: Cholesky } | undefined;

  constructor(parts: ProblemParts, counter: keyof ProblemParts['counts'] = 'evaluations') {
    this.parts = parts;
    this.counter = counter;
  }

  /** The same data on a cheap engine. The two share their memory. */
  approximatedBy(engine: Evaluator, tolerance: number): Problem {
    const accuracy = Math.max(this.parts.accuracy, tolerance / 100);
    const parts = { ...this.parts, engine, tolerance, accuracy, needsHessian: false };
    return new Problem(parts, 'cheapEvaluations');
  }

  /** A costly engine may be as rough as `allowed`, but never so rough as to blur the gradient. */
  async evaluate(theta: Vector, allowed = 0): Promise<Point> {
    const { engine, observed, ridge, tolerance, counts } = this.parts;
    const rough =
      engine.cost.evaluation > COSTLY_SECONDS ? Math.min(allowed, ROUGHEST_ACCURACY) : 0;
    const accuracy = Math.max(this.parts.accuracy, rough);
    if (!(this.size(theta) < MAX_COEFFICIENT)) throw new BlowUpError();
    counts[this.counter]++;
    const found = await engine.evaluate(theta, accuracy);
    const { logZ, values } =
      'loss' in found ? { logZ: NaN, values: addScaled(observed, 1, found.gradient) } : found;
    const { loss, gradient: misfit } =
      'loss' in found
        ? found
        : { loss: logZ - dot(theta, observed), gradient: addScaled(values, -1, observed) };
    const restoring = ridge?.map((weight, j) => weight * theta[j]);
    const gradient = restoring ? addScaled(misfit, 1, restoring) : misfit;
    const objective = loss + (restoring ? dot(restoring, theta) / 2 : 0);
    const residual = this.largest(misfit);
    const stationarity = restoring ? this.largest(gradient) : residual;
    if (accuracy > this.parts.accuracy && stationarity < Math.max(tolerance, accuracy))
      return this.evaluate(theta);
    return { theta, logZ, values, objective, gradient, residual, stationarity, accuracy };
  }

  /** In evaluations. */
  hessianPrice(): number {
    const { cost } = this.parts.engine;
    return cost.hessian / cost.evaluation;
  }

  /** In evaluations; infinite where the Hessian itself is the better buy. */
  sketchPrice(theta: Vector, goal: SketchGoal): number {
    const { engine, memory } = this.parts;
    const sketch = engine.sketch?.(theta);
    const cost = sketch
      ? sketch.cost * fewestReplicas(sketch, theta.length, goal) * memory.sketchExcess
      : Infinity;
    return cost < engine.cost.hessian / SKETCH_ADVANTAGE ? cost / engine.cost.evaluation : Infinity;
  }

  /** Puts K at θ into the memory. */
  async refreshHessian(theta: Vector, accuracy: number): Promise<void> {
    const { engine, memory, ridge, scales } = this.parts;
    if (engine.inverseHessian)
      memory.solve = await engine.inverseHessian(theta, ridge ?? scales.gauge);
    else memory.hessian = await engine.hessian(theta, accuracy);
    memory.sketch = undefined;
    memory.disposable = this.counter === 'cheapEvaluations';
  }

  /** The same from a sketch, unless that turns out too costly. */
  async sketchHessian(theta: Vector, goal: SketchGoal): Promise<boolean> {
    const { engine, scales, ridge, memory } = this.parts;
    const sketch = engine.sketch?.(theta);
    if (!sketch) return false;
    const diagonal = { added: ridge ?? scales.gauge, units: scales.variances };
    const found = await sketchHessian(sketch, diagonal, goal, engine.cost.hessian / 2);
    memory.sketchExcess =
      (found?.replicas ?? Infinity) / fewestReplicas(sketch, theta.length, goal);
    if (found)
      Object.assign(memory, {
        hessian: found.hessian,
        sketch: { ...found, theta, goal },
        disposable: false,
      });
    return found !== null;
  }

  /** Solves with the remembered Hessian, made positive where it is not; with none, with K at θ = 0. */
  precondition(vector: Vector): Vector {
    const { scales, ridge, memory } = this.parts;
    const { hessian, solve } = memory;
    if (solve) return solve(vector);
    if (!hessian) return vector.map((x, j) => x / (scales.variances[j] + (ridge?.[j] ?? 0)));
    if (this.factored?.hessian !== hessian) {
      const whole = hessian.plusDiagonal(ridge ?? scales.gauge);
      const { factor, shift } = Cholesky.shifted(whole, scales.variances, 1e-13);
      // A shift that only just restores positivity would leave a nearly flat direction.
      const safe =
        shift > 1e-13 ? Cholesky.shifted(whole, scales.variances, 3 * shift).factor : factor;
      this.factored = { hessian, factor: safe };
    }
    return this.factored.factor.solve(vector);
  }

  /** Changes of the objective smaller than this are rounding or truncation. */
  noise({ theta, logZ, objective, accuracy }: Point): number {
    const { engine, scales } = this.parts;
    if (engine.errorKind === 'sampling' || engine.resolution) return Infinity;
    const size =
      1 + Math.abs(Number.isNaN(logZ) ? objective : logZ) + dot(theta.map(Math.abs), scales.norms);
    return size * (2e-14 + this.parts.accuracy) + 2 * accuracy;
  }

  size(vector: Vector): number {
    return scaledSize(vector, this.parts.scales);
  }

  /** A pair of ln Z as one of the objective. */
  penalised({ s, y }: Pair): Pair {
    const { ridge } = this.parts;
    return { s, y: ridge ? y.map((change, j) => change + ridge[j] * s[j]) : y };
  }

  /** The objective's mean curvature along a step, relative to K at θ = 0. */
  rayleighQuotient(pair: Pair): number {
    const { s, y } = this.penalised(pair);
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

export function pairBetween(from: Point, to: Point): Pair {
  return { s: subtract(to.theta, from.theta), y: subtract(to.values, from.values) };
}

/** θ to first order in the data. */
export function firstOrder({
  observed,
  scales,
}: Pick<ProblemParts, 'observed' | 'scales'>): Vector {
  return observed.map((value, j) => value / scales.variances[j]);
}
