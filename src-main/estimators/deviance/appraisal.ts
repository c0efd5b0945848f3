// Everything that is known of a minimum's errors: from the noise, from its waves, from the sample's mass and from the engine.

import {
  clamp,
  rootSumSquares,
  scale,
  subtract,
  sum,
  type Vector,
} from '../../../src-shared/algebra/vector.ts';
import type { FitResult } from '../../../src-shared/contract/result.ts';
import { Z_95 } from '../../../src-shared/runs/coefficient-text.ts';
import {
  type Confidence,
  confidenceFor,
  findIntervals,
  type Interval,
  type IntervalOptions,
  type Intervals,
  invertInformation,
} from '../../analysis/intervals.ts';
import type { FittedParameter } from '../../model/fit.ts';
import { type PreparedModel, snapshotOf } from '../../model/prepared-model.ts';
import { finite } from '../../model/refinement.ts';
import type { Expansion, Landscape, Minimum } from '../../numerics/levenberg-marquardt.ts';
import type { Accuracy } from './accuracy.ts';
import { engineErrorsOf, type Influence, influencesOf, massShiftsOf } from './influence.ts';
import { type Calibration, Misfit } from './misfit.ts';
import { Search } from './search.ts';
import { type Waves, wavesIn } from './serial-correlation.ts';
import type { BlockPrediction, Residuals } from './target.ts';

/** Rough seconds that the checks and profiles of the intervals may take. */
const INTERVAL_SECONDS = 300;
/** A profile may find a deeper minimum, and the fit moves there at most this often. */
const MAX_MOVES = 4;

export interface Appraisal extends Intervals, Calibration {
  confidence: Confidence;
  influences: Influence[];
  waves: Waves | null;
  /** Where waves are evident, the intervals that allow for them. */
  widerIntervals?: Interval[];
  /** The other minima that the data cannot tell from the reported one. */
  rivals: ReadonlySet<Minimum>;
}

/** Settles the scale of the noise, and finds the intervals. Null if the search then fails to converge. */
export async function appraise(
  misfit: Misfit,
  search: Search,
  { setup, workbench, parameters }: PreparedModel,
): Promise<Appraisal | null> {
  const { progress } = workbench;
  const { algebra } = workbench.pool(setup.engine.threads);
  const isAllCounts = misfit.targets.every(({ noise }) => noise.kind === 'counts');
  for (let moves = 0; ; moves++) {
    const { values, information } = search.best;
    const calibration: Calibration = isAllCounts
      ? { dof: Infinity, test: null }
      : misfit.calibrate(
          (await misfit.residuals(values, true)) as Residuals[],
          invertInformation(algebra, information).covariance,
        );
    const confidence = confidenceFor(Math.max(calibration.dof, 1));
    if (calibration.dof < Infinity) await search.settle();
    if (search.best.ending !== 'converged') return null;
    if (calibration.dof < Infinity) await search.reweighOthers();

    const predictions = isAllCounts ? [] : await misfit.predict(search.best.values, true);
    const { covariance } = invertInformation(algebra, search.best.information);
    const influences = isAllCounts ? [] : influencesOf(misfit, predictions, covariance);
    const waves = wavesIn(influences);
    const rivals = await rivalsOf(misfit, search.minima, predictions, waves, confidence);
    // A smaller misfit that waves alone could explain is a tie, and the model's own values win a tie.
    if (moves === 0 && waves?.isEvident && rivals.has(search.own)) {
      search.preferOwn();
      continue;
    }
    await progress.checkpoint({ ...snapshotOf(setup, search.best.values), settled: true });

    const optionsOn = (landscape: Misfit): IntervalOptions => {
      const last = landscape.evaluations + INTERVAL_SECONDS / misfit.cost(values);
      return {
        confidence,
        algebra,
        mayMove: moves < MAX_MOVES,
        isAffordable: () => landscape.evaluations < last,
        onParameter: (j) => progress.begin(`Finding the interval of ${parameters[j].name}`),
      };
    };
    const found = await findIntervals(misfit, search.best, optionsOn(misfit));
    if ('deeper' in found) {
      await search.settle(found.deeper.values);
      continue;
    }
    let wider: Intervals | undefined;
    if (waves?.isEvident) {
      const held = await misfit.withNoiseHeld(search.best.values);
      wider = (await findIntervals(held, (await held.expand(search.best.values)) as Expansion, {
        ...optionsOn(held),
        confidence: { ...confidence, rise: confidence.errors ** 2 },
        widenings: waves.widenings,
        mayMove: false,
      })) as Intervals;
      misfit.evaluations += held.evaluations;
    }
    return {
      rivals,
      ...found,
      ...calibration,
      confidence,
      influences,
      waves,
      widerIntervals: wider?.intervals,
    };
  }
}

