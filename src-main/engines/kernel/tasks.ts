import type { Combination } from '../../../src-shared/physics/system.ts';
import type { Kernel, SketchNode } from './kernel.ts';
import { blockCount, type Plan } from './plan.ts';
import { reduceColumns } from './reduced-columns.ts';
import { traceSeries, type Series } from './series.ts';
import { BOUND_ATTEMPTS, boundsNotFound, momentsOf, type Moments } from './sums.ts';

type Work =
  /** Gives [low, high]. */
  | { kind: 'bounds'; attempt: number }
  | { kind: 'trace'; series: Series; first: number; end: number }
  /** One block of random columns, in one sector. */
  | { kind: 'sample'; series: Series; stream: number; sector: number; separately: boolean }
  /** What these blocks of the state's columns add to the reduced states of some sets of sites. */
  | {
      kind: 'reduce';
      series: Series;
      first: number;
      end: number;
      subsystems: readonly (readonly number[])[];
    }
  /** One replica of a sketch. */
  | { kind: 'gram'; nodes: SketchNode[] }
  /** A whole evaluation of a small system. */
  | { kind: 'moments'; accuracy: number }
  /** Gives the derivative of the moments along each direction, end to end. */
  | { kind: 'response'; directions: Combination[]; accuracy: number };

export type KernelTask = Work & { plan: Plan; weights: Float64Array };

/** One-sided differences reach this accuracy; past it, central ones reach about 1e-10. */
export const ONE_SIDED_ACCURACY = 1e-6;
const ONE_SIDED_STEP = 4e-7;
const CENTRAL_STEP = 2e-5;

export function runKernelTask(kernel: Kernel, task: KernelTask): Float64Array {
  const { plan, weights } = task;
  switch (task.kind) {
    case 'bounds': {
      const { low, high } = kernel.bounds(plan, weights, task.attempt);
      return Float64Array.of(low, high);
    }
    case 'trace':
      return kernel.trace(plan, weights, task.series, task.first, task.end);
    case 'sample':
      return kernel.sample(plan, weights, task.series, task);
    case 'reduce':
      return reduceColumns(kernel, task);
    case 'gram':
      return kernel.gram(plan, weights, task.nodes);
    case 'moments':
      return evaluateWhole(kernel, plan, weights, task.accuracy).moments;
    case 'response':
      return differentiate(kernel, plan, weights, task.directions, task.accuracy);
  }
}

function evaluateWhole(
  kernel: Kernel,
  plan: Plan,
  weights: Float64Array,
  accuracy: number,
): { moments: Moments; series: Series } {
  for (let attempt = 0; attempt < BOUND_ATTEMPTS; attempt++) {
    const series = traceSeries(kernel.bounds(plan, weights, attempt), plan.qubits, accuracy);
    const moments = momentsOf(
      kernel.trace(plan, weights, series, 0, blockCount(plan)),
      plan,
      series,
    );
    if (moments) return { moments, series };
  }
  throw boundsNotFound();
}

/** Every point uses one polynomial, so its truncation error is smooth and cancels. */
function differentiate(
  kernel: Kernel,
  plan: Plan,
  weights: Float64Array,
  directions: readonly Combination[],
  accuracy: number,
): Float64Array {
  const central = accuracy < ONE_SIDED_ACCURACY;
  const { moments, series } = evaluateWhole(kernel, plan, weights, accuracy / 30);
  const shifted = new Float64Array(weights.length);
  const momentsAt = (direction: Combination, step: number): Moments => {
    shifted.set(weights);
    direction.strings.forEach((s, k) => (shifted[s] += step * direction.weights[k]));
    const found = momentsOf(kernel.trace(plan, shifted, series, 0, blockCount(plan)), plan, series);
    if (!found) throw boundsNotFound();
    return found;
  };
  const slopes = new Float64Array(directions.length * moments.length);
  directions.forEach((direction, d) => {
    const norm = direction.weights.reduce((sum, weight) => sum + Math.abs(weight), 0);
    const step = (central ? CENTRAL_STEP : ONE_SIDED_STEP) / norm;
    const ahead = momentsAt(direction, step);
    const behind = central ? momentsAt(direction, -step) : moments;
    const scale = (central ? 0.5 : 1) / step;
    const row = d * moments.length;
    for (let k = 0; k < moments.length; k++) slopes[row + k] = (ahead[k] - behind[k]) * scale;
  });
  return slopes;
}
