// A run's parameters, under the names that people know them by.
import type { Model } from '../contract/experiment.ts';
import type { RunDetail } from '../contract/run.ts';
import { significant } from '../display.ts';
import { roundToError } from '../number-text.ts';
import { CONVENTION, FILE_CONVENTION, OPERATOR_CONVENTION } from '../physics/convention.ts';
import { coefficientNames, nameText } from '../physics/term-names.ts';
import { linearInterval, totalError, Z_95 } from './coefficient-text.ts';

export interface ParameterResult {
  name: string;
  value: number;
  /** One standard error from the data's noise, and the estimated error that an approximate engine left. */
  error: number | null;
  engineError: number | null;
  /** The ends of the 95% interval. Each is null where the interval is open, or where there is no error. */
  low: number | null;
  high: number | null;
  fixed: boolean;
  /** The data do not fix this parameter, or fix it only in a combination with others. */
  undetermined: boolean;
  unit: string | null;
  /** For curves: the error that allows for the correlation between neighbouring residuals. */
  correlatedError: number | null;
  /** The part of `error` that comes from the error of the sample's mass. */
  massError: number | null;
  /** What to publish: the whole error, and the interval that goes with it. */
  quoted: Uncertainties;
}

type Uncertainties = Pick<ParameterResult, 'error' | 'low' | 'high'>;

/** A term's name, such as J or J[0,1], or else the term itself. */
export function namesOfTerms(terms: readonly { term: string; name?: string | null }[]): string[] {
  return coefficientNames(terms).map((name, j) => (name ? nameText(name) : terms[j].term));
}

/** A thermometer's one free parameter is β, and it comes first. */
export function parametersOf({
  terms,
  setup: { model },
  result,
}: Pick<RunDetail, 'terms' | 'setup' | 'result'>): ParameterResult[] {
  const names = namesOfTerms(terms);
  const { serialCorrelation, massErrors, thermometry } = result ?? {};
  const tangled = new Set(result?.inseparable.flat());
  let free = 0;
  const rows = terms.map(({ mu, error, engineError, low, high, fixed }, j): ParameterResult => {
    const place = fixed ? -1 : free++;
    const correlatedError = serialCorrelation?.errors[place] ?? null;
    const wider = serialCorrelation?.intervals?.[place];
    return {
      ...{ name: names[j], value: mu, error, engineError, low, high, fixed },
      unit: (model.kind === 'file' && model.parameters[j].unit) || null,
      undetermined: error === null && tangled.has(terms[j].term),
      correlatedError,
      massError: massErrors?.[place] ?? null,
      quoted: {
        error: totalError({ error: wider ? correlatedError : error, engineError }),
        low,
        high,
        ...wider,
      },
    };
  });
  if (!thermometry) return rows;
  const { beta, betaError: error, bound } = thermometry;
  const quoted = {
    error,
    ...linearInterval({ mu: beta, error, engineError: null }),
    ...(bound !== undefined && { [beta > 0 ? 'low' : 'high']: bound }),
  };
  const blank = {
    engineError: null,
    fixed: false,
    undetermined: false,
    unit: null,
    correlatedError: null,
    massError: null,
  };
  return [{ name: 'beta', value: beta, ...quoted, ...blank, quoted }, ...rows];
}

/** Whether a run is shown by its named parameters and their intervals, and not by the values of its terms. */
export function isParametric({ setup, result }: Pick<RunDetail, 'setup' | 'result'>): boolean {
  return setup.model.kind === 'file' || result?.deviance !== undefined;
}

/** A parameter as it is to be quoted, with no more digits than its error and its interval support. */
export function parameterText({
  value,
  fixed,
  undetermined,
  quoted: { error, low, high },
}: ParameterResult): {
  value: string;
  error: string | null;
  interval: string | null;
} {
  if (undetermined)
    return { value: significant(value, 2), error: null, interval: 'not determined' };
  const finest = Math.min(
    error || Infinity,
    ...[low, high].map((end) => Math.abs((end ?? Infinity) - value) / Z_95 || Infinity),
  );
  if (fixed || finest === Infinity)
    return {
      value: significant(value, 7),
      error: fixed ? 'fixed' : null,
      interval: fixed || error === null ? null : 'open',
    };
  const rounded = (number: number): string => roundToError(number, finest).value;
  const interval =
    low === null
      ? high === null
        ? 'open'
        : `below ${rounded(high)}`
      : high === null
        ? `above ${rounded(low)}`
        : `${rounded(low)} to ${rounded(high)}`;
  return {
    value: rounded(value),
    error: error ? roundToError(value, error).error : null,
    interval,
  };
}

/** Each term's interval in words, where the errors are skewed and so do not tell it. */
export function skewedIntervals(
  run: Pick<RunDetail, 'terms' | 'setup' | 'result'>,
): (string | null)[] | null {
  return run.result?.warningCodes?.some(({ code }) => code === 'skewed-errors')
    ? parametersOf(run)
        .slice(-run.terms.length)
        .map((parameter) => parameterText(parameter).interval)
    : null;
}

/** Says which of a curve's two errors is shown, and so is to be quoted. */
export function quotingAdvice({ result }: Pick<RunDetail, 'result'>): string | null {
  if (!result?.serialCorrelation) return null;
  return result.serialCorrelation.intervals
    ? 'Quote these errors and intervals, which allow for the correlation between residuals.'
    : 'Quote these errors and intervals. They are the usual ones, since the residuals show no clear correlation.';
}

/** The pairs of free parameters whose errors are strongly correlated, the strongest first. */
export function strongCorrelations(
  run: Pick<RunDetail, 'terms' | 'setup' | 'result'>,
): { names: string[]; correlation: number }[] {
  const names = parametersOf(run).flatMap(({ name, fixed }) => (fixed ? [] : [name]));
  return (run.result?.correlation ?? [])
    .flatMap((row, i) =>
      row.slice(0, i).map((correlation, j) => ({ names: [names[j], names[i]], correlation })),
    )
    .filter(({ correlation }) => Math.abs(correlation) >= 0.5)
    .sort((a, b) => Math.abs(b.correlation) - Math.abs(a.correlation));
}

/** The sign convention of a run's model, which is shown beside every result. */
export function conventionOf({ kind }: Model): string {
  return { pauli: CONVENTION, operators: OPERATOR_CONVENTION, file: FILE_CONVENTION }[kind];
}
