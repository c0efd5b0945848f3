import type { FitResult, Witness } from '../../../src-shared/contract/result.ts';
import { magnitude, significant } from '../../../src-shared/display.ts';
import { listed } from '../../../src-shared/input-error.ts';
import { improbableChiSquared } from '../../../src-shared/statistics/significance.ts';
import type { Fitting } from './fitting.ts';
import type { Verdict } from './verdict.ts';

type Findings = Omit<FitResult, 'message' | 'warnings'>;

const brief = (value: number): string => significant(value, 3);

/** Why the fit stopped, in plain words. */
export function stopMessage(
  { settings, targets }: Fitting,
  { solution }: Verdict,
  result: Findings,
): string {
  const residual = magnitude(result.residual);
  switch (result.status) {
    case 'converged':
      return settings.lossTolerance !== undefined && targets.minimum !== null
        ? `The loss fell to its tolerance of ${magnitude(settings.lossTolerance)}.`
        : `Every fitted value matches its target: the residual is ${residual}.`;
    case 'regularized': {
      const { penalty = 0, chiSquared = null, values = 0 } = result.regularization ?? {};
      const quality =
        chiSquared === null ? '' : `, with χ² = ${chiSquared.toFixed(1)} on ${values} values`;
      return result.witness
        ? `No state gives these values exactly, so this is the nearest within their errors${quality} (penalty κ = ${brief(penalty)}).`
        : `Fitted with the penalty κ = ${brief(penalty)} that was asked for${quality}.`;
    }
    case 'boundary':
      return 'The data lie on the edge of what states can give, as a pure state does. The state has converged, but some coefficients grow without limit.';
    case 'infeasible':
      return `No state gives these values, so the coefficients mean nothing. ${
        targets.covariance ? 'Allow a penalty' : 'Give errors with the values, or set a penalty,'
      } to fit the nearest state.`;
    case 'iteration-limit':
      return `Stopped at the limit of ${result.iterations} iterations, with a residual of ${residual}.`;
    case 'stalled':
      return solution.trusted
        ? `The solver could not improve on a residual of ${residual}.`
        : `The ${result.engine.name} engine is not accurate on these data, so the coefficients cannot be trusted.`;
    case 'diverged':
      return `The steps blew up at iteration ${result.iterations}. A smaller step, or the auto solver, may converge.`;
  }
}

/** What a reader of the coefficients must know. */
export function cautions(
  { subject, targets }: Fitting,
  verdict: Verdict,
  result: Findings,
): string[] {
  const { witness, regularization, terms, inseparable, outside } = result;
  const notes = witness ? [describeWitness(witness)] : [];
  if (regularization) {
    const ruled = subject.learned
      .filter((_, j) => (verdict.penaltyShares?.[j] ?? 0) > 0.5)
      .map(({ label }) => label);
    notes.push(
      'The penalty pulls large and poorly measured coefficients towards zero.' +
        (ruled.length > 0 ? ` It, more than the data, sets ${listed(ruled)}.` : ''),
    );
    const least = verdict.leastChiSquared;
    if (least !== null && least > improbableChiSquared(regularization.values)) {
      notes.push(
        `No state reaches a χ² below ${least.toFixed(1)} on ${regularization.values} values. Noise cannot ` +
          'explain that: look for a systematic error, such as an overdone readout correction.',
      );
    }
  }
  const unbounded = terms.filter((own) => own.unbounded).map(({ term }) => term);
  if (unbounded.length > 0) {
    notes.push(
      `Unbounded, and so not measured: ${listed(unbounded)}. Their μ is only where the solver stopped.`,
    );
  }
  for (const group of inseparable.slice(0, 10)) {
    notes.push(
      group.length === 1
        ? `${group[0]} is a multiple of the identity, so its coefficient means nothing.`
        : `The data cannot tell apart ${listed(group.map((term) => `[${term}]`))}: one is a combination of the others, so no μ among them is measured alone. The last is held at its start, and the others take up its share.`,
    );
  }
  const slack = (verdict.slack ?? 0) / subject.setup.beta;
  if (slack > 1e-5 && !targets.covariance) {
    notes.push(
      `At this tolerance μ could still move by ${magnitude(slack)}; lower the tolerance for more digits.`,
    );
  }
  const flagged = outside.filter((own) => own.flagged);
  if (flagged.length > 0) {
    const named = flagged.map(({ term, score }) => `${term} (${Math.abs(score ?? 0).toFixed(1)}σ)`);
    notes.push(`The model may lack terms. Its predictions miss the measured ${listed(named, 5)}.`);
  }
  return notes;
}

function describeWitness({ terms, measuredMean, upperBound }: Witness): string {
  const shown = terms.slice(0, 4).map(({ term, weight }, k) => {
    const sign = weight < 0 ? '− ' : k > 0 ? '+ ' : '';
    const size = brief(Math.abs(weight)) === '1' ? '' : `${brief(Math.abs(weight))} `;
    return sign + size + (/[+-]/.test(term) ? `(${term})` : term);
  });
  const sum = shown.join(' ') + (terms.length > shown.length ? ' + …' : '');
  return (
    `Witness: the measured mean of ${sum} is ${Number(measuredMean.toPrecision(6))}, which is ` +
    `${brief(measuredMean - upperBound)} more than any state can give.`
  );
}
