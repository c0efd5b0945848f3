import { termText, typeset } from '../notation.ts';
import { roundToError } from '../number-text.ts';
import type { Goodness, NestedTest } from '../contract/physics.ts';
import type { RunDetail, RunSummary } from '../contract/run.ts';
import { counted, significant } from '../display.ts';
import { isSuccess } from './status.ts';

export const SIGNIFICANCE = 0.05;

/** A rejection with a larger p than this could well be chance. */
const MARGINAL = 0.005;

export type Verdict = 'consistent' | 'rejected' | 'untested';

export function verdictOf(goodness: Goodness | null | undefined): Verdict {
  if (!goodness) return 'untested';
  return goodness.p < SIGNIFICANCE ? 'rejected' : 'consistent';
}

/** Far in the tail, only the order of a calibrated p would mean anything, and then not even that. */
export function pValueText(p: number): string {
  return p < 1e-6 ? '< 1e-6' : significant(p, p < 1e-3 ? 1 : 2);
}

export function goodnessText({ chi2, dof, p }: Goodness): string {
  return `χ² = ${chi2.toFixed(chi2 < 100 ? 1 : 0)} on ${counted(dof, 'degree')} of freedom, p ${p < 1e-6 ? '' : '= '}${pValueText(p)}`;
}

/** A few words, for a table. Null for a run that has no fit to judge. */
export function verdictLabel({
  status,
  goodness,
}: Pick<RunSummary, 'status' | 'goodness'>): Verdict | null {
  return isSuccess(status) ? verdictOf(goodness) : null;
}

/** What the held-out data say of a run's model. */
export function verdictSentence({
  setup,
  data,
  result,
  goodness,
  status,
}: RunDetail): string | null {
  if (!result || !isSuccess(status)) return null;
  const subject = setup.thermometry ? 'A thermal state of this Hamiltonian' : 'The model';
  if (goodness) {
    const isRejected = verdictOf(goodness) === 'rejected';
    const finding = `${subject} ${isRejected ? 'is rejected by' : 'is consistent with'} the ${result.deviance === undefined ? 'held-out ' : ''}data: ${goodnessText(goodness)}.`;
    if (result.blocks?.some(({ curve }) => curve && !curve.errors))
      return `${finding} Curves that have no errors are not part of this test.`;
    const searchedAll =
      result.discovery && !result.warningCodes?.some(({ code }) => code === 'discovery-stopped');
    return isRejected && searchedAll
      ? `${finding} No term left in the pool passes the search's threshold, so what is missing is weak, or outside the pool.`
      : finding;
  }
  if (result.deviance !== undefined)
    return data.hasErrors
      ? `${subject} is untested: it has as many parameters as the data have independent values.`
      : `${subject} is untested: the data have no errors, so their scatter is estimated from the residuals.`;
  if (result.thermometry?.bound !== undefined)
    return `${subject} is untested: the test needs a measured β.`;
  if (result.warningCodes?.some(({ code }) => code === 'few-shots'))
    return `${subject} is untested: the test needs more shots.`;
  if (result.outside.length === 0)
    return `${subject} is untested: the fit uses every measured value, so none is left to test it.`;
  if (result.goodness === undefined)
    return `${subject} is untested: this run is older than the test, so run it again.`;
  return result.outside.some(({ score }) => score !== null)
    ? `${subject} is untested: the engine's errors are larger than those of the held-out data.`
    : `${subject} is untested: the values that could test it have no errors.`;
}

/** For a rejected model: what it gets wrong, how much that matters, and what to do next. */
export function rejectionText({ setup, result, goodness }: RunDetail): string | null {
  if (!result || !goodness || verdictOf(goodness) !== 'rejected') return null;
  const [worst] = result.outside;
  const factor = significant(Math.sqrt(goodness.chi2 / goodness.dof), 2);
  if (!worst?.flagged) {
    const size = `The residuals are typically ${factor} times the data's errors.`;
    if (goodness.p > MARGINAL)
      return `${size} Noise alone rejects a right model once in twenty runs, so this may be chance.`;
    return result.blocks?.some(({ curve }) => curve)
      ? `${size} An instrument's errors are often only its repeatability, so look at the residuals. If they drift, check the mass and the diamagnetism, or add a term.`
      : `${size} No single value stands out, so the model may lack weak terms, or those errors may be too small.`;
  }
  const [measured, predicted] = [worst.measured, worst.predicted].map((value) =>
    typeset(roundToError(value, worst.error).value),
  );
  const term = termText(worst.term);
  const miss = `It predicts ${predicted} for ⟨${term}⟩, and ${measured} was measured, which is ${Math.abs(worst.score ?? 0).toFixed(1)} errors away.`;
  return setup.thermometry
    ? `${miss} So β may not be a true temperature. Check the Hamiltonian, or learn it from the data.`
    : `${miss} The coefficients may be biased by more than their errors. Add the missing terms and fit again.`;
}

/** A fit that converged has no more to say of that than its convergence chart does, unless nothing tests the model. */
export function isMessageRoutine({ status, data, result }: RunDetail): boolean {
  return status === 'converged' && (data.hasErrors || result?.deviance !== undefined);
}

export function nestedSentence(test: NestedTest): string {
  if ('reason' in test) return `Neither model can be tested against the other: ${test.reason}.`;
  const extra = `the ${counted(test.extraTerms, 'extra parameter')} of run ${test.larger}`;
  return test.justified
    ? `The larger model is justified: run ${test.smaller} misses what ${extra} would fit (${goodnessText(test)}).`
    : `The larger model is not justified: run ${test.smaller} does as well without ${extra} (${goodnessText(test)}).`;
}

export function goodnessCells(goodness: Goodness | null): (number | null)[] {
  return [goodness?.chi2 ?? null, goodness?.dof ?? null, goodness?.p ?? null];
}
