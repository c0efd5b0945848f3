import { InputError, quote } from '../../../src-shared/input-error.ts';
import { formatTerm } from '../../../src-shared/physics/pauli.ts';
import { parseLocalTerm } from '../../../src-shared/physics/sites.ts';
import { warned } from '../../../src-shared/runs/warning-text.ts';
import { Measurements } from '../../data/statistics/measurements.ts';
import { thermodynamics } from '../../analysis/thermodynamics.ts';
import { overEntries, thetaOf } from '../../model/gibbs-model.ts';
import { writtenState } from '../../model/prepared-model.ts';
import { finite, simulateValues } from '../../model/refinement.ts';
import { simulateShots } from '../../model/simulated-shots.ts';
import type { Job } from '../../numerics/workbench.ts';

export const simulate: Job<'simulate'> = async (
  { setup, conditions, shots, seed = 0, bases },
  workbench,
) => {
  workbench.progress.begin('Simulating');
  const model = await writtenState(setup, workbench, conditions);
  const theta = thetaOf(model);
  const { engine, logZ, values, errors } = await simulateValues(model, theta);
  const { entropy, fixedValues } = await thermodynamics(model, engine, theta, { logZ, values });
  const drawn = shots ? (await simulateShots(model, shots, seed, bases)).data : null;
  const measurements = drawn && new Measurements(drawn);
  const asked = model.entries.map(({ label }) => parseLocalTerm(label, model.sites));
  const missed = asked.find((term) => measurements?.measures(term) === false);
  if (missed)
    throw new InputError(
      `none of the ${shots} shots measured ${quote(formatTerm(missed))}; simulate more`,
    );
  const estimate = measurements?.estimate(asked, false);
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
    engine: { name: engine.name, detail: engine.detail },
    ...warned(workbench.warnings),
    counts,
  };
};
