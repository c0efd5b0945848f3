import { inverseErrorFunction } from 'simple-statistics';

const FALSE_ALARMS = 0.05;

/** The score that the largest of `tests` standard normal scores passes at most 5% of the time. */
export function flagThreshold(tests: number): number {
  return Math.SQRT2 * inverseErrorFunction(1 - FALSE_ALARMS / tests);
}

/** The χ² that `degrees` values pass only once in a thousand, by Wilson and Hilferty's cube. */
export function improbableChiSquared(degrees: number): number {
  const spread = 2 / (9 * degrees);
  return degrees * (1 - spread + 3.09 * Math.sqrt(spread)) ** 3;
}
