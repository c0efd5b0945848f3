// What a reader must be told of a fit's minima and intervals.
import { maxAbs } from '../../../src-shared/algebra/vector.ts';
import type { MinimumResult } from '../../../src-shared/contract/physics.ts';
import type { Warning } from '../../../src-shared/contract/warning.ts';
import { Z_95 } from '../../../src-shared/runs/coefficient-text.ts';
import type { UnfixedCombination } from '../../analysis/combinations.ts';
import type { FittedParameter } from '../../model/fit.ts';
import type { Minimum } from '../../numerics/levenberg-marquardt.ts';
import type { Appraisal } from './appraisal.ts';
import type { SizedParameter } from './starts.ts';

/** No more minima than this are listed, of either kind. */
const MAX_LISTED_MINIMA = 12;
/** A minimum whose deviance is higher by this much is no fit at all. */
const MAX_EXCESS = 1e5;
/** Other minima are followed only until their deviance is known to about this. */
const SAME_DEPTH = 0.01;
/** A crystal field is not fixed if the data let one coefficient change it by more than this share. */
const LOOSE_CRYSTAL_FIELD = 0.25;

export interface MinimaReport {
  /** The best minimum and those that the data cannot tell from it. It is empty where there are none of those. */
  rivals: MinimumResult[];
  /** Minima that fit worse. */
  others: MinimumResult[];
  /** The parameters whose other sign fits as well, with nothing else changed by much. */
  openSigns: string[];
}

export function describeMinima(
  [best, ...found]: readonly Minimum[],
  parameters: readonly SizedParameter[],
  appraisal: Appraisal,
): MinimaReport {
  const { intervals } = appraisal;
  const isWithin = (value: number, j: number): boolean =>
    value >= (intervals[j].low ?? -Infinity) && value <= (intervals[j].high ?? Infinity);
  // A point within every interval lies in the best minimum's own valley.
  const distinct = found
    .filter(
      ({ values, deviance }) => deviance - best.deviance < MAX_EXCESS && !values.every(isWithin),
    )
    .sort((a, b) => a.deviance - b.deviance);
  const described = ({ values, deviance }: Minimum): MinimumResult => ({
    values: Object.fromEntries(parameters.map(({ name }, j) => [name, values[j]])),
    excess: Math.abs(deviance - best.deviance) < SAME_DEPTH ? 0 : deviance - best.deviance,
  });
  // Points along one flat valley differ only in the parameters that the data do not bound, and count as one.
  const isBounded = (j: number): boolean => intervals[j].low !== null && intervals[j].high !== null;
  const isRepeat = (minimum: Minimum, k: number): boolean =>
    distinct
      .slice(0, k)
      .some(
        ({ deviance, values }) =>
          minimum.deviance - deviance < 5 * SAME_DEPTH &&
          values.every((value, j) =>
            !isBounded(j)
              ? value * minimum.values[j] > 0
              : Math.abs(value - minimum.values[j]) < (intervals[j].error ?? Infinity),
          ),
      );
  const listed = distinct.filter((minimum, k) => !isRepeat(minimum, k));
  const rivals = listed.filter((minimum) => appraisal.rivals.has(minimum));
  // Where two couplings of opposite sign have changed places, it is their names that are open, and not their signs.
  const isExchange = ({ values }: Minimum, j: number): boolean =>
    values.some(
      (value, i) =>
        i !== j && isWithin(value, j) && isWithin(values[j], i) && !isWithin(-values[j], j),
    );
  const openSigns = parameters.filter(
    ({ isCoupling }, j) =>
      isCoupling &&
      !isWithin(0, j) &&
      intervals[j].kind !== 'flat' &&
      rivals.some((rival) => rival.values[j] * best.values[j] < 0 && !isExchange(rival, j)),
  );
  return {
    rivals: rivals.length > 0 ? [best, ...rivals].slice(0, MAX_LISTED_MINIMA).map(described) : [],
    others: listed
      .filter((minimum) => !rivals.includes(minimum))
      .slice(0, MAX_LISTED_MINIMA)
      .map(described),
    openSigns: openSigns.map(({ name }) => name),
  };
}

