import type { RunDetail } from '../contract/run.ts';
import { significant } from '../display.ts';
import { formatSites } from '../physics/sites.ts';
import { isSuccess } from './status.ts';
import { goodnessText, verdictOf } from './verdict.ts';

/** What must travel with a run's coefficients. Plain ASCII and none of the user's text: it goes into code and LaTeX. */
export function cautionsOn(run: RunDetail): string[] {
  const { regularization, inseparable = [], outside = [], warningCodes = [] } = run.result ?? {};
  const sites = run.setup.model.kind === 'pauli' && run.setup.model.sites;
  const quality = regularization?.chiSquared
    ? `, with chi-squared ${regularization.chiSquared.toFixed(1)} on ${regularization.values} values`
    : '';
  const has = (wanted: string): boolean => warningCodes.some(({ code }) => code === wanted);
  return [
    ending(run),
    sites && `This describes the qubits ${formatSites(sites)} alone.`,
    regularization && `The fit was penalised${quality}, which pulls coefficients towards zero.`,
    has('not-fixed') && 'The data do not fix every parameter.',
    has('sign-not-fixed') && 'The data do not fix the sign of every parameter.',
    has('crystal-field-not-fixed') && 'These curves do not fix the crystal field.',
    has('several-minima') && 'Other minima fit the data as well as this one.',
    (has('open-interval') || has('profiled')) &&
      'Some linear errors are not valid; see the intervals.',
    has('serial-correlation') &&
      'The residuals are correlated, and the errors to quote allow for that.',
    has('errors-widened') &&
      'The errors are widened, because the residuals exceed the errors of the data.',
    inseparable.length > 0 &&
      !has('not-fixed') &&
      'Some terms are combinations of others, so their coefficients are not unique.',
    verdictOf(run.goodness) === 'rejected' && testedBy(run),
    !run.goodness &&
      outside.some(({ flagged }) => flagged) &&
      'Held-out strings show that the model lacks terms.',
    has('selected-terms') &&
      'The terms were chosen from these data, and the errors take that choice as given.',
    run.result?.estimator === 'pseudolikelihood' && 'The estimator is pseudolikelihood.',
    has('too-cold') &&
      `The data only bound beta, by ${significant(run.result?.thermometry?.bound ?? 0, 2)} at 95 per cent.`,
    has('few-shots') && 'There are too few shots for so many terms.',
    has('slow-mixing') && 'The Markov chains did not mix.',
    has('accuracy-not-met') &&
      'The engine could not meet the accuracy asked for; see its own errors.',
    has('approximate-error-bars') && 'The error bars are approximate.',
  ].filter((caution) => typeof caution === 'string');
}

/** The verdict, in the same plain form. Null for a run that has no fit to judge. */
export function testedBy({ goodness, status, result }: RunDetail): string | null {
  if (!isSuccess(status)) return null;
  const heldOut = result?.deviance === undefined;
  if (!goodness)
    return `The model is untested${heldOut ? ': no data with errors were held out' : ''}.`;
  const figures = goodnessText(goodness).replace('χ²', 'chi-squared').replace('p < ', 'p below ');
  return `The model is ${verdictOf(goodness) === 'rejected' ? 'rejected by' : 'consistent with'} the ${heldOut ? 'held-out ' : ''}data: ${figures}.`;
}

function ending({ status, result, residual, settled }: RunDetail): string | null {
  if (status === 'boundary')
    return 'The data lie on the boundary of the set of states, where error bars are only rough.';
  if (isSuccess(status)) return null;
  const progress = residual === null ? '' : `, with a residual of ${residual.toExponential(1)}`;
  if (result)
    return `The fit did not converge: it is ${status === 'iteration-limit' ? 'at its iteration limit' : status}${progress}.`;
  return settled
    ? `This run is unfinished (${status}): its fit had ended, but its error bars or checks had not.`
    : `This run is unfinished (${status}): its coefficients are only where the solver had got to${progress}.`;
}
