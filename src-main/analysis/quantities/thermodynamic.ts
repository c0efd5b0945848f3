import { dot, maxAbs, scale, subtract, type Vector } from '../../../src-shared/algebra/vector.ts';
import { weightedSum, type Term } from '../../../src-shared/physics/pauli.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { FINE_HESSIAN, FULL_ACCURACY } from '../../numerics/evaluator.ts';
import type { ParameterCovariance } from '../../data/statistics/parameter-covariance.ts';
import type { Expectation } from '../../engines/engine.ts';
import type { FittedState } from '../../model/fit.ts';
import { prepare } from '../../model/prepare.ts';
import { simulateValues } from '../../model/refinement.ts';
import { entropyGradient, thermodynamics } from '../thermodynamics.ts';

/** Values to about this are enough beside any noise, and spare a cold engine its widest levels. */
const DOUBLED_ACCURACY = 1e-3;

/** A quantity that the engine gives with no density matrix. */
export interface Thermodynamic {
  value: number;
  engineError: number;
  /** Rough seconds for `at`. */
  cost: number;
  at(theta: Vector): Promise<number>;
  gradient(parameters: ParameterCovariance): Promise<Vector>;
}

/** The exponent's parts that lie within the sites: each learned term's, and then the fixed terms' sum. */
function partsWithin({ terms, fixed }: PauliSystem, sites: readonly number[] | null): Term[] {
  const inside = new Set(sites);
  return [...terms, fixed].map((term) =>
    term.filter(
      ({ factors }) =>
        !sites || (factors.length > 0 && factors.every(({ qubit }) => inside.has(qubit))),
    ),
  );
}

/** Σ μ ⟨H⟩ over the strings within the sites. In thermometry μ is `known`, and only the state is uncertain. */
export async function energyOf(
  fit: FittedState,
  sites: readonly number[] | null,
  known: boolean,
): Promise<Thermodynamic> {
  const {
    model: { system, setup },
    engine,
    theta,
  } = fit;
  const parts = system && partsWithin(system, sites);
  const coefficients = (own: Vector): Vector => (known ? own.map(() => -setup.beta) : own);
  const valuesAt = async (own: Vector): Promise<Expectation> =>
    parts
      ? engine.expect(own, parts)
      : { values: (await engine.evaluate(own, FULL_ACCURACY)).values, errors: new Float64Array(0) };
  const energy = (own: Vector, values: Vector): number =>
    -(dot(coefficients(own), values) + (values[own.length] ?? 0)) / setup.beta || 0;
  const { values, errors } = await valuesAt(theta);
  const exponent =
    parts &&
    weightedSum(parts, [...coefficients(theta), 1]).filter(({ factors }) => factors.length > 0);
  return {
    value: energy(theta, values),
    engineError:
      maxAbs(errors) > 0 && exponent
        ? (await engine.expect(theta, [exponent])).errors[0] / setup.beta
        : 0,
    cost: engine.cost.evaluation,
    at: async (own) => energy(own, (await valuesAt(own)).values),
    async gradient(parameters) {
      const fromHessian = parameters.response(coefficients(theta));
      let response = fromHessian ?? scale(0, theta);
      if (exponent && (!fromHessian || sites || system.fixed.length > 0))
        [response] =
          exponent.length > 0
            ? await engine.covariances(theta, [exponent], FINE_HESSIAN)
            : [scale(0, theta)];
      return response.map((entry, j) => -(entry + (known ? 0 : values[j])) / setup.beta);
    },
  };
}

export async function entropyOf(fit: FittedState): Promise<Thermodynamic> {
  const { model, engine, theta } = fit;
  const at = async (own: Vector): Promise<number> =>
    (await thermodynamics(model, engine, own, await engine.evaluate(own, FULL_ACCURACY))).entropy;
  const energyError =
    engine.errorKind === 'rounding' ? 0 : (await energyOf(fit, null, false)).engineError;
  return {
    value: await at(theta),
    engineError: model.setup.beta * energyError + (await engine.logZError(theta)),
    cost: engine.cost.evaluation,
    at,
    gradient: (parameters) => entropyGradient(fit, parameters),
  };
}

/** −ln tr ρ² = 2 ln Z(β) − ln Z(2β). */
export async function renyiOf({ model, engine, theta }: FittedState): Promise<Thermodynamic> {
  const { setup, workbench } = model;
  const settings = {
    ...setup.engine,
    accuracy:
      setup.engine.accuracy ?? (engine.errorKind === 'truncation' ? DOUBLED_ACCURACY : undefined),
  };
  const doubled = await prepare({ ...setup, beta: 2 * setup.beta, engine: settings }, workbench);
  const cold = await simulateValues(doubled, scale(2, theta));
  const warm = await engine.evaluate(theta, FULL_ACCURACY);
  return {
    value: 2 * warm.logZ - cold.logZ,
    engineError:
      2 * (await engine.logZError(theta)) + (await cold.engine.logZError(scale(2, theta))),
    cost: engine.cost.evaluation + cold.engine.cost.evaluation,
    at: async (own) =>
      2 * (await engine.evaluate(own, FULL_ACCURACY)).logZ -
      (await cold.engine.evaluate(scale(2, own), FULL_ACCURACY)).logZ,
    gradient: async () => scale(2, subtract(warm.values, cold.values)),
  };
}
