import {
  addScaled,
  dot,
  maxAbs,
  scale,
  subtract,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { StopReason } from './solvers/driver.ts';
import type { Point } from './solvers/problem.ts';
import type { ChainEngine, ChainSample } from '../../engines/engine.ts';
import { Fitting, type Diagnosis, type Solution } from './fitting.ts';
import { equivalentShots } from '../../model/observations.ts';
import { obviousViolation } from './positivity.ts';
import { finite } from '../../model/refinement.ts';
import { independentSpins, ridgeOf } from '../pseudolikelihood/pseudolikelihood-fit.ts';
import { sampledErrors, type SampledErrors } from './sampled-errors.ts';
import { SampledNewton } from './sampled-newton.ts';

/** The last draws are worth this many times the data's shots, or for exact values at least `least` samples. */
const SAMPLES = { perShot: 10, least: 3e5, first: 2e4 };
/** A misfit within this many times the chains' own noise cannot be told from none. */
const NOISE_MARGIN = 3;
const MAX_STEPS = 200;
/** A step has led the chains into another state if it multiplies the misfit by so much, and leaves such a residual. */
const TRAP = { growth: 10, residual: 0.02 };
/** So many draws of full length, none better than the best before, end the fit. */
const MAX_IDLE_DRAWS = 4;
/** A step that has been cut to this share, and still fails, ends the fit. */
const LEAST_LENGTH = 0.01;
/** Where no state gives the data, a penalty lets each value miss by this many errors for a unit of θ. */
const PENALTY_PULL = 0.3;

/** One draw of the chains, beside the data. */
interface Visit {
  engine: ChainEngine;
  draw: ChainSample;
  point: Point;
  /** The mean squared misfit of the centred terms, and the part of it that is noise, each over their variance. */
  misfit: number;
  noise: number;
}

/**
 * Maximum entropy by damped Newton steps on Markov chains. Each draw is only as long as the misfit that is left
 * calls for, and the fit ends when two draws of full length agree with the data within their noise.
 */
export async function fitBySampling(fitting: Fitting): Promise<Diagnosis> {
  const { model, observations, settings, driver } = fitting;
  const { progress, warn } = model.workbench;
  const newton = new SampledNewton(model, observations);
  const violation = (await obviousViolation(fitting)) ?? newton.violation() ?? undefined;
  const largestError = Math.sqrt(maxAbs(observations.covariance?.variances ?? []));
  const penalty =
    settings.penalty ?? (violation && largestError > 0 ? PENALTY_PULL / largestError : 0);
  const ridge = penalty ? ridgeOf({ ...fitting, settings: { ...settings, penalty } }) : null;

  async function visit(
    from: Pick<Visit, 'engine'> & Partial<Visit>,
    theta: Vector,
    records: number,
  ): Promise<Visit> {
    progress.begin('Fitting on Markov chains');
    const { engine, draw } = await from.engine.resampled(theta, { records });
    driver.counts.evaluations++;
    const missed = subtract(draw.values, observations.values);
    const gradient = missed.map((own, j) => own + (ridge?.[j] ?? 0) * theta[j]);
    const [residual, stationarity] = [missed, gradient].map((own) =>
      maxAbs(own.map((entry, j) => entry / model.scales.norms[j])),
    );
    // The objective is known up to a constant, by the trapezoid rule along the steps.
    const objective = from.point
      ? from.point.objective +
        dot(addScaled(gradient, 1, from.point.gradient), subtract(theta, from.point.theta)) / 2
      : 0;
    return {
      engine,
      draw,
      point: {
        theta,
        logZ: 0,
        values: draw.values,
        objective,
        gradient,
        residual,
        stationarity,
        accuracy: 0,
      },
      ...newton.misfit(draw, gradient),
    };
  }

  driver.startClock();
  const shots =
    observations.shots ??
    (observations.covariance
      ? equivalentShots(
          model,
          observations.values,
          observations.covariance.variances.map(Math.sqrt),
        )
      : undefined);
  let goal =
    shots && model.setup.engine.accuracy === undefined
      ? Math.max(SAMPLES.perShot * shots, SAMPLES.first)
      : SAMPLES.least;
  let here = await visit(
    { engine: fitting.engine as ChainEngine },
    settings.start ? fitting.start : independentSpins(model, observations.values),
    SAMPLES.first,
  );
  let [length, noiseBefore, wasFull, isFull] = [1, Infinity, false, false];
  let [best, idle] = [Infinity, 0];
  let reason: StopReason | undefined = violation && !ridge ? 'infeasible' : undefined;
  let errors: SampledErrors | undefined;
  await driver.note(here.point, null);
  while (!reason) {
    const step = newton.step(here.draw, here.point.gradient, ridge);
    const noise = here.noise + noiseBefore;
    const decrement = -dot(step, here.point.gradient) / step.length;
    // Steps that keep clear of a trap cannot undo all of the misfit. Within the data's own errors, that will do.
    const allowed = Math.max(NOISE_MARGIN * noise, idle >= MAX_IDLE_DRAWS && shots ? 1 / shots : 0);
    if (wasFull && isFull && length === 1 && Math.max(here.misfit, decrement) <= allowed) {
      if (!here.draw.mixes) break;
      errors = await sampledErrors(fitting, {
        ...here,
        step,
        ridge,
        unbounded: newton.unbounded,
        samples: 1 / here.noise,
      });
      const excess = shots && model.setup.engine.accuracy === undefined ? 0 : errors.excess;
      if (excess > 1 && goal * here.noise < 2) goal *= Math.min(1.5 * excess ** 2, 30);
      else break;
      [errors, best, idle] = [undefined, Infinity, 0];
    }
    if (driver.exhausted) reason = 'iteration-limit';
    else if (
      driver.counts.evaluations >= MAX_STEPS ||
      length < LEAST_LENGTH ||
      idle >= MAX_IDLE_DRAWS
    )
      reason = 'stalled';
    else {
      const wanted = Math.min(
        goal,
        Math.max(30 / Math.min(here.misfit, 4 * decrement), SAMPLES.first),
      );
      const records = Math.min(wanted * here.noise, 8) * here.draw.records;
      const taken = scale(length, step);
      const next = await visit(here, addScaled(here.point.theta, 1, taken), records);
      const isWorse =
        next.misfit >
        Math.max(
          2 * here.misfit,
          NOISE_MARGIN * (here.noise + (here.noise * here.draw.records) / next.draw.records),
        );
      if (isWorse) {
        const isTrapped =
          next.misfit > TRAP.growth * here.misfit && next.point.residual > TRAP.residual;
        if (isTrapped) newton.avoid(next.draw, here.draw);
        length /= isTrapped ? 1.3 : 3;
        continue;
      }
      newton.advance(taken);
      // A draw is full if it is worth the goal, or is as long as the engine allows.
      [wasFull, isFull] = [isFull, goal * next.noise < 1.5 || next.draw.records < 0.9 * records];
      [noiseBefore, here, length] = [here.noise, next, Math.min(2 * length, 1)];
      idle = isFull && here.misfit >= best ? idle + 1 : 0;
      best = isFull ? Math.min(best, here.misfit) : Infinity;
      await driver.note(here.point, null);
    }
  }

  const { engine, draw } = here;
  if (!draw.mixes || reason === 'stalled')
    warn({ code: draw.mixes ? 'no-solution-on-engine' : 'slow-mixing', engine: engine.detail });
  progress.begin('Computing the entropy');
  const point = { ...here.point, logZ: (await engine.evaluate(here.point.theta, 0)).logZ };
  const solution: Solution = {
    reason: reason ?? 'converged',
    point,
    engine,
    ridge,
    flattest: 1,
    nextStep: () => scale(0, point.theta),
    trusted: draw.mixes,
    engineError: errors?.engineError,
  };
  if (!errors || !draw.mixes) return { status: reason ?? 'stalled', solution, violation };
  await fitting.publish(solution);
  if (
    errors.excess > 1 &&
    (!shots || model.setup.engine.accuracy !== undefined || shots * here.noise > 1)
  )
    warn({
      code: 'accuracy-not-met',
      engine: engine.detail,
      error: finite(errors.worst / model.setup.beta),
    });
  const { curvature, unbounded, sampled } = await errors.completed();
  return {
    status: ridge ? 'regularized' : unbounded.includes(true) ? 'boundary' : 'converged',
    solution,
    violation,
    penalty: ridge ? penalty : undefined,
    curvature,
    unbounded,
    sampled,
  };
}
