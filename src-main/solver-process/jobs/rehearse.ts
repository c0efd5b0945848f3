import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import { InputError, listed } from '../../../src-shared/input-error.ts';
import { errorBars } from '../../../src-shared/statistics/error-bars.ts';
import { expectedCount } from '../../../src-shared/statistics/shots.ts';
import { curvatureAt, unboundedTerms } from '../fit/curvature.ts';
import { measuredTargets } from '../fit/targets.ts';
import { forward } from '../model/forward.ts';
import { prepare } from '../model/prepare.ts';
import { simulateShots } from '../model/simulated-shots.ts';
import { trueTheta } from '../model/subject.ts';
import type { Job } from './job.ts';

/** So many that the expected counts give the covariance a shot, free of small-sample effects. */
const REFERENCE_SHOTS = 1e12;

/** Errors fall as 1/√shots, so the error bars of the expected counts give the shots for any goal. */
export const rehearse: Job<'rehearse'> = async ({ setup, wantedError }, workbench) => {
  const subject = prepare(setup, workbench);
  const theta = trueTheta(subject);
  const { bases, data } = await simulateShots(subject, REFERENCE_SHOTS, expectedCount);
  const { covariance } = measuredTargets(subject, data);
  const { engine } = await forward(subject, theta);
  const curvature = await curvatureAt(subject, engine, theta, null);
  if (!covariance || !curvature) throw new InputError('this model is too large for error bars');
  const unbounded = await unboundedTerms(curvature, subject, engine);
  const tangled = new Set(subject.dependences.flatMap(({ terms }) => terms));
  const hopeless = subject.learned.filter((_, j) => unbounded[j] || tangled.has(j));
  if (hopeless.length > 0) {
    const why = tangled.size > 0 ? 'they repeat each other' : 'the state is too cold';
    throw new InputError(
      `no number of shots can measure ${listed(hopeless.map(({ label }) => label))}: ${why}`,
    );
  }
  const errors = errorBars(curvature, covariance).errors.map((error) => error / setup.beta);
  const needed = REFERENCE_SHOTS * (maxAbs(errors) / wantedError) ** 2;
  const shots = bases.length * Math.ceil(needed / bases.length);
  const factor = Math.sqrt(REFERENCE_SHOTS / shots);
  return {
    bases,
    shots,
    terms: subject.learned.map(({ label }, j) => ({ term: label, error: factor * errors[j] })),
  };
};
