// Turns what a solver found into a `Fit`.
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import type { EstimatorName } from '../../../src-shared/contract/experiment.ts';
import type { Warning } from '../../../src-shared/contract/warning.ts';
import { linearInterval } from '../../../src-shared/runs/coefficient-text.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import { ParameterCovariance } from '../../data/statistics/parameter-covariance.ts';
import { chiSquared, penaltyWeights } from '../../data/statistics/penalty.ts';
import { checkHeldOut } from '../../analysis/held-out.ts';
import type { Fit, FittedParameter, FittedState } from '../../model/fit.ts';
import { valueCovariance } from '../../model/observations.ts';
import { finite } from '../../model/refinement.ts';
import { type Diagnosis, Fitting } from './fitting.ts';
import { isSystematic } from './regularize.ts';
import { areSkewed, profiledIntervals } from './skew.ts';

/** The solution, with the covariance of θ where the data have errors and the fit has succeeded. */
export function fittedState(
  { model, observations }: Fitting,
  { status, solution, curvature = null, sampled }: Diagnosis,
): FittedState {
  const {
    point: { theta },
    engine,
    ridge,
    engineError = null,
  } = solution;
  const data = curvature && valueCovariance(observations, curvature.matrix, ridge);
  const parameters =
    (data ?? sampled?.modes) && isSuccess(status)
      ? new ParameterCovariance({
          theta,
          hessian: curvature,
          data,
          modes: sampled?.modes,
          ridge,
          engine: engineError,
        })
      : null;
  return { model, engine, theta, observations, parameters };
}

export async function fitOf(
  estimator: EstimatorName,
  fitting: Fitting,
  diagnosis: Diagnosis,
): Promise<Fit> {
  const { model, observations, driver, settings } = fitting;
  const { status, solution, penalty, unbounded = [], sampled, curvature } = diagnosis;
  const { point, engine, engineError = null } = solution;
  const { covariance: data } = observations;
  const { beta } = model.setup;
  const { progress, warn } = model.workbench;
  const state = fittedState(fitting, diagnosis);
  const { theta, parameters: covariance } = state;

  if (covariance) progress.begin('Computing the error bars');
  const bars = covariance?.coefficients((fraction) => progress.advance(fraction));
  const tangled = new Set(model.dependences.flatMap(({ terms }) => terms));
  const stated = (errors: Vector | undefined, j: number, unit = 1): number | null =>
    errors && !unbounded[j] && !tangled.has(j) ? finite(errors[j] / unit) : null;
  const isSkewed = areSkewed(
    model,
    theta,
    Array.from(theta, (_, j) => (sampled ? null : stated(bars?.errors, j))),
  );
  const skewed = model.learned.filter((_, j) => isSkewed[j]).map(({ label }) => label);
  if (skewed.length > 0) warn({ code: 'skewed-errors', terms: skewed });
  const profiles =
    bars &&
    skewed.length > 0 &&
    status !== 'boundary' &&
    !settings.penalty &&
    !model.setup.thermometry
      ? await profiledIntervals(state, bars.errors)
      : null;
  const muOf = (end: number | null): number | null => (end === null ? null : -end / beta);

  const parameters = model.learned.map((_, j): FittedParameter => {
    const mu = -theta[j] / beta || 0;
    const errors = {
      error: stated(bars?.errors, j, beta),
      engineError: stated(engineError?.errors, j, beta),
    };
    return {
      value: mu,
      ...errors,
      ...linearInterval({ mu, ...errors }),
      // Without its profile, a skewed coefficient's size is taken as bounded only from below.
      ...(isSkewed[j] && { [mu > 0 ? 'high' : 'low']: null }),
      ...(profiles && { low: muOf(profiles[j].high), high: muOf(profiles[j].low) }),
      unbounded: unbounded[j] ?? false,
      moment: {
        target: observations.values[j],
        targetError: data && Math.sqrt(data.variances[j]),
        rawTarget: observations.raw?.[j] ?? null,
        fitted: point.values[j],
      },
    };
  });
  const misfit =
    data && chiSquared(point.values, observations.values, penaltyWeights(data.variances));
  const inseparable = model.dependences.map((group) =>
    group.terms.map((j) => model.learned[j].label),
  );
  return {
    estimator,
    status,
    solver: settings.name,
    effort: {
      iterations: driver.iteration,
      ...driver.counts,
      seconds: driver.seconds,
      residual: point.residual,
    },
    circumstances: {
      lossTolerance: settings.lossTolerance,
      hasErrors: !!data,
      penaltyGiven: !!settings.penalty,
      sampled: !!engine.resampled,
      thermometry: !!model.setup.thermometry,
      trusted: solution.trusted,
    },
    engine: { name: engine.name, detail: engine.detail },
    parameters,
    correlation: bars?.correlation ?? null,
    inseparable,
    state,
    evaluation: point,
    matchedValues: sampled?.matched ? observations.values : undefined,
    test: async () => sampled?.check ?? checkHeldOut(state),
    findings: {
      regularization:
        penalty === undefined ? null : { penalty, chiSquared: misfit, values: theta.length },
      witness: diagnosis.violation ?? null,
    },
    warnings: [...cautions(fitting, diagnosis, inseparable, covariance)],
    errorBarWarning: covariance ? curvature?.approximation : undefined,
  };
}

/** What a reader of the coefficients must know. */
function* cautions(
  { model: { learned, setup }, observations }: Fitting,
  diagnosis: Diagnosis,
  inseparable: readonly string[][],
  parameters: ParameterCovariance | null,
): Generator<Warning> {
  const { violation, penalty, leastChiSquared = 0, unbounded = [], slack = 0 } = diagnosis;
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
}
