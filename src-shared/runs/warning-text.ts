import type { EngineName } from '../contract/experiment.ts';
import type { PositivityViolation, Warned, Warning } from '../contract/warning.ts';
import { counted, magnitude, significant } from '../display.ts';
import { listed } from '../input-error.ts';

/** What a host calls the things that a warning tells its user to reach for. */
export interface Controls {
  tolerance: string;
  accuracy: string;
  /** The setting that picks this engine. */
  engine(name: EngineName): string;
  /** How to ask for the true maximum-entropy fit, and for errors that allow for correlations in time. */
  maximumEntropy: string;
  block: string;
  /** How to fit again with the missing terms. */
  refit: string;
  /** How to fit a model whose terms the data do not measure. */
  otherModel: string;
}

const NO_HOST: Controls = {
  tolerance: 'the tolerance',
  accuracy: 'the accuracy asked for',
  engine: (name) => `the ${name} engine`,
  maximumEntropy: 'the maximum-entropy estimator',
  block: 'reading them in blocks',
  refit: 'Fit again with them',
  otherModel: 'a model file, or a family such as tfim',
};

type Wordings = { [W in Warning as W['code']]: (warning: W, controls: Controls) => string };

const percent = (share: number): string => `${Math.ceil(100 * share)}%`;
const offBy = (error: number | null): string =>
  error === null ? 'an unknown amount' : `up to ${error.toPrecision(2)}`;

export function pullsText(pulls: readonly { term: string; pull: number }[], most = 5): string {
  return listed(
    pulls.map(({ term, pull }) => `${term} (${Math.abs(pull).toFixed(1)}σ)`),
    most,
  );
}

const ERROR_BAR_METHODS = {
  sketch: 'they rest on a Hessian sketched from random vectors',
  clusters: 'they rest on a Hessian from small clusters',
  samples: 'they rest on a Hessian from samples',
  groups: 'they come from the scatter between groups of shots',
  pseudolikelihood: "they are pseudolikelihood's, which are close to the true ones",
};

