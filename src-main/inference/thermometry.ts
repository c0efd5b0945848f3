import type { Data } from '../../src-shared/contract/data.ts';
import type { FitResult, TermResult } from '../../src-shared/contract/result.ts';
import { InputError, listed } from '../../src-shared/input-error.ts';
import { parseLocalTerm } from '../../src-shared/physics/sites.ts';
import { totalError } from '../../src-shared/runs/coefficient-text.ts';
import { thermometerSetup } from '../../src-shared/runs/fitted-setup.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { fitModel, presenting } from './fit-model.ts';
import { thetaOf } from './model.ts';
import type { GibbsModel } from './model.ts';
import type { Sample } from './observations.ts';
import { prepare } from './prepare.ts';
import { expectAccurately } from './refinement.ts';

/** Finds the β at which the model's own Hamiltonian has the measured energy. Every string then tests that state. */
export async function measureTemperature(
  given: GibbsModel,
  sample: Sample | null,
  data: Data,
): Promise<FitResult> {
  const {
    entries,
    sites,
    setup: { beta: nominal },
  } = given;
  const terms = entries.map(({ label }) => parseLocalTerm(label, sites));
  const measurements = sample?.measurements;
  const isMeasured = (e: number): boolean => !!measurements?.measures(terms[e]);
  const unmeasured = entries.filter(({ mu }, e) => measurements && mu !== 0 && !isMeasured(e));
  if (unmeasured.length > 0)
    throw new InputError(
      `thermometry needs the whole energy, and the data do not measure ${listed(unmeasured.map(({ label }) => label))}`,
    );

  const blank = {
    error: null,
    engineError: null,
    target: null,
    targetError: null,
    rawTarget: null,
    fitted: null,
    trueMu: null,
    unbounded: false,
  };
  const table = (factor: number, fixed: boolean): TermResult[] =>
    entries.map(({ label, name = null, mu = 0 }) => ({
      term: label,
      name,
      mu: factor * mu,
      ...blank,
      fixed,
    }));
  const setup = thermometerSetup(given.setup);
  const model = await prepare(
    setup,
    presenting(given.workbench, setup, data, ([{ mu }]) => table(mu, false)),
  );
  const result = await fitModel(model, sample, data.kind === 'simulated');

  const [{ mu, error, engineError, unbounded, fitted, targetError }] = result.terms;
  const inBeta = (size: number | null): number | null => (size === null ? null : nominal * size);

  const rows = table(1, true);
  if (isSuccess(result.status)) {
    const known = [...terms.keys()].filter(isMeasured);
    const estimate = measurements?.estimate(
      known.map((e) => terms[e]),
      false,
    );
    known.forEach((e, k) => {
      rows[e].target = estimate?.values[k] ?? null;
      rows[e].targetError = estimate?.covariance
        ? Math.sqrt(estimate.covariance.variances[k])
        : null;
    });
    const { values } = await expectAccurately(model, 'prediction', thetaOf(model, [mu]), terms);
    rows.forEach((row, e) => (row.fitted = values[e]));
  }
  return {
    ...result,
    terms: rows,
    ...{ energy: fitted ?? 0, energyError: targetError, correlation: null },
    thermometry: {
      beta: nominal * mu,
      betaError: inBeta(totalError({ error, engineError })),
      engineError: inBeta(engineError),
      unbounded,
    },
  };
}
