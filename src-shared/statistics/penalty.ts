import { addScaled, maxAbs, subtract, sum } from '../algebra/vector.ts';
import type { Vector } from '../algebra/vector.ts';

/** The search for the least χ² ends when lowering κ fourfold gains about this little. */
const SETTLED = 0.05;
const MAX_REDUCTIONS = 24;
const MAX_REFINEMENTS = 12;
const MAX_SLACK = 100;

/** An error of 0 is no certainty: such a value counts as much as the best of the others. */
export function penaltyWeights(variances: Vector): Vector {
  const floor = variances.reduce(
    (least, own) => (own > 0 ? Math.min(least, own) : least),
    Infinity,
  );
  return variances.map((variance) => Math.max(variance, floor));
}

export function chiSquared(values: Vector, targets: Vector, variances: Vector): number {
  return sum(values.map((value, j) => (value - targets[j]) ** 2 / variances[j]));
}

/**
 * The largest κ whose χ² is within 1 of the least that any state reaches. χ² rises with κ, and
 * reaches that least as κ → 0. `fitAt` returns χ², or null if it could not fit; far from the end
 * it may be `slack` times less precise. The search is `settled` unless a fit failed.
 */
export async function choosePenalty(
  variances: Vector,
  fitAt: (penalty: number, slack: number) => Promise<number | null>,
): Promise<{
  penalty: number;
  chiSquared: number;
  leastChiSquared: number;
  settled: boolean;
} | null> {
  // Here the penalty rivals the Hessian at θ = 0, so the first fit is easy.
  const first = 1 / maxAbs(variances);
  const path: { penalty: number; chi: number }[] = [];
  let settled = true;
  for (let k = 0; k < MAX_REDUCTIONS; k++) {
    const penalty = first / 4 ** k;
    const drop = k > 1 ? path[k - 2].chi - path[k - 1].chi : Infinity;
    const chi = await fitAt(penalty, Math.min(Math.max(drop / 16, 1), MAX_SLACK));
    if (chi === null) {
      settled = false;
      break;
    }
    path.push({ penalty, chi });
    if (chi < SETTLED || (k > 1 && path[k - 1].chi - chi < 2 * SETTLED)) break;
  }
  if (path.length === 0) return null;
  const leastChiSquared = path[path.length - 1].chi;
  const goal = leastChiSquared + 1;
  const inside = path.findIndex(({ chi }) => chi <= goal);
  let low = path[inside];
  let high = path[inside - 1] ?? { penalty: 1e4 * low.penalty, chi: Infinity };
  for (let k = 0; k < MAX_REFINEMENTS && goal - low.chi > SETTLED; k++) {
    // The excess over the least χ² is close to a power of κ.
    const excess = (chi: number): number => Math.log(Math.max(chi - leastChiSquared, SETTLED));
    const share =
      (excess(goal - SETTLED / 2) - excess(low.chi)) / (excess(high.chi) - excess(low.chi)) || 0.5;
    const penalty =
      low.penalty * (high.penalty / low.penalty) ** Math.min(Math.max(share, 0.03), 0.97);
    const chi = (await fitAt(penalty, 1)) ?? Infinity;
    if (chi <= goal) low = { penalty, chi };
    else high = { penalty, chi };
  }
  return { penalty: low.penalty, chiSquared: low.chi, leastChiSquared, settled };
}

/** The fits found so far, from which the next is guessed. */
export class PenaltyPath {
  private readonly points: { penalty: number; theta: Vector }[] = [];

  add(penalty: number, theta: Vector): void {
    this.points.push({ penalty, theta });
  }

  /** Along the line through the two nearest fits, on which θ is taken as linear in κ^(−1/2). */
  guess(penalty: number): Vector | undefined {
    const gap = (other: number): number => Math.abs(Math.log(other / penalty));
    const [near, far] = this.points.toSorted((a, b) => gap(a.penalty) - gap(b.penalty));
    if (!far || far.penalty === near.penalty) return near?.theta;
    const share =
      (penalty ** -0.5 - near.penalty ** -0.5) / (far.penalty ** -0.5 - near.penalty ** -0.5);
    return addScaled(near.theta, share, subtract(far.theta, near.theta));
  }
}
