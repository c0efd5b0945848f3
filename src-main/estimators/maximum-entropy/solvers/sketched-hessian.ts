import { Cholesky } from '../../../numerics/algebra/cholesky.ts';
import { Envelope } from '../../../numerics/algebra/envelope.ts';
import { maxAbs, scale, sum } from '../../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../../src-shared/algebra/vector.ts';
import type { Sketch } from '../../../numerics/evaluator.ts';

export interface SketchedHessian {
  hessian: Envelope;
  /** The typical relative error of an error bar that rests on it. */
  relativeError: number;
  replicas: number;
}

export interface SketchGoal {
  /** The most by which noise may inflate the diagonal of K⁻¹, which is then corrected for. */
  bias: number;
  /** The largest relative scatter of that diagonal, as a root mean square. */
  scatter: number;
  /** What one step upon such a sketch leaves of the gradient: measured on all-pairs models. */
  rate: number;
}

export const FOR_PRECONDITIONING: SketchGoal = { bias: 0.25, scatter: 0.2, rate: 0.4 };
export const FOR_ERROR_BARS: SketchGoal = { bias: 0.05, scatter: 0.02, rate: 0.2 };

/** By Wishart's law, N samples inflate K⁻¹ by m / N and scatter its diagonal by √(2 / N). */
export function fewestReplicas(sketch: Sketch, terms: number, goal: SketchGoal): number {
  const samples = Math.max(terms / goal.bias, 2 / goal.scatter ** 2);
  // Unequal weights on the nodes cost a quarter of the samples, and the state's purity some more.
  return 2 * Math.ceil(samples / (0.5 * sketch.samples) / 2);
}

/**
 * Grows a sketch until its two halves agree on (K + `added`)⁻¹. Null if that would cost more than
 * `maxCost`. `units` are the sizes of K's diagonal.
 */
export async function sketchHessian(
  sketch: Sketch,
  { added, units }: { added: Vector; units: Vector },
  goal: SketchGoal,
  maxCost: number,
): Promise<SketchedHessian | null> {
  const logInverse = (hessian: Envelope): Vector =>
    Cholesky.shifted(hessian.plusDiagonal(added), units, 1e-14)
      .factor.inverseDiagonal()
      .map(Math.log);
  let replicas = fewestReplicas(sketch, units.length, goal);
  while (replicas * sketch.cost <= maxCost) {
    const { whole, halves } = await sketch.grow(replicas);
    const [all, first, second] = [whole, ...halves].map(({ hessian }) => logInverse(hessian));
    // Each half has twice the bias of the whole, to first order.
    const excess = sum(all.map((own, j) => (first[j] + second[j]) / 2 - own)) / all.length;
    const bias = Math.max(0, excess) / (1 + 1.5 * excess);
    const differences = first.map((own, j) => (own - second[j]) / 2);
    const typical = Math.sqrt(sum(differences.map((own) => own * own)) / all.length);
    const scatter = Math.max(typical, maxAbs(differences) / 4);
    const shortfall = Math.max(bias / goal.bias, (scatter / goal.scatter) ** 2);
    if (shortfall <= 1) {
      // An error bar goes as the root of K⁻², whose bias is three times that of K⁻¹.
      const { shape, data } = whole.hessian;
      const hessian = new Envelope(shape, scale(Math.exp(1.5 * bias), data));
      return { hessian, relativeError: Math.hypot(scatter, bias / 4), replicas };
    }
    replicas = 2 * Math.ceil((replicas * Math.min(1.2 * shortfall, 4)) / 2);
  }
  return null;
}
