import { addScaled, clamp, maxAbs, subtract, sum } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';

const MAX_REDUCTIONS = 24;
const MAX_REFINEMENTS = 12;
/** Of one drop of χ² to the one before, as κ falls fourfold. Towards a curved edge it tends to 1/2. */
const MIN_DROP_RATIO = 0.2;
const MAX_DROP_RATIO = 0.7;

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

export interface PenaltyChoice {
  penalty: number;
  chiSquared: number;
  leastChiSquared: number;
  /** False if a fit failed before the least χ² was known. */
  settled: boolean;
}

/**
 * The largest κ whose χ² is within 1 of the least that any state reaches, less at most `precision`.
 * χ² rises with κ, and reaches that least as κ → 0. `fitAt` gives χ² to within `allowed`, or null.
 */
export async function choosePenalty(
  variances: Vector,
  precision: number,
  fitAt: (penalty: number, allowed: number) => Promise<{ chi: number; entropy: number } | null>,
): Promise<PenaltyChoice | null> {
  // Here the penalty rivals the Hessian at θ = 0, so the first fit is easy.
  const first = 1 / maxAbs(variances);
  const path: { penalty: number; chi: number }[] = [];
  let remainder = Infinity;
  let [penalty, allowed] = [first, Infinity];
  while (path.length < MAX_REDUCTIONS) {
    const fitted = await fitAt(penalty, allowed);
    if (!fitted) break;
    const { chi, entropy } = fitted;
    // The drops shrink about geometrically, and what is left of them is their sum.
    const [before = Infinity, last = Infinity] = [path.at(-2)?.chi, path.at(-1)?.chi];
    const drop = Math.max(last - chi, 0);
    const ratio = clamp(drop / (before - last) || 0, MIN_DROP_RATIO, MAX_DROP_RATIO);
    // The fit minimises χ² / 2κ − S, so no state's χ² is lower by more than 2κS.
    const left = Math.min(
      chi,
      2 * penalty * Math.max(entropy, 0),
      path.length > 1 ? (drop * ratio) / (1 - ratio) : Infinity,
    );
    // A rough fit will do only while the end is far off.
    if (allowed > precision && left < 2) {
      allowed = precision;
      continue;
    }
    path.push({ penalty, chi });
    if ((remainder = left) <= 2 * precision) break;
    [penalty, allowed] = [penalty / 4, Math.max(precision, Math.min(left, drop) / 40)];
  }
  if (path.length === 0) return null;
  const settled = remainder <= 2 * precision;
  const leastChiSquared = path[path.length - 1].chi - (settled ? remainder : 0);
  const goal = leastChiSquared + 1;
  const inside = path.findIndex(({ chi }) => chi <= goal);
  let low = path[inside];
  let high = path[inside - 1] ?? { penalty: 1e4 * low.penalty, chi: Infinity };
  for (let k = 0; k < MAX_REFINEMENTS && goal - low.chi > precision; k++) {
    // The excess over the least χ² is close to a power of κ.
    const excess = (chi: number): number => Math.log(Math.max(chi - leastChiSquared, precision));
    const share =
      (excess(goal - precision / 2) - excess(low.chi)) / (excess(high.chi) - excess(low.chi)) ||
      0.5;
    const penalty = low.penalty * (high.penalty / low.penalty) ** clamp(share, 0.03, 0.97);
    const chi = (await fitAt(penalty, precision))?.chi ?? Infinity;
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

  /** Along the line through the two nearest fits, on which θ is taken as linear in κ^(−power). */
  guess(penalty: number): Vector | undefined {
    const gap = (other: number): number => Math.abs(Math.log(other / penalty));
    const [near, far] = this.points.toSorted((a, b) => gap(a.penalty) - gap(b.penalty));
    if (!far || far.penalty === near.penalty) return near?.theta;
    const power = this.power();
    const share =
      (penalty ** -power - near.penalty ** -power) /
      (far.penalty ** -power - near.penalty ** -power);
    return addScaled(near.theta, share, subtract(far.theta, near.theta));
  }

  /** θ grows as ln κ at first, and as 1/κ once the residuals −Rθ have settled. */
  private power(): number {
    const [a, b, c] = this.points.toSorted((x, y) => x.penalty - y.penalty);
    if (!c) return 0.25;
    const speed = (p: typeof a, q: typeof a): number =>
      Math.sqrt(sum(subtract(p.theta, q.theta).map((x) => x * x))) /
      Math.log(q.penalty / p.penalty);
    const power = (2 * Math.log(speed(a, b) / speed(b, c))) / Math.log(c.penalty / a.penalty);
    return clamp(power || 0, 0.01, 1);
  }
}
