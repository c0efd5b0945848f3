// Carries the errors of a model's parameters over to its thermal state.
import { Cholesky } from '../numerics/algebra/cholesky.ts';
import { denseOf } from '../../src-shared/algebra/matrix.ts';
import { addScaled, dot, scale, type Vector } from '../../src-shared/algebra/vector.ts';
import { FINE_HESSIAN } from '../numerics/evaluator.ts';
import { ParameterCovariance } from '../data/statistics/parameter-covariance.ts';
import type { Engine } from '../engines/engine.ts';
import { Algebra } from '../numerics/algebra/algebra.ts';
import type { FittedState } from './fit.ts';
import type { GibbsModel } from './gibbs-model.ts';
import { noObservations } from './observations.ts';
import type { Exponent } from './prepared-model.ts';

/** Shifts of the parameters whose outer products add up to their covariance. Null unless every parameter has an error. */
export function modesOf(
  algebra: Algebra,
  errors: readonly (number | null)[],
  correlation: number[][] | null | undefined,
): Vector[] | null {
  if (!correlation || errors.includes(null)) return null;
  const { levels, vectors } = algebra.eigenpairs(denseOf({ re: correlation }));
  return Array.from(levels, (level, k) =>
    Float64Array.from(
      errors,
      (error, j) =>
        (error ?? 0) * Math.sqrt(Math.max(level, 0)) * vectors.re[k * errors.length + j],
    ),
  );
}

export async function uncertainState(
  { gibbs, theta, slopes, logBetaSlopes }: Exponent & { gibbs: GibbsModel },
  engine: Engine,
  modes: Vector[] | null,
): Promise<FittedState> {
  const state = { model: gibbs, engine, theta, observations: noObservations(theta) };
  if (!modes) return { ...state, parameters: null };
  const byParameter = slopes();
  // With no Pauli strings to ask the engine for, the responses of the entropy and the energy come from the Hessian.
  const matrix = gibbs.system ? null : await engine.hessian(theta, FINE_HESSIAN);
  const parameters = new ParameterCovariance({
    theta,
    hessian: matrix && {
      matrix,
      factor: Cholesky.shifted(matrix, gibbs.scales.variances, 1e-14).factor,
    },
    modes: modes.map((mode) =>
      byParameter.reduce((total, slope, j) => addScaled(total, mode[j], slope), scale(0, theta)),
    ),
    logBetaShifts: logBetaSlopes ? modes.map((mode) => dot(mode, logBetaSlopes)) : undefined,
    data: null,
    ridge: null,
    engine: null,
  });
  return { ...state, parameters };
}
