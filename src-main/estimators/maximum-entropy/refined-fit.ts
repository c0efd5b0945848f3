import { clamp, maxAbs, scale } from '../../../src-shared/algebra/vector.ts';
import type { Vector } from '../../../src-shared/algebra/vector.ts';
import { SOLVER_PROPERTIES } from '../../../src-shared/runs/solver-properties.ts';
import type { Engine, EngineError } from '../../engines/engine.ts';
import { curvatureAt } from './curvature.ts';
import type { Fitting, Solution } from './fitting.ts';
import { localViolation } from './positivity.ts';
import { finite, refine } from '../../model/refinement.ts';

/** A level too rough for the temperature may have no solution; finer ones get their turn. */
const PATIENCE_STEPS = 60;
/** Past this for one evaluation, a level that fails is the last. */
const COSTLY_SECONDS = 0.5;
/** A goal is met when this many standard errors fit within it, so that every term's error does. */
const STANDARD_ERRORS = 3;
/** With more irreducible error than this in θ, an engine cannot even tell that a state gives the data. */
const MAX_TRUSTED_ERROR = 0.3;

/** Solves on the model's engine, refining an approximate one until its error in θ is allowed. */
export async function refinedFit(
  fitting: Fitting,
  start: Vector,
  ridge: Vector | null,
  nearby = false,
): Promise<Solution> {
  const { model, settings, driver } = fitting;
  const { progress, warn } = model.workbench;
  const margin = fitting.engine.errorKind === 'sampling' ? STANDARD_ERRORS : 1;
  const allowedOn = (engine: Engine): Vector => scale(1 / margin, accuracyGoals(fitting, engine));
  const leastAllowedOn = (engine: Engine): number =>
    allowedOn(engine).reduce((a, b) => Math.min(a, b));
  const patience = SOLVER_PROPERTIES[settings.name].safeguarded ? PATIENCE_STEPS : undefined;
  let best: Solution | undefined;
  let failures = 0;

  async function fitOn(
    engine: Engine,
  ): Promise<{ last: Solution; error: EngineError | null; final?: true }> {
    // A fit that another engine gave up on may be further off than the start.
    if (
      best &&
      best.engine.name !== engine.name &&
      !(maxAbs(best.engineError?.errors ?? []) < MAX_TRUSTED_ERROR)
    )
      best = undefined;
    const from = best?.point.theta ?? start;
    progress.begin(engine.errorKind === 'rounding' ? 'Fitting' : `Fitting on ${engine.detail}`);
    if (engine.errorKind === 'rounding')
      return {
        last: await fitting.solve({ engine, from, ridge, nearby }),
        error: null,
        final: true,
      };
    // Truncations are judged by comparing fits, so each is solved well past the goal.
    const softness = softnessOf(best);
    const tolerance =
      engine.errorKind === 'sampling'
        ? Math.max(settings.tolerance, 1e-3)
        : clamp(leastAllowedOn(engine) / (30 * softness), 1e-12, 1e-6);
    const last = await fitting.solve({ engine, from, ridge, tolerance, patience });
    if (last.reason === 'iteration-limit') return { last, error: null, final: true };
    if (last.reason !== 'converged') {
      const violation =
        ridge || failures++ > 0 ? null : await localViolation(fitting, last.point.theta);
      if (violation)
        return { last: { ...last, reason: 'infeasible', violation }, error: null, final: true };
      const worthMore = engine.cost.evaluation < COSTLY_SECONDS;
      return { last, error: worthMore ? { errors: from.map(() => Infinity) } : null };
    }
    const { theta } = last.point;
    const truncated = await engine.parameterError({
      theta,
      precision: softness * tolerance,
      async inverseHessian() {
        const curvature = await curvatureAt(model, engine, theta, ridge);
        return curvature && ((vector) => curvature.factor.solve(vector));
      },
    });
    // An engine that is not smooth ends the solver early, by the step that would have come next.
    const unsolved =
      engine.resolution && engine.errorKind === 'truncation' ? 2 * maxAbs(last.nextStep()) : 0;
    const engineError = truncated && {
      ...truncated,
      errors: truncated.errors.map((error) => error + unsolved),
    };
    best = { ...last, engineError };
    return { last, error: driver.exhausted ? null : engineError };
  }

  const { last, final } = await refine(fitting.engine, model.system?.terms ?? [], allowedOn, fitOn);
  if (final) return last;
  if (!best?.engineError) {
    warn({ code: 'no-solution-on-engine', engine: last.engine.detail });
    return { ...last, reason: 'stalled', trusted: false };
  }
  const { engine, point, engineError } = best;
  const { errors, irreducible } = engineError;
  const allowed = allowedOn(engine);
  if (irreducible && irreducible.size > leastAllowedOn(engine)) warn(irreducible.cause);
  if (errors.some((error, j) => error > allowed[j]))
    warn({
      code: 'accuracy-not-met',
      engine: engine.detail,
      error: finite((margin * maxAbs(errors)) / model.setup.beta),
    });
  // One level alone says nothing of its own error.
  if (!Number.isFinite(maxAbs(errors)) || (irreducible?.size ?? 0) > MAX_TRUSTED_ERROR)
    return { ...best, reason: 'stalled', trusted: false };
  // No error is smaller than what the solver's own tolerance leaves unknown.
  const precision = softnessOf(best) * settings.tolerance;
  const stated = { ...engineError, errors: errors.map((error) => Math.max(error, precision)) };
  if (point.stationarity <= Math.max(settings.tolerance, engine.resolution ?? 0))
    return { ...best, engineError: stated };
  if (driver.exhausted) return { ...best, reason: 'iteration-limit' };
  return {
    ...(await fitting.solve({ engine, from: point.theta, ridge, patience })),
    engineError: stated,
  };
}

/** How far θ can move for a unit of residual. */
function softnessOf(solution: Solution | undefined): number {
  return 1 / clamp(solution?.flattest ?? 1, 1e-5, 0.1);
}

/**
 * The engine error allowed in each θ_j. Unless the user set one, a tenth of the statistical error
 * is enough; that error is at least about σ_j / K_jj, and K_jj at most the term's variance.
 */
function accuracyGoals(
  { model: { setup, scales }, observations }: Fitting,
  engine: Engine,
): Vector {
  return scales.variances.map((variance, j) => {
    if (setup.engine.accuracy !== undefined) return setup.beta * setup.engine.accuracy;
    const statistical = Math.sqrt(observations.covariance?.variances[j] ?? 0) / variance;
    return Math.max(setup.beta * engine.defaultAccuracy, statistical / 10);
  });
}
