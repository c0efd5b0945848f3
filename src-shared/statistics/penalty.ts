import { maxAbs, sum } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';

/** The search for the least χ² ends when lowering κ fourfold gains less than this. */
const SETTLED = 0.01;
const MOST_REDUCTIONS = 24;
const MOST_BISECTIONS = 20;

/** Data that claim no error at all are trusted a thousand times more than the worst. */
export function penaltyWeights(variances: Vector): Vector {
  const floor = 1e-6 * maxAbs(variances);
  return variances.map((variance) => Math.max(variance, floor));
}

export function chiSquared(values: Vector, targets: Vector, variances: Vector): number {
  return sum(values.map((value, j) => (value - targets[j]) ** 2 / variances[j]));
}

/**
 * The largest κ whose χ² is within 1 of the least that any state reaches. χ² rises with κ, and
 * reaches that least as κ → 0. `fitAt` returns χ², or null if it could not fit.
 */
export async function choosePenalty(
  variances: Vector,
  fitAt: (penalty: number) => Promise<number | null>,
): Promise<{ penalty: number; leastChiSquared: number } | null> {
  // Here the penalty rivals the Hessian at θ = 0, so the first fit is easy.
  const first = 1 / maxAbs(variances);
  const path: { penalty: number; chi: number }[] = [];
  for (let k = 0; k < MOST_REDUCTIONS; k++) {
    const penalty = first / 4 ** k;
    const chi = await fitAt(penalty);
    if (chi === null) break;
    path.push({ penalty, chi });
    if (k > 1 && path[k - 1].chi - chi < SETTLED) break;
  }
  if (path.length === 0) return null;
  const leastChiSquared = path[path.length - 1].chi;
  const goal = leastChiSquared + 1;
  const inside = path.findIndex(({ chi }) => chi <= goal);
  let { penalty, chi } = path[inside];
  let tooLarge = path[inside - 1]?.penalty ?? 1e4 * penalty;
  for (let k = 0; k < MOST_BISECTIONS && goal - chi > 2 * SETTLED; k++) {
    const middle = Math.sqrt(penalty * tooLarge);
    const found = await fitAt(middle);
    if (found !== null && found <= goal) [penalty, chi] = [middle, found];
    else tooLarge = middle;
  }
  return { penalty, leastChiSquared };
}
