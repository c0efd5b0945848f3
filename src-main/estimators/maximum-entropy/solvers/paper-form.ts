import {
  addScaled,
  dot,
  subtract,
  sum,
  type Vector,
} from '../../../../src-shared/algebra/vector.ts';
import type { Scales } from '../../../model/scales.ts';
import type { Point, Problem } from './problem.ts';
import type { Steps } from './solver.ts';

/** One step's change of λ, and of the update r that the method takes as its residual. */
export interface Secant {
  dx: Vector;
  dr: Vector;
}

export interface PaperMethod {
  /** r, from the probabilities f* wanted and f found. */
  update(wanted: Vector, found: Vector): Vector;
  /** The change of λ. `secants` holds the last `history` of them, oldest first. */
  step(r: Vector, secants: readonly Secant[]): Vector;
  history: number;
}

export const logRatio = (wanted: Vector, found: Vector): Vector =>
  wanted.map((f, j) => Math.log(f / found[j]));

/** The Barzilai–Borwein size −Δr·Δx / Δr·Δr of the latest step. */
export function barzilaiBorwein(secants: readonly Secant[]): number | undefined {
  const last = secants.at(-1);
  return last && -dot(last.dr, last.dx) / dot(last.dr, last.dr);
}

/** f_j = ⟨F_j⟩, then ⟨F_0⟩ = 1 − Σ f_j if `complete`. */
export function probabilities(
  effects: Scales['effects'],
  values: Vector,
  complete: boolean,
): Vector {
  const f = values.map((value, j) => effects.offsets[j] + value / effects.divisors[j]);
  return complete ? Float64Array.from([...f, 1 - sum(f)]) : f;
}

/** Operators that already sum to I have no F_0 to add. */
export function canComplete(effects: Scales['effects'], values: Vector): boolean {
  return 1 - sum(probabilities(effects, values, false)) > 1e-12;
}

/** Iterates one of the paper's methods in its variables λ, with no safeguard. */
export async function* paperSteps(
  problem: Problem,
  start: Point,
  wantsCompletion: boolean,
  method: PaperMethod,
): Steps {
  const { observed, scales } = problem.parts;
  const { effects } = scales;
  const m = observed.length;
  const complete = wantsCompletion && canComplete(effects, start.values);
  const wanted = probabilities(effects, observed, complete);
  let x: Vector = wanted.map((_, j) => (j < m ? start.theta[j] * effects.divisors[j] : 0));
  let r = method.update(wanted, probabilities(effects, start.values, complete));
  const secants: Secant[] = [];
  for (;;) {
    const next = addScaled(x, 1, method.step(r, secants));
    const shift = complete ? next[m] : 0;
    const point = await problem.evaluate(effects.divisors.map((d, j) => (next[j] - shift) / d));
    yield point;
    const update = method.update(wanted, probabilities(effects, point.values, complete));
    if (method.history > 0) secants.push({ dx: subtract(next, x), dr: subtract(update, r) });
    if (secants.length > method.history) secants.shift();
    [x, r] = [next, update];
  }
}
