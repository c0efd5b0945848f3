import type { Vector } from '../../src-shared/algebra/vector.ts';
import type { FitResult, TermResult } from '../../src-shared/contract/result.ts';
import type { Warning } from '../../src-shared/contract/warning.ts';
import { isSuccess } from '../../src-shared/runs/status.ts';
import { stopMessage } from '../../src-shared/runs/stop-message.ts';
import { warned } from '../../src-shared/runs/warning-text.ts';
import { ParameterCovariance } from '../../src-shared/statistics/parameter-covariance.ts';
import { chiSquared, penaltyWeights } from '../../src-shared/statistics/penalty.ts';
import type { Diagnosis, Fitting } from './maximum-entropy/fitting.ts';
import { checkHeldOut } from '../analysis/held-out.ts';
import { overEntries } from '../model/gibbs-model.ts';
import { valueCovariance } from '../model/observations.ts';
import type { FittedState } from '../analysis/pulls.ts';
import { finite } from '../model/refinement.ts';
import { isSystematic } from './maximum-entropy/regularize.ts';
import { skewedTerms } from './maximum-entropy/skew.ts';
import { thermodynamicErrors, thermodynamics } from '../analysis/thermodynamics.ts';

const NO_FIGURES = {
  error: null,
  engineError: null,
  target: null,
  targetError: null,
  rawTarget: null,
  trueMu: null,
};

/** The solution, with the covariance of θ where the data have errors and the fit has succeeded. */
export function fittedState(
  { model, observations }: Fitting,
  { status, solution, curvature = null, own }: Diagnosis,
): FittedState {
  const {
    point: { theta },
    engine,
    ridge,
    engineError = null,
  } = solution;
  const data = curvature && valueCovariance(observations, curvature.matrix, ridge);
  const parameters =
    (data ?? own?.modes) && isSuccess(status)
      ? new ParameterCovariance({
          theta,
          hessian: curvature,
          data,
          modes: own?.modes,
          ridge,
          engine: engineError,
        })
      : null;
  return { model, engine, theta, observations, parameters };
}

/** Everything that is reported of a fit. `simulated` says that the model's own μ made the data. */
export async function fitResult(
  fitting: Fitting,
  diagnosis: Diagnosis,
  simulated: boolean,
): Promise<FitResult> {
  const { model, observations, driver, settings } = fitting;
  const { status, solution, penalty, unbounded = [], own } = diagnosis;
  const { point, engine, engineError = null } = solution;
  const { covariance: data } = observations;
  const { beta } = model.setup;
  const { progress } = model.workbench;
  const fit = fittedState(fitting, diagnosis);
  const { theta, parameters } = fit;

  const { entropy, energy, fixedValues } = await thermodynamics(
    model,
    engine,
    theta,
    own?.matched ? { ...point, values: observations.values } : point,
  );
  if (parameters) progress.begin('Computing the error bars');
  const bars = parameters?.coefficients((fraction) => progress.advance(fraction));
  const tangled = new Set(model.dependences.flatMap(({ terms }) => terms));
  const stated = (errors: Vector | undefined, j: number, unit = 1): number | null =>
    errors && !unbounded[j] && !tangled.has(j) ? finite(errors[j] / unit) : null;
  const skewed = own
    ? []
    : skewedTerms(
        model,
        theta,
        Array.from(theta, (_, j) => stated(bars?.errors, j)),
      );
  if (skewed.length > 0) model.workbench.warn({ code: 'skewed-errors', terms: skewed });
  const terms = overEntries<TermResult>(
    model,
    (j, { label, name = null, mu }) => ({
      term: label,
      name,
      mu: -theta[j] / beta || 0,
      error: stated(bars?.errors, j, beta),
      engineError: stated(engineError?.errors, j, beta),
      target: observations.values[j],
      targetError: data && Math.sqrt(data.variances[j]),
      rawTarget: observations.raw?.[j] ?? null,
      fitted: point.values[j],
      trueMu: simulated ? (mu ?? null) : null,
      fixed: false,
      unbounded: unbounded[j] ?? false,
    }),
    (k, { label, name = null, mu = 0 }) => ({
      term: label,
      name,
      mu,
      ...NO_FIGURES,
      fitted: fixedValues[k],
      fixed: true,
      unbounded: false,
    }),
  );
  if (isSuccess(status) && observations.measurements) await fitting.publish(solution, terms);
  const misfit =
    data && chiSquared(point.values, observations.values, penaltyWeights(data.variances));
  const findings = {
    ...{
      status,
      solver: settings.name,
      iterations: driver.iteration,
      ...driver.counts,
      seconds: driver.seconds,
    },
    estimator: own?.estimator ?? 'maximum-entropy',
    ...{ residual: point.residual, entropy, energy, logZ: point.logZ, terms },
    engine: { name: engine.name, detail: engine.detail },
    regularization:
      penalty === undefined ? null : { penalty, chiSquared: misfit, values: theta.length },
    witness: diagnosis.violation ?? null,
    correlation: bars?.correlation ?? null,
    inseparable: model.dependences.map((group) => group.terms.map((j) => model.learned[j].label)),
    ...(isSuccess(status)
      ? await thermodynamicErrors(fit, point.values)
      : { entropyError: null, energyError: null }),
    ...(isSuccess(status)
      ? (own?.check ?? (await checkHeldOut(fit)))
      : { outside: [], goodness: null }),
  };
  const circumstances = {
    lossTolerance: settings.lossTolerance,
    hasErrors: !!data,
    penaltyGiven: !!settings.penalty,
    sampled: !!engine.resampled,
    thermometry: !!model.setup.thermometry,
    trusted: solution.trusted,
  };
  return {
    ...findings,
    message: stopMessage(findings, circumstances),
    ...warned([...cautions(fitting, diagnosis, findings, parameters), ...model.workbench.warnings]),
  };
}

/** What a reader of the coefficients must know. */
function* cautions(
  { model: { learned, setup }, observations }: Fitting,
  diagnosis: Diagnosis,
  { inseparable, outside }: Pick<FitResult, 'inseparable' | 'outside'>,
  parameters: ParameterCovariance | null,
): Generator<Warning> {
  const {
    violation,
    penalty,
    leastChiSquared = 0,
    unbounded = [],
    slack = 0,
    curvature,
  } = diagnosis;
  const labels = (chosen: (j: number) => boolean): string[] =>
    learned.filter((_, j) => chosen(j)).map(({ label }) => label);
  // The whole of it is in the result, and a few terms are enough to word it.
  if (violation)
    yield { code: 'positivity-violation', ...violation, terms: violation.terms.slice(0, 5) };
  if (penalty !== undefined) {
    yield { code: 'penalty-bias', terms: labels((j) => (parameters?.penaltyShares[j] ?? 0) > 0.5) };
    if (isSystematic(diagnosis, learned.length))
      yield { code: 'systematic-error', leastChiSquared, values: learned.length };
  }
  if (unbounded.includes(true)) yield { code: 'unbounded', terms: labels((j) => unbounded[j]) };
  for (const terms of inseparable.slice(0, 10)) yield { code: 'inseparable', terms };
  if (slack / setup.beta > 1e-5 && !observations.covariance)
    yield { code: 'loose-tolerance', shift: slack / setup.beta };
  const pulls = outside.flatMap(({ term, score, flagged }) =>
    flagged ? [{ term, pull: score ?? 0 }] : [],
  );
  if (pulls.length > 0) yield { code: setup.thermometry ? 'not-thermal' : 'missing-terms', pulls };
  if (parameters && curvature?.approximation) yield curvature.approximation;
}
