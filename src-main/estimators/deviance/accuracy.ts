// How accurate an approximate prediction must be.
import { maxAbs, scale, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { Setup } from '../../../src-shared/contract/experiment.ts';
import { Misfit } from './misfit.ts';
import { whitenedResiduals } from './target.ts';

/** A prediction may be off by this share of each number's error, and need never be finer than that share of the largest number. */
const ALLOWED = { error: 0.05, size: 1e-5 };

/** Before the first step nothing is known of the residuals, and this share of the largest number will do. */
const ALLOWED_AT_START = 1e-2;

export interface Accuracy {
  /** The error that is left in each number of each target. */
  errors: Vector[];
  hasChanged: boolean;
}

export async function refineAtStart(misfit: Misfit, values: Vector): Promise<void> {
  if (!misfit.predictors.some(({ refine }) => refine) || (await misfit.deviance(values)) === null)
    return;
  await refineAll(
    misfit,
    values,
    misfit.targets.map(({ observed }) => observed.map(() => ALLOWED_AT_START * maxAbs(observed))),
  );
}

/** Null where every prediction is exact. The user's `accuracy` is taken as a share of each block's largest number. */
export async function refineAtMinimum(
  misfit: Misfit,
  values: Vector,
  { engine: { accuracy } }: Setup,
): Promise<Accuracy | null> {
  if (!misfit.predictors.some(({ refine }) => refine)) return null;
  const predictions = await misfit.predict(values, false);
  const allowed = misfit.targets.map((target, t) => {
    const { observed, noise } = target;
    const scatter = Math.sqrt(whitenedResiduals(target, predictions[t]).squares / observed.length);
    const errorAt = (k: number): number =>
      noise.kind === 'given' ? noise.errors[k] * Math.max(scatter, 1) : scatter;
    const size = maxAbs(observed);
    return observed.map((_, k) =>
      accuracy ? accuracy * size : Math.max(ALLOWED.error * errorAt(k), ALLOWED.size * size),
    );
  });
  return refineAll(misfit, values, allowed);
}

async function refineAll(
  { predictors }: Misfit,
  values: Vector,
  allowed: readonly Vector[],
): Promise<Accuracy | null> {
  const found: Accuracy = { errors: [], hasChanged: false };
  let isApproximate = false;
  for (const predictor of predictors) {
    const first = found.errors.length;
    const own = await predictor.refine?.(
      values,
      allowed.slice(first, first + predictor.targets.length),
    );
    found.errors.push(
      ...(own?.errors ?? predictor.targets.map(({ observed }) => scale(0, observed))),
    );
    found.hasChanged ||= !!own?.hasChanged;
    isApproximate ||= !!own;
  }
  return isApproximate ? found : null;
}