const WORDINGS: Wordings = {
  'positivity-violation': describeViolation,
  'systematic-error': ({ leastChiSquared, values }) =>
    `No state reaches a χ² below ${leastChiSquared.toFixed(1)} on ${values} values. Noise cannot ` +
    'explain that: look for a systematic error, such as an overdone readout correction.',
  'missing-errors': () =>
    'Some values have no error, or every error is 0, so the coefficients have no error bars.',
  'fewer-qubits': ({ data, model }) =>
    `The data have ${data} qubits; the model describes the first ${model}.`,
  'correlations-dropped': ({ maxStrings }) =>
    `There are more than ${maxStrings} Pauli strings, so the error bars leave out the correlations between them.`,
  'negative-counts': () =>
    'Negative counts give no valid covariance, so error bars leave out the correlations between strings.',
  'covariance-rounded': ({ share }) =>
    `The covariance is positive only to within rounding, so its variances were raised by ${significant(100 * share, 1)}%.`,
  'state-rounded': ({ eigenvalue }) =>
    `The density matrix has an eigenvalue of ${magnitude(eigenvalue)}. Eigenvalues that small were taken as rounding, and set to 0.`,
  'independent-shots': ({ maxQubits }) =>
    `Past ${maxQubits} qubits, each string's shots are simulated apart from the others', ` +
    'so the correlations between strings that share shots are left out.',

  'values-left-out': ({ file, count }) =>
    `The fit leaves out ${counted(count, 'value')} of ${file}, which this model or its engine cannot predict.`,
  'errors-widened': ({ factor }) =>
    `The residuals are ${significant(factor, 3)} times as large as the data's errors allow, so the parameters' errors and intervals are widened by that factor.`,
  'serial-correlation': ({ correlation, factor }) =>
    `The residuals run in waves: neighbours are correlated at ${correlation.toFixed(2)}. ${factor < 1.05 ? 'This hardly changes the errors.' : `The usual errors take them as independent, and are up to ${significant(factor, 2)} times too small. Quote the errors that allow for the correlation, with their intervals.`}`,
  'unmeasured-terms': ({ terms }, { otherModel }) =>
    `The shots do not measure terms such as ${listed(terms)}. A term like that would still change the outcomes, so it could be what the model lacks. To test that, fit a model that has it: ${otherModel}.`,
  'not-fixed': ({ names, fixed }) =>
    names.length === 1
      ? `The data do not depend on ${names[0]}, so its value means nothing. Hold it fixed, or add data that see it.`
      : `The data fix only ${fixed ?? 'a combination'}, and not ${listed(names)} separately. Hold one of them fixed to measure the others.`,
  'sign-not-fixed': ({ names }) =>
    `The data do not fix the sign of ${listed(names)}: the other sign fits as well. The value and the interval are for one of the two.`,
  'several-minima': ({ count }) =>
    `The data cannot tell ${count} minima apart. The values and the intervals are those of the first.`,
  'crystal-field-not-fixed': ({ names }) =>
    `These curves do not fix the crystal field: they let ${listed(names)} change it by more than a quarter. Add energy levels from spectroscopy, or fit fewer terms.`,
  'open-interval': ({ name, low, high }) =>
    low === null && high === null
      ? `The data bound ${name} on neither side, so quote no value for it.`
      : `The data bound ${name} only from ${low === null ? 'above' : 'below'}. Quote ${name} ${low === null ? '<' : '>'} ${significant(low ?? high ?? 0, 3)}, and not its error.`,
  'at-bound': ({ names }) =>
    `The interval of ${listed(names)} ends at a bound that the model sets, and not where the data end it.`,
  profiled: ({ names }) =>
    `The linear error of ${listed(names)} is not valid. Quote the interval, which comes from the profile of the likelihood.`,
  'intervals-unchecked': ({ names }) =>
    `The intervals of ${listed(names)} are linear ones. Checking them against the likelihood would have taken too long.`,
  'not-thermal': ({ pulls }) =>
    `The state may not be thermal for this Hamiltonian. Its predictions miss the measured ${pullsText(pulls)}.`,
  'few-shots': () =>
    'There are too few shots for so many terms: the coefficients come out too large, and their errors are rough. Fit fewer terms, or discover them.',
  'too-cold': () =>
    "The measured energy cannot be told from the ground state's, so β has only a bound. Other quantities are those at the best β, and their errors are rough.",
  'missing-terms': ({ pulls }, { refit }) =>
    `The model may lack terms. Its predictions miss the measured ${pullsText(pulls)}. ${refit}.`,
  'missed-values': ({ pulls }) =>
    `The model may lack terms. Its predictions miss the measured ${pullsText(pulls)}.`,
  'selected-terms': ({ significant: any }) =>
    any
      ? 'The terms were chosen from these data, and the error bars take that choice as given.'
      : 'No term of the pool is significant, so these data look like a state at infinite temperature. Only the strongest term is fitted.',
  'discovery-stopped': ({ cause }) =>
    `The search for terms stopped early, ${cause === 'fit' ? 'since a larger model could not be fitted' : 'at its limit of steps or terms'}.`,
  inseparable: ({ terms }) =>
    terms.length === 1
      ? `${terms[0]} is a multiple of the identity, so its coefficient means nothing.`
      : `The data cannot tell apart ${listed(terms.map((term) => `[${term}]`))}: one is a combination of the others, so no μ among them is measured alone. The last is held at its start, and the others take up its share.`,
  'operators-rescaled': ({ shifted, divisor }) => {
    const changes = [
      ...(shifted > 0 ? [`shift ${counted(shifted, 'operator')} to be positive`] : []),
      ...(divisor > 1 ? [`scale all by 1/${divisor.toPrecision(6)} to sum to at most I`] : []),
    ];
    return (
      `The operators break the paper's conditions, so its solvers ${changes.join(', and ')}. ` +
      'Coefficients and values are those of the operators as given.'
    );
  },

  'penalty-bias': ({ terms }) =>
    'The penalty pulls large and poorly measured coefficients towards zero, and error bars are widened for that.' +
    (terms.length > 0
      ? ` The values of ${listed(terms)} come more from the penalty than from the data.`
      : ''),
  'skewed-errors': ({ terms }) =>
    `These data hardly tell this state from a colder one, so the errors are skewed. The true size of ${listed(terms)} may be well past the error bar, so quote the 95% intervals instead.`,
  unbounded: ({ terms }) =>
    `The data set no finite value for ${listed(terms)}, so those coefficients are unbounded. Their μ is only where the solver stopped.`,
  'loose-tolerance': ({ shift }, { tolerance }) =>
    `At this tolerance μ could still move by ${magnitude(shift)}; lower ${tolerance} for more digits.`,
  'solver-replaced': ({ solver }) =>
    `These data have no finite solution for ${solver} to reach, so the auto solver was used.`,
  'approximate-error-bars': ({ method, relativeError }) =>
    `Error bars are approximate, to about ${percent(relativeError)}: ${ERROR_BAR_METHODS[method]}.`,
  pseudolikelihood: (_, { maximumEntropy }) =>
    `The estimator is pseudolikelihood. Where the model is wrong, it does not match the measured values; ${maximumEntropy} does.`,
  'independent-rows': (_, { block }) =>
    `The shots are taken as independent. If they are correlated in time, ${block} allows for that.`,
  'slow-mixing': ({ engine }) =>
    `The Markov chains do not mix: after ${engine} they still disagree. Their results are rough, and the stated errors may be too small.`,
  'no-hessian': () => 'The Hessian of this model is too large to form, so there are no error bars.',

  'accuracy-not-met': ({ engine, error }, { accuracy }) =>
    `The engine cannot meet ${accuracy}: with ${engine}, μ may be off by ${offBy(error)}.`,
  'inexact-values': ({ engine, error }) =>
    `With ${engine}, computed values may be off by ${offBy(error)}; the engine can do no better at this temperature.`,
  'no-solution-on-engine': ({ engine }) =>
    `Even with ${engine}, nothing fits these data exactly. They may be too cold for this engine, or no state may give them.`,
  'curve-not-converged': ({ quantity, share }) =>
    `The curves of ${quantity} may be off by ${significant(100 * share, 2)}% of their peak, since more accuracy would take too long.`,
  'sampled-spectrum': () =>
    'The Lanczos method only samples the spectrum. So no levels are listed, and the entropy and the energy are estimates with no errors.',
  winding: (_, { engine }) =>
    `Correlations reach all the way round this ring, so the cluster expansion misses them. For up to 22 qubits, use ${engine('sampled')} instead.`,
  'worker-failed': ({ cause, threads }) =>
    `A worker thread did not start (${cause}), so ${threads > 1 ? `${threads} threads` : 'one thread'} did the work.`,

  'idle-directions': () =>
    'Directions of λ that do not change the state have eigenvalue 1, and are left out of the spectra.',
  'approximate-hessian': ({ engine }) => `The Hessian comes from ${engine}.`,
};

