import type { FitResult } from '../contract/result.ts';
import { counted, magnitude, significant } from '../display.ts';

type Findings = Pick<
  FitResult,
  'status' | 'residual' | 'iterations' | 'regularization' | 'witness' | 'engine' | 'estimator'
>;

export interface Circumstances {
  /** Where the loss, and not the residual, decided convergence. */
  lossTolerance?: number;
  hasErrors?: boolean;
  penaltyGiven?: boolean;
  /** The engine's values scatter, and the fit ended within that. */
  sampled?: boolean;
  thermometry?: boolean;
  /** False where an approximate engine knows that it is out of its depth. */
  trusted?: boolean;
  /** Where the fit searched for its minimum from several points, how many. */
  starts?: number;
  /** A minimum with a smaller misfit was found, which the data cannot tell from the reported one. */
  hasDeeperRival?: boolean;
}

/** Why a fit stopped, in plain words. */
export function stopMessage(
  result: Findings,
  {
    lossTolerance,
    hasErrors,
    penaltyGiven,
    sampled,
    thermometry,
    trusted,
    starts,
    hasDeeperRival,
  }: Circumstances,
): string {
  const residual = magnitude(result.residual);
  switch (result.status) {
    case 'converged':
      if (starts && hasDeeperRival)
        return `This is the minimum that the model's own values lead to. Of ${counted(starts, 'starting point')}, another reached a smaller misfit, but by no more than the waves in the residuals explain.`;
      if (starts) {
        const optimum =
          result.estimator === 'likelihood'
            ? 'The likelihood is at the highest maximum'
            : 'The misfit is at the lowest minimum';
        return `${optimum} that was found from ${counted(starts, 'starting point')}.`;
      }
      if (result.estimator === 'pseudolikelihood')
        return `The pseudolikelihood is at its maximum: its gradient is ${residual}.`;
      if (thermometry && lossTolerance === undefined)
        return `At this β the state has the measured energy: the residual is ${residual}.`;
      if (sampled)
        return `The fit matches every expectation value within the noise of its samples: the residual is ${residual}.`;
      return lossTolerance !== undefined
        ? `The loss fell to its tolerance of ${magnitude(lossTolerance)}.`
        : `The fit matches every expectation value: the residual is ${residual}.`;
    case 'regularized': {
      const { penalty = 0, chiSquared = null, values = 0 } = result.regularization ?? {};
      const quality =
        chiSquared === null ? '' : `, with χ² = ${chiSquared.toFixed(1)} on ${values} values`;
      const kappa = `κ = ${significant(penalty, 3)}`;
      if (penaltyGiven) return `Fitted with the penalty ${kappa} that was asked for${quality}.`;
      const cause = result.witness ? 'No state gives' : 'No state was found that gives';
      return `${cause} these values exactly, so this is the nearest within their errors${quality} (penalty ${kappa}).`;
    }
    case 'boundary':
      return 'The data lie on the edge of what states can give, as a pure state does. The state has converged, but some coefficients grow without limit.';
    case 'infeasible':
      return `No state gives these values, so the coefficients mean nothing. ${
        hasErrors ? 'Allow a penalty' : 'Give errors with the values, or set a penalty,'
      } to fit the nearest state.`;
    case 'iteration-limit':
      return `Stopped at the limit of ${result.iterations} iterations, with a residual of ${residual}.`;
    case 'stalled':
      return trusted
        ? `The solver could not improve on a residual of ${residual}.`
        : `The ${result.engine.name} engine is not accurate on these data, so the coefficients cannot be trusted.`;
    case 'diverged':
      return `The steps blew up at iteration ${result.iterations}. A smaller step, or the auto solver, may converge.`;
  }
}
