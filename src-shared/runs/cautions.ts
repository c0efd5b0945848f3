import type { RunDetail } from '../contract/run.ts';

/** What must travel with a run's coefficients. Plain ASCII and none of the user's text: it goes into code and LaTeX. */
export function cautionsOn({ status, result, residual }: RunDetail): string[] {
  const { regularization, inseparable = [], outside = [] } = result ?? {};
  const quality = regularization?.chiSquared
    ? `, with chi-squared ${regularization.chiSquared.toFixed(1)} on ${regularization.values} values`
    : '';
  return [
    ...(status === 'converged' || status === 'regularized'
      ? []
      : status === 'boundary'
        ? ['The data lie on the boundary of the set of states, where error bars are only rough.']
        : [
            `The fit did not converge: it is ${status === 'iteration-limit' ? 'at its iteration limit' : status}, with a residual of ${residual?.toExponential(1)}.`,
          ]),
    ...(regularization
      ? [`The fit was penalised${quality}, which pulls coefficients towards zero.`]
      : []),
    ...(inseparable.length > 0
      ? ['Some terms are combinations of others, so their coefficients are not unique.']
      : []),
    ...(outside.some(({ flagged }) => flagged)
      ? ['Measured strings outside the model show that it lacks terms.']
      : []),
  ];
}
