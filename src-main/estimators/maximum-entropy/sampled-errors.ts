import { median } from 'simple-statistics';
import { maxAbs, rootSumSquares, scale, type Vector } from '../../../src-shared/algebra/vector.ts';
import type { CountsData } from '../../../src-shared/contract/data.ts';
import type { Point } from './solvers/problem.ts';
import { firstSamples } from '../../data/statistics/spin-samples.ts';
import type { ChainEngine, ChainSample, EngineError } from '../../engines/engine.ts';
import type { FittedState } from '../../model/fit.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import {
  judgeMaximum,
  maximise,
  pseudolikelihoodFor,
  samplesOf,
} from '../pseudolikelihood/pseudolikelihood-fit.ts';
import { softened } from './boundary.ts';
import { curvatureAt } from './curvature.ts';
import { Fitting, type Diagnosis } from './fitting.ts';

/** A goal is met when this many standard errors fit within it. */
const STANDARD_ERRORS = 3;
/** About how far pseudolikelihood's errors are from the true ones. The benchmark on neurons measures it. */
const PSEUDOLIKELIHOOD_MISMATCH = 0.1;
const MAX_MODEL_ROWS = 2e5;
/** Errors and scores need the maximum only to about one row's gradient. */
const ROUGH_SLACK = 100;

export interface SampledErrors {
  engineError: EngineError;
  /** The largest error of a bounded θ, at three standard errors, and that over the one allowed. */
  worst: number;
  excess: number;
  /** The rest of the diagnosis, for a fit that ends here. */
  completed(): Promise<Pick<Diagnosis, 'curvature' | 'sampled'> & { unbounded: boolean[] }>;
}

interface Ending {
  engine: ChainEngine;
  draw: ChainSample;
  point: Point;
  /** The Newton step that would come next. */
  step: Vector;
  ridge: Vector | null;
  unbounded: boolean[];
  /** The independent samples that the draw is worth. */
  samples: number;
}

/** From K where that can be factored. Past that, from the pseudolikelihood's sandwich, which for a right model bounds K⁻¹ from above. */
export async function sampledErrors(
  fitting: Fitting,
  { engine, draw, point: { theta }, step, ridge, unbounded, samples }: Ending,
): Promise<SampledErrors> {
  const {
    model,
    observations: { spins, shots },
  } = fitting;
  const { setup, workbench } = model;
  workbench.progress.begin('Computing the Hessian');
  const free =
    engine.cost.hessian < Infinity ? await curvatureAt(model, engine, theta, ridge) : null;
  const curvature = free && softened(free, unbounded, model);
  let onData: ReturnType<typeof judgeMaximum> | undefined;
  const judged = async (data: CountsData): ReturnType<typeof judgeMaximum> => {
    const silent = new Fitting(
      fitting,
      { ...fitting.settings, maxIterations: undefined, start: [...scale(-1 / setup.beta, theta)] },
      true,
    );
    workbench.progress.begin('Checking the model by its pseudolikelihood');
    return (onData ??= maximise(silent, samplesOf(model, data), ridge, ROUGH_SLACK).then((found) =>
      judgeMaximum(fitting, samplesOf(model, data), found),
    ));
  };
  /** Of θ, from one shot. */
  const unitModes = async (): Promise<Vector[]> =>
    spins && !spins.block && shots
      ? (await judged(spins)).modes.map((mode) => scale(Math.sqrt(shots), mode))
      : modesOfModel(model, draw, theta, ridge);
  const unit = curvature ? null : await unitModes();
  const modes =
    unit?.map((mode) => scale(samples ** -0.5, mode)) ??
    draw.modes.map((mode) => curvature?.factor.solve(mode) ?? mode);
  const errors = rootSumSquares(modes).map((error, j) =>
    Math.max(error, Math.abs(step[j]) / STANDARD_ERRORS),
  );
  const worst = STANDARD_ERRORS * maxAbs(errors.filter((_, j) => !unbounded[j]));
  return {
    engineError: { errors, modes },
    worst,
    excess: worst / (setup.beta * (setup.engine.accuracy ?? engine.defaultAccuracy)),
    async completed() {
      const sampled = {
        matched: !ridge,
        check: spins && (await judged(spins)).check,
      };
      if (curvature) {
        // A rare pair's θ is a quarter of the logarithm of its count, and its entry in K is that count.
        const typical = median([...errors.filter((_, j) => !unbounded[j]), 0]);
        const relativeError =
          4 *
          Math.min(worst / STANDARD_ERRORS, 5 * typical) *
          Math.sqrt(draw.records / draw.samples.rows);
        return {
          curvature: {
            ...curvature,
            approximation: { code: 'approximate-error-bars', method: 'samples', relativeError },
          },
          unbounded,
          sampled,
        };
      }
      const scatter = spins
        ? (await judged(spins)).modes
        : shots
          ? unit?.map((mode) => scale(shots ** -0.5, mode))
          : undefined;
      workbench.warn(
        scatter
          ? {
              code: 'approximate-error-bars',
              method: 'pseudolikelihood',
              relativeError: PSEUDOLIKELIHOOD_MISMATCH,
            }
          : { code: 'no-hessian' },
      );
      const loose = spins && (await judged(spins)).unbounded;
      return {
        unbounded: unbounded.map((isSo, j) => isSo || !!loose?.[j]),
        sampled: { ...sampled, modes: scatter },
      };
    },
  };
}

/** The scatter that one shot of the model itself would leave in θ. */
async function modesOfModel(
  model: GibbsModel,
  { samples }: ChainSample,
  theta: Vector,
  ridge: Vector | null,
): Promise<Vector[]> {
  const some = firstSamples(samples, MAX_MODEL_ROWS);
  const curvature = await pseudolikelihoodFor(model, some).curvature(
    theta,
    ridge ?? model.scales.gauge,
    true,
  );
  return curvature.modes().map((mode) => scale(Math.sqrt(some.rows), mode));
}

/** The whole scatter of a stored θ that has no K: the data's, widened by the `stated` errors of its engine. */
export async function restoredModes(
  { model, engine, theta, observations: { spins, shots } }: Omit<FittedState, 'parameters'>,
  ridge: Vector | null,
  stated: Vector,
): Promise<Vector[] | null> {
  let modes: Vector[];
  if (spins)
    modes = (
      await pseudolikelihoodFor(model, samplesOf(model, spins)).curvature(
        theta,
        ridge ?? model.scales.gauge,
        true,
      )
    ).modes();
  else if (shots && engine.resampled) {
    const { draw } = await engine.resampled(theta, { records: MAX_MODEL_ROWS });
    modes = (await modesOfModel(model, draw, theta, ridge)).map((mode) =>
      scale(shots ** -0.5, mode),
    );
  } else return null;
  const errors = rootSumSquares(modes);
  const widening = Math.hypot(1, median([...stated.map((own, j) => own / errors[j] || 0)]));
  return modes.map((mode) => scale(widening, mode));
}