/** Waves make a difference in deviance less telling, by as much as they can imitate the difference between two fits. */
async function rivalsOf(
  misfit: Misfit,
  [best, ...others]: readonly Minimum[],
  predictions: readonly BlockPrediction[],
  waves: Waves | null,
  { rise }: Confidence,
): Promise<Set<Minimum>> {
  const rivals = new Set<Minimum>();
  for (const other of others) {
    const excess = other.deviance - best.deviance;
    let widening = 1;
    if (waves?.isEvident && excess >= rise && excess < Infinity) {
      const theirs = await misfit.predict(other.values, false);
      widening = waves.wideningAlong(
        theirs.map(({ values }, t) => subtract(values, predictions[t].values)),
      );
    }
    if (excess < rise * widening ** 2) rivals.add(other);
  }
  return rivals;
}

export interface WholeErrors extends Pick<
  FitResult,
  'correlation' | 'serialCorrelation' | 'massErrors'
> {
  fitted: FittedParameter[];
}

/** The errors of the mass and of the engine are independent of the noise, so they add to it in quadrature. */
export function wholeErrors(
  values: Vector,
  bounds: Landscape['parameters'],
  appraisal: Appraisal | null,
  accuracy: Accuracy | null,
): WholeErrors {
  if (!appraisal) {
    const unknown = { error: null, engineError: null, low: null, high: null, unbounded: false };
    return { fitted: Array.from(values, (value) => ({ value, ...unknown })), correlation: null };
  }
  const { intervals, widerIntervals, covariance, influences, waves } = appraisal;
  const fromEngine = accuracy && engineErrorsOf(influences, accuracy.errors);
  const massShifts = massShiftsOf(influences);
  const fromMass = rootSumSquares([scale(0, values), ...massShifts]);

  const whole = ({ error, low, high }: Interval, j: number): FittedParameter => {
    const engineError = fromEngine && error !== null ? finite(fromEngine[j]) : null;
    const extra = Z_95 * Math.hypot(engineError ?? 0, fromMass[j]);
    const widened = (end: number | null, side: number): number | null =>
      end === null || extra === 0
        ? end
        : clamp(
            values[j] + side * Math.hypot(end - values[j], extra),
            bounds[j].min,
            bounds[j].max,
          );
    return {
      value: values[j],
      error: error && Math.hypot(error, fromMass[j]),
      engineError,
      low: widened(low, -1),
      high: widened(high, 1),
      unbounded: false,
    };
  };
  const fitted = intervals.map(whole);
  const correlation = fitted.map((first, i) =>
    fitted.map((second, j) => {
      if (i === j || !first.error || !second.error) return +(i === j);
      return (
        (covariance[i][j] + sum(massShifts.map((shift) => shift[i] * shift[j]))) /
        (first.error * second.error)
      );
    }),
  );
  return {
    fitted,
    correlation,
    ...(massShifts.length > 0 && { massErrors: [...fromMass] }),
    ...(waves && {
      serialCorrelation: {
        correlation: waves.correlation,
        errors: intervals.map(
          ({ error }, j) => error && Math.hypot(waves.widenings[j] * error, fromMass[j]),
        ),
        intervals: widerIntervals?.map(whole).map(({ low, high }) => ({ low, high })),
      },
    }),
  };
}

/** Whether the linear errors are near enough to the intervals, within a factor of about 2, to be carried over to other quantities. */
export function areErrorsValid({ intervals }: Appraisal): boolean {
  return intervals.every(
    ({ error, low, high }) =>
      error &&
      low !== null &&
      high !== null &&
      Math.abs(Math.log2((high - low) / (2 * Z_95 * error))) < 1.1,
  );
}