interface Findings extends Omit<Appraisal, 'rivals'>, MinimaReport {
  parameters: readonly SizedParameter[];
  fitted: readonly FittedParameter[];
  combinations: readonly UnfixedCombination[];
  engine: string;
}

export function* warningsOn({
  parameters,
  fitted,
  intervals,
  combinations,
  rivals,
  openSigns,
  widening,
  waves,
  widerIntervals = intervals,
  engine,
}: Findings): Generator<Warning> {
  const named = (passes: (parameter: FittedParameter, j: number) => boolean): string[] =>
    parameters.filter((_, j) => passes(fitted[j], j)).map(({ name }) => name);
  for (const combination of combinations) yield { code: 'not-fixed', ...combination };
  if (openSigns.length > 0) yield { code: 'sign-not-fixed', names: openSigns };
  const [best, ...others] = rivals;
  const differsBeyondSign = ({ values }: MinimumResult): boolean =>
    parameters.some(
      ({ name }, j) =>
        Math.abs(Math.abs(values[name]) - Math.abs(best.values[name])) >
        (fitted[j].error ?? Infinity) / 2,
    );
  if (others.some(differsBeyondSign) || (others.length > 0 && openSigns.length === 0))
    yield { code: 'several-minima', count: rivals.length };

  // The coefficients are compared by how much of the Hamiltonian each of them stands for.
  const fieldSize = Math.hypot(
    ...parameters.map(({ crystalField }, j) => crystalField * fitted[j].value),
  );
  const loose = named(({ value }, j) => {
    const { crystalField, name } = parameters[j];
    const { low, high } = widerIntervals[j];
    const shifts = others.map(({ values }) => Math.abs(values[name]) - Math.abs(value));
    const reach = maxAbs([((high ?? Infinity) - (low ?? -Infinity)) / 2, ...shifts]);
    return crystalField * reach > LOOSE_CRYSTAL_FIELD * fieldSize;
  });
  if (loose.length > 0) yield { code: 'crystal-field-not-fixed', names: loose };

  const isProfiled = (j: number): boolean => intervals[j].kind === 'profile';
  const isAtBound = ({ low, high }: FittedParameter, j: number): boolean =>
    low === parameters[j].min || high === parameters[j].max;
  for (const [j, { low, high }] of fitted.entries())
    if (isProfiled(j) && (low === null || high === null))
      yield { code: 'open-interval', name: parameters[j].name, low, high };
  const bounded = named(isAtBound);
  if (bounded.length > 0) yield { code: 'at-bound', names: bounded };
  const skewed = named((parameter, j) => {
    const { value, low, high, error } = parameter;
    if (!isProfiled(j) || low === null || high === null || isAtBound(parameter, j)) return false;
    return (
      !error ||
      Math.abs(high + low - 2 * value) > 0.1 * (high - low) ||
      Math.abs(Math.log((high - low) / (2 * Z_95 * error))) > 0.25
    );
  });
  if (skewed.length > 0) yield { code: 'profiled', names: skewed };
  const unchecked = named((_, j) => intervals[j].kind === 'unchecked');
  if (unchecked.length > 0) yield { code: 'intervals-unchecked', names: unchecked };
  if (waves?.isEvident)
    yield {
      code: 'serial-correlation',
      correlation: waves.correlation,
      factor: maxAbs(waves.widenings),
    };
  if (widening) yield { code: 'errors-widened', factor: widening };
  const rough = fitted.filter(
    ({ error, engineError }) => error !== null && engineError !== null && engineError > error,
  );
  if (rough.length > 0)
    yield {
      code: 'accuracy-not-met',
      engine,
      error: maxAbs(rough.map(({ engineError }) => engineError ?? 0)),
    };
}
