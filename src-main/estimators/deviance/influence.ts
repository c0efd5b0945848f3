// How each measured number moves the parameters, to first order.

import {
  addScaled,
  dot,
  scale,
  unitVector,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import { Misfit } from './misfit.ts';
import { type BlockPrediction, type Target, whitenedResiduals } from './target.ts';

/** One target at a minimum, in units in which its noise has unit variance. */
export interface Influence {
  target: Target;
  residuals: Vector;
  slopes: Vector[];
  /** For each parameter, its shift when each number grows by one. */
  shifts: Vector[];
  /** Turns differences between the target's own numbers into those units. */
  whiten(differences: Vector): Vector;
}

export function influencesOf(
  misfit: Misfit,
  predictions: readonly BlockPrediction[],
  covariance: readonly Vector[],
): Influence[] {
  const parts = misfit.targets.map((target, t) => whitenedResiduals(target, predictions[t]));
  const { weights } = misfit.weigh(parts);
  return misfit.targets.map((target, t) => {
    const { noise, observed } = target;
    const weighted = (vector: Vector): Vector => scale(Math.sqrt(weights[t]), vector);
    const slopes = parts[t].slopes.map(weighted);
    return {
      target,
      residuals: weighted(parts[t].residuals),
      slopes,
      shifts: covariance.map((row) =>
        slopes.reduce((total, slope, i) => addScaled(total, row[i], slope), scale(0, observed)),
      ),
      whiten: (differences) =>
        weighted(noise.kind === 'given' ? noise.whiten(differences) : differences),
    };
  });
}

/** A bound on each parameter's shift, if the engine's error in every number pushed it the same way. */
export function engineErrorsOf(
  influences: readonly Influence[],
  errors: readonly Vector[],
): Vector {
  const bounds = new Float64Array(influences[0].shifts.length);
  influences.forEach(({ shifts, whiten }, t) =>
    errors[t].forEach((error, k) => {
      if (error === 0) return;
      const change = whiten(unitVector(errors[t].length, k));
      shifts.forEach((shift, j) => (bounds[j] += Math.abs(dot(shift, change)) * error));
    }),
  );
  return bounds;
}

/** For each weighing, the shift of the parameters if its mass were one error larger. All curves of one weighing move together. */
export function massShiftsOf(influences: readonly Influence[]): Vector[] {
  const bySample = new Map<string, Vector>();
  for (const { target, shifts, whiten } of influences) {
    const massError = target.block.curve?.massError;
    if (!massError) continue;
    const change = whiten(Float64Array.from(massError.shifts));
    const own = Float64Array.from(shifts, (shift) => dot(shift, change));
    bySample.set(
      massError.sample,
      addScaled(own, 1, bySample.get(massError.sample) ?? scale(0, own)),
    );
  }
  return [...bySample.values()];
}
