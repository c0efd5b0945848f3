// Minimises a deviance, −2 ln L, within bounds. With Fisher's information for the curvature this is
// Fisher scoring for a likelihood, and the Gauss–Newton method for a sum of squares.
import { Cholesky } from './algebra/cholesky.ts';
import { Envelope } from './algebra/envelope.ts';
import { clamp, dot, scale, subtract, type Vector } from '../../src-shared/algebra/vector.ts';

/** Near `values`, the deviance is about `deviance + 2 score·δ + δ·information·δ`. */
export interface Expansion {
  values: Vector;
  deviance: number;
  score: Vector;
  information: Vector[];
}

export interface Landscape {
  /** Each parameter's bounds, and the size of a large change in it. The size is 0 where it is unknown. */
  parameters: readonly { min: number; max: number; size: number }[];
  /** Both give null where the model has no meaning. */
  expand(values: Vector): Promise<Expansion | null>;
  deviance(values: Vector): Promise<number | null>;
}

export interface Descent {
  /** The search ends when a further step would lower the deviance by less than this. */
  tolerance: number;
  maxSteps: number;
  /** A parameter that keeps its starting value. */
  held?: number;
  /** Called at each point that is accepted, with the fall that is still expected. Returning true ends the search. */
  onPoint?(point: Expansion, remaining: number): Promise<boolean> | boolean;
}

export interface Minimum extends Expansion {
  ending: 'converged' | 'iteration-limit' | 'abandoned';
  /** Where one more step would lead, and the fall in deviance that it is expected to give. */
  next: Vector;
  remaining: number;
}

const DAMPING = { first: 1e-3, least: 1e-12, most: 1e15 };

/** No step changes a parameter by more than this many times its value or its size. */
const MAX_RELATIVE_STEP = 2;

/** A deviance is known to about this share of itself, so a smaller fall cannot be confirmed. */
const ROUNDING = 1e-13;

export async function minimise(
  landscape: Landscape,
  start: Expansion,
  descent: Descent,
): Promise<Minimum> {
  let [here, damping] = [start, DAMPING.first];
  // Damping by the largest curvature seen so far keeps a parameter from leaping when it reaches a plateau.
  let curvatures: Vector = scale(0, start.values);
  for (let steps = 0; ; steps++) {
    curvatures = curvatures.map((largest, j) => Math.max(largest, here.information[j][j]));
    const tolerance = Math.max(descent.tolerance, ROUNDING * Math.abs(here.deviance));
    const stepWith = (amount: number): Step =>
      dampedStep(landscape, here, { damping: amount, curvatures, held: descent.held });
    let step = stepWith(damping);
    while (step.fall < tolerance && damping > DAMPING.least) step = stepWith((damping /= 100));
    const ended = (ending: Minimum['ending']): Minimum => ({
      ...here,
      ending,
      next: step.isAllowed ? step.values : here.values,
      remaining: Math.max(step.fall, 0),
    });
    if (await descent.onPoint?.(here, Math.max(step.fall, 0))) return ended('abandoned');

    for (; ; step = stepWith((damping = Math.max(5 * damping, 1e-9)))) {
      if (damping > DAMPING.most || (step.isAllowed && step.fall < tolerance))
        return ended('converged');
      if (steps >= descent.maxSteps) return ended('iteration-limit');
      const there = step.isAllowed ? await landscape.expand(step.values) : null;
      const gain = there ? (here.deviance - there.deviance) / step.fall : -1;
      if (there && gain > 0) {
        damping = Math.max(damping * (gain > 0.75 ? 0.1 : gain < 0.25 ? 4 : 1), DAMPING.least);
        here = there;
        break;
      }
      // A step that failed needs real damping, however little the last one took.
      if (step.isAllowed) damping = Math.max(damping, step.halvingDamping / 5);
    }
  }
}

interface Step {
  values: Vector;
  /** The fall in deviance that the expansion predicts. */
  fall: number;
  isAllowed: boolean;
  /** The damping that would make this step about half as long. */
  halvingDamping: number;
}

function dampedStep(
  { parameters }: Landscape,
  { values, score, information }: Expansion,
  { damping, curvatures, held }: { damping: number; curvatures: Vector; held?: number },
): Step {
  const added = scale(damping, curvatures);
  const moving = [...values.keys()].filter((j) => {
    const isPinned = score[j] > 0 ? values[j] <= parameters[j].min : values[j] >= parameters[j].max;
    return j !== held && added[j] > 0 && !isPinned;
  });
  const matrix = Envelope.full(
    moving.length,
    (a, b) => information[moving[a]][moving[b]] + (a === b ? added[moving[a]] : 0),
  );
  const diagonal = Float64Array.from(moving, (j) => information[j][j] + added[j]);
  const solution = Cholesky.shifted(matrix, diagonal, 1e-15).factor.solve(
    Float64Array.from(moving, (j) => -score[j]),
  );
  const next = values.slice();
  moving.forEach(
    (j, a) => (next[j] = clamp(values[j] + solution[a], parameters[j].min, parameters[j].max)),
  );
  const shift = subtract(next, values);
  const bend = quadraticForm(information, shift);
  const fall = -2 * dot(score, shift) - bend;
  const isShort = parameters.every(
    ({ size }, j) =>
      size === 0 || Math.abs(shift[j]) <= MAX_RELATIVE_STEP * Math.max(size, Math.abs(values[j])),
  );
  const isCut = moving.some((j, a) => next[j] !== values[j] + solution[a]);
  // A bound can cut a step so that it no longer leads down. More damping then turns it towards the gradient.
  return {
    values: next,
    fall,
    isAllowed: isShort && (fall > 0 || !isCut),
    halvingDamping:
      bend /
        dot(
          curvatures,
          shift.map((x) => x * x),
        ) || 0,
  };
}

export function quadraticForm(matrix: readonly Vector[], vector: Vector): number {
  return dot(
    vector,
    matrix.map((row) => dot(row, vector)),
  );
}
