import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { warned } from '../../../src-shared/runs/warning-text.ts';
import { Measurements } from '../../../src-shared/statistics/measurements.ts';
import { seededDraw } from '../../../src-shared/statistics/shots.ts';
import type { Job } from '../job.ts';
import { overEntries, thetaOf } from '../model.ts';
import { prepare } from '../prepare.ts';
import { finite, simulateValues } from '../refinement.ts';
import { simulateShots } from '../simulated-shots.ts';
import { thermodynamics } from '../thermodynamics.ts';

export const simulate: Job<'simulate'> = async ({ setup, shots, seed = 0 }, workbench) => {
  workbench.progress.begin('Simulating');
  const model = await prepare(setup, workbench);
  const theta = thetaOf(model);
  const { engine, logZ, values, errors } = await simulateValues(model, theta);
  const { entropy, fixedValues } = await thermodynamics(model, engine, theta, { logZ, values });
  const drawn = shots ? (await simulateShots(model, shots, seededDraw(seed))).data : null;
  const estimate =
    drawn &&
    new Measurements(drawn).estimate(
      model.entries.map(({ label }) => parseLocalTerm(label, model.sites)),
      false,
    );
  // A truncation's bound is no standard error, and must not be read back as one.
  const field = engine.errorKind === 'sampling' ? 'error' : 'engineError';
  const computed = overEntries(
    model,
    (j) => ({ value: values[j], ...(errors && { [field]: finite(errors[j]) }) }),
    (k) => ({ value: fixedValues[k] }),
  );
  const terms = model.entries.map(({ label, mu = 0 }, e) => ({
    term: label,
    mu,
    ...(estimate?.covariance
      ? { value: estimate.values[e], error: Math.sqrt(estimate.covariance.variances[e]) }
      : computed[e]),
  }));
  const counts = drawn?.kind === 'counts' ? drawn : null;
  return {
    logZ,
    entropy,
    terms,
    engine: { name: model.engineName, detail: engine.detail },
    ...warned(workbench.warnings),
    counts,
  };
};
