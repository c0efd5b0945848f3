import type { Dense } from '../../../src-shared/algebra/matrix.ts';
import { maxAbs, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { InputError } from '../../../src-shared/input-error.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { pauliIndex, stateOfPauliValues } from '../../data/statistics/pauli-values.ts';
import { isDiagonal, LETTERS, termKey, type Term } from '../../../src-shared/physics/pauli.ts';
import { namedTerm } from '../../../src-shared/physics/sites.ts';
import type { PauliSystem } from '../../../src-shared/physics/system.ts';
import { termSet } from '../../../src-shared/physics/term-sets.ts';
import { ROUGH_HESSIAN } from '../../numerics/evaluator.ts';
import type { Engine, ReducedStates } from '../../engines/engine.ts';
import { ENGINE_SPECS, reducedStatesOf } from '../../engines/index.ts';
import type { GibbsModel } from '../../model/gibbs-model.ts';
import { expectAccurately } from '../../model/refinement.ts';
import { eigenCost } from '../../numerics/algebra/algebra.ts';

/** Every string of a subsystem, or of a diagonal one every product of Zs. */
const MAX_STRING_QUBITS = { any: 6, diagonal: 10 };
const MAX_MATRIX_QUBITS = 12;

type Subsystems = readonly (readonly number[])[];

/** Where the density matrices of some subsystems come from. */
export interface StateSource {
  states: Dense[];
  /** Rough seconds for `at`. */
  cost: number;
  at(theta: Vector): Promise<Dense[]>;
  /** Where the engine has the derivatives: the changes for this step in each θⱼ, or null for none. */
  derivatives?(step: number): Promise<(j: number) => Dense[] | null>;
  /** Changes that stand for the engine's own errors in the states, scaled by `step`. */
  errors(step: number): Iterable<Dense[]>;
}

/** Why no source gives the state of these sites; null if one does. */
export function stateRefusal(
  { system, dimension }: GibbsModel,
  engine: Engine,
  sites: readonly number[],
): string | null {
  if (!system)
    return dimension > 2 ** MAX_MATRIX_QUBITS
      ? `a density matrix is formed for up to ${2 ** MAX_MATRIX_QUBITS} states, and this model has ${dimension}`
      : null;
  const limit =
    system.qubits <= ENGINE_SPECS.exact.maxQubits ? MAX_MATRIX_QUBITS : stringLimit(system);
  if (sites.length > limit)
    return `in a model of ${system.qubits} qubits, a density matrix is formed on up to ${limit} of them`;
  return limit === MAX_MATRIX_QUBITS
    ? null
    : engine.refusal([{ weight: 1, factors: sites.map((qubit) => ({ letter: 'Z', qubit })) }]);
}

function stringLimit({ strings }: PauliSystem): number {
  return strings.every((factors) => isDiagonal([{ weight: 1, factors }]))
    ? MAX_STRING_QUBITS.diagonal
    : MAX_STRING_QUBITS.any;
}

/** Rough seconds for the states once; it spares nothing else. */
export async function stateCost(
  model: GibbsModel,
  engine: Engine,
  theta: Vector,
  subsystems: Subsystems,
): Promise<number> {
  return (
    (await exactStates(model, theta))?.cost(subsystems) ??
    engine.cost.evaluation * sum(subsystems.map(({ length }) => 2 ** length))
  );
}

async function exactStates(
  { system, setup, workbench, dimension, wholeState }: GibbsModel,
  theta: Vector,
): Promise<ReducedStates | null> {
  if (system) return reducedStatesOf(system, workbench.pool(setup.engine.threads), theta);
  return {
    cost: () => 30 * eigenCost(dimension),
    at: async (point) => [(await wholeState()).matrix(point)],
  };
}

export async function stateSource(
  model: GibbsModel,
  theta: Vector,
  subsystems: Subsystems,
): Promise<StateSource> {
  const exact = await exactStates(model, theta);
  if (!exact) return stringSource(model, theta, subsystems);
  const at = (own: Vector): Promise<Dense[]> => exact.at(own, subsystems);
  return { states: await at(theta), cost: exact.cost(subsystems), at, errors: () => [] };
}

/** From any engine, through the values of the subsystems' strings. */
async function stringSource(
  model: GibbsModel,
  theta: Vector,
  subsystems: Subsystems,
): Promise<StateSource> {
  const letters =
    stringLimit(model.system as PauliSystem) === MAX_STRING_QUBITS.diagonal
      ? (['Z'] as const)
      : LETTERS;
  const numbers = new Map<string, number>();
  const terms: Term[] = [];
  const slots = subsystems.map((sites) =>
    termSet('all', sites.length, letters).map((text) => {
      const local = parseTerm(text);
      const term = namedTerm(local, sites);
      const string = numbers.get(termKey(term)) ?? terms.push(term) - 1;
      numbers.set(termKey(term), string);
      return { string, index: pauliIndex(local[0].factors, sites.length) };
    }),
  );
  const statesOf = (value: (string: number) => number, trace: number): Dense[] =>
    slots.map((own, k) => {
      const values = new Float64Array(4 ** subsystems[k].length).with(0, trace);
      for (const { string, index } of own) values[index] = value(string);
      return stateOfPauliValues(values);
    });
  const { values, errors, engine } = await expectAccurately(model, 'prediction', theta, terms);
  if (!Number.isFinite(maxAbs(errors)))
    throw new InputError(`with ${engine.detail}, the error of this subsystem's state is unknown`);
  return {
    states: statesOf((s) => values[s], 1),
    cost: engine.cost.evaluation * sum(subsystems.map(({ length }) => 2 ** length)),
    async at(own) {
      const there = (await engine.expect(own, terms)).values;
      return statesOf((s) => there[s], 1);
    },
    async derivatives(step) {
      const gradients = await engine.covariances(theta, terms, ROUGH_HESSIAN);
      return (j) =>
        gradients.some((row) => row[j] !== 0) ? statesOf((s) => step * gradients[s][j], 0) : null;
    },
    *errors(step) {
      for (const [string, error] of errors.entries())
        if (error > 0) yield statesOf((s) => (s === string ? step * error : 0), 0);
    },
  };
}