function warningText(warning: Warning, controls: Controls): string {
  return (WORDINGS[warning.code] as (own: Warning, controls: Controls) => string)(
    warning,
    controls,
  );
}

/** The fields that carry these warnings in a result. */
export function warned(warningCodes: Warning[]): Required<Warned> {
  return { warnings: warningCodes.map((warning) => warningText(warning, NO_HOST)), warningCodes };
}

/** A result's warnings in a host's own words. */
export function warningsFor(result: Warned | null | undefined, controls: Controls): string[] {
  return (
    result?.warningCodes?.map((warning) => warningText(warning, controls)) ?? result?.warnings ?? []
  );
}

function describeViolation({ terms, measuredMean, upperBound }: PositivityViolation): string {
  const shown = terms.slice(0, 4).map(({ term, weight }, k) => {
    const sign = weight < 0 ? '− ' : k > 0 ? '+ ' : '';
    const size = significant(Math.abs(weight), 3);
    return sign + (size === '1' ? '' : `${size} `) + (/[+-]/.test(term) ? `(${term})` : term);
  });
  const sum = shown.join(' ') + (terms.length > shown.length ? ' + …' : '');
  return (
    `Positivity is violated: the measured mean of ${sum} is ${Number(measuredMean.toPrecision(6))}, which is at least ` +
    `${significant(measuredMean - upperBound, 3)} more than any state can give.`
  );
}
