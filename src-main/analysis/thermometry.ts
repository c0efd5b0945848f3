import type { Data } from '../../src-shared/contract/data.ts';
import type { FitResult, TermResult } from '../../src-shared/contract/result.ts';
import { InputError, listed } from '../../src-shared/input-error.ts';
import { parseLocalTerm } from '../../src-shared/physics/sites.ts';
import { totalError } from '../../src-shared/runs/coefficient-text.ts';
import { thermometerSetup } from '../../src-shared/runs/fitted-setup.ts';
import { bareTerm } from '../../src-shared/runs/snapshot.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { warned } from '../../src-shared/runs/warning-text.ts';
import type { Block } from '../model/blocks.ts';
import type { ChooseEstimator } from '../model/fit.ts';
import { thetaOf, type GibbsModel } from '../model/gibbs-model.ts';
import { prepare } from '../model/prepare.ts';
import { listOfTerms, presenting, type PreparedModel } from '../model/prepared-model.ts';
import { expectAccurately } from '../model/refinement.ts';
import { resultOf } from './result.ts';

/**
 * β has only a bound if a state that is colder by `reach` errors of β has an energy within `errors` errors
 * of the measured one. That check is skipped when the relative error of β is below `surest`.
 */
const SATURATION = { reach: 12, errors: 3, surest: 0.02 };
/** A bound at 95% lies so many errors of the energy away. */
const BOUND = { errors: 1.645, halvings: 12 };

/** Finds the β at which the model's own Hamiltonian has the measured energy. Every string then tests that state. */
export async function measureTemperature(
  given: PreparedModel,
  blocks: readonly Block[],
  data: Data,
  choose: ChooseEstimator,
): Promise<FitResult> {
  const [{ sample }] = blocks;
  const { entries, sites } = (await given.asTerms(blocks[0])) as GibbsModel;
  const nominal = given.setup.beta;
  const terms = entries.map(({ label }) => parseLocalTerm(label, sites));
  const measurements = sample?.measurements;
  const isMeasured = (e: number): boolean => !!measurements?.measures(terms[e]);
  const unmeasured = entries.filter(({ mu }, e) => measurements && mu !== 0 && !isMeasured(e));
  if (unmeasured.length > 0)
    throw new InputError(
      `thermometry needs the whole energy, and the data do not measure ${listed(unmeasured.map(({ label }) => label))}. To fit the temperature by likelihood, make it a parameter of a model file`,
    );

  const table = (factor: number, fixed: boolean): TermResult[] =>
    entries.map(({ label, name, mu = 0 }) => bareTerm({ term: label, name, fixed }, factor * mu));
  const shown = presenting(given.workbench, (snapshot) => ({
    ...snapshot,
    terms: table(snapshot.mu[0], false),
  }));
  const model = await prepare(thermometerSetup(given.setup), shown);
  const thermometer = listOfTerms(model);
  const { estimator, reason } = await choose(thermometer, blocks);
  const result = await resultOf(
    thermometer,
    blocks,
    await estimator.fit(thermometer, blocks),
    data.kind === 'simulated',
  );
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
  const bound = isSuccess(result.status) ? await boundOnScale(model, result.terms[0]) : undefined;
  // The test takes β's error as given, and so goes with it.
  const codes = (result.warningCodes ?? []).filter(({ code }) => code !== 'not-thermal');
  const untested = bound !== undefined && {
    goodness: null,
    outside: [],
    ...warned([...codes, { code: 'too-cold' }]),
  };
  return {
    ...result,
    ...untested,
    estimatorReason: reason,
    terms: rows,
    ...{ energy: fitted ?? 0, energyError: targetError, correlation: null },
    thermometry: {
      beta: nominal * mu,
      betaError: untested ? null : inBeta(totalError({ error, engineError })),
      ...(untested && { bound: nominal * (bound ?? 0) }),
      engineError: inBeta(engineError),
      unbounded,
    },
  };
}

/** Near the ground state the energy levels off, and its slope gives β no error. Undefined where it does. */
async function boundOnScale(
  model: GibbsModel,
  { mu, error, target, targetError, unbounded }: TermResult,
): Promise<number | undefined> {
  const { system } = model;
  if (
    !system ||
    target === null ||
    !targetError ||
    (!unbounded && (error ?? 0) < SATURATION.surest * Math.abs(mu))
  )
    return undefined;
  /** How far the state at this multiple of H is warmer than the data, in their errors. */
  const excess = async (scale: number): Promise<number> => {
    const { values } = await expectAccurately(
      model,
      'prediction',
      thetaOf(model, [scale]),
      system.terms,
    );
    return (Math.sign(mu) * (values[0] - target)) / targetError;
  };
  const fitted = await excess(mu);
  if (
    !unbounded &&
    fitted - (await excess(mu + Math.sign(mu) * SATURATION.reach * (error ?? 0))) >
      SATURATION.errors
  )
    return undefined;
  let [warm, cold] = [0, mu];
  for (let step = 0; step < BOUND.halvings; step++) {
    const middle = (warm + cold) / 2;
    if ((await excess(middle)) > Math.max(fitted, 0) + BOUND.errors) warm = middle;
    else cold = middle;
  }
  return warm;
}
