import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { isSuccess } from '../../../src-shared/runs/status.ts';
import type { FitResult, TermResult } from '../../../src-shared/contract/result.ts';
import { errorBars } from '../../../src-shared/statistics/error-bars.ts';
import { chiSquared, penaltyWeights } from '../../../src-shared/statistics/penalty.ts';
import { overEntries } from '../model/subject.ts';
import { thermodynamics } from '../model/thermodynamics.ts';
import { cautions, stopMessage } from './explain.ts';
import type { Fitting } from './fitting.ts';
import { testOutside } from './outside.ts';
import type { Verdict } from './verdict.ts';

/** Everything that is reported of a fit. `simulated` says that the model's own μ made the data. */
export async function fitResult(
  fitting: Fitting,
  verdict: Verdict,
  simulated: boolean,
): Promise<FitResult> {
  const { subject, targets, driver } = fitting;
  const { status, solution, curvature, penalty } = verdict;
  const { point, backend } = solution;
  const { covariance } = targets;
  const { beta } = subject.setup;
  const { entropy, energy, fixedValues } = await thermodynamics(
    subject,
    backend,
    point.theta,
    point,
  );
  const bars =
    covariance && curvature && isSuccess(status) ? errorBars(curvature, covariance) : null;
  // A penalty shrinks a coefficient and its scatter alike; the bars are widened to the data's own again.
  const errors = bars?.errors.map(
    (error, j) => error / (1 - Math.min(verdict.penaltyShares?.[j] ?? 0, 0.999)),
  );
  const tangled = new Set(subject.dependences.flatMap(({ terms }) => terms));
  const inMu = (own: Vector | null | undefined, j: number): number | null =>
    own && Number.isFinite(own[j]) && !verdict.unbounded[j] && !tangled.has(j)
      ? own[j] / beta
      : null;

  const blank = {
    error: null,
    engineError: null,
    target: null,
    targetError: null,
    rawTarget: null,
    trueMu: null,
  };
  const terms = overEntries<TermResult>(
    subject,
    (j, { label, mu }) => ({
      term: label,
      mu: -point.theta[j] / beta || 0,
      error: inMu(errors, j),
      engineError: inMu(solution.engineErrors, j),
      target: targets.values[j],
      targetError: covariance && Math.sqrt(covariance.variances[j]),
      rawTarget: targets.raw?.[j] ?? null,
      fitted: point.values[j],
      trueMu: simulated ? (mu ?? null) : null,
      fixed: false,
      unbounded: verdict.unbounded[j] ?? false,
    }),
    (k, { label, mu = 0 }) => ({
      term: label,
      mu,
      ...blank,
      fitted: fixedValues[k],
      fixed: true,
      unbounded: false,
    }),
  );
  const findings = {
    status,
    solver: fitting.settings.name,
    iterations: driver.iteration,
    ...driver.counts,
    seconds: driver.seconds,
    residual: point.residual,
    entropy,
    energy,
    logZ: point.logZ,
    engine: { name: backend.name, detail: subject.engine(backend).detail },
    terms,
    regularization:
      penalty === null
        ? null
        : {
            penalty,
            chiSquared:
              covariance &&
              chiSquared(point.values, targets.values, penaltyWeights(covariance.variances)),
            values: targets.values.length,
          },
    witness: verdict.witness,
    correlation: bars?.correlation ?? null,
    inseparable: subject.dependences.map((own) => own.terms.map((j) => subject.learned[j].label)),
    outside: isSuccess(status) ? await testOutside(fitting, verdict) : [],
  };
  const warnings = [...cautions(fitting, verdict, findings), ...subject.workbench.warnings];
  return { ...findings, message: stopMessage(fitting, verdict, findings), warnings };
}
