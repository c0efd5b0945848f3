// A model file's whole Hamiltonian under one block's conditions, with the Zeeman energy where there is a field.
import { maxAbs, type Vector } from '../algebra/vector.ts';
import type { Conditions } from '../contract/data.ts';
import type { PauliModel } from '../contract/experiment.ts';
import type { DataSummary } from '../contract/reading.ts';
import { counted } from '../display.ts';
import { InputError } from '../input-error.ts';
import { formatTerm } from '../physics/pauli.ts';
import { constant, power, times, type Dual } from './expression.ts';
import { DomainError } from './model-error.ts';
import type { SpinModel } from './model-file.ts';
import { areQubits, axisOf, kelvinOf, Scope } from './scope.ts';
import { pauliTermOf, type SpinOperator, type SpinTerm } from './spin-operator.ts';
import { BOHR_KELVIN_PER_TESLA } from './units.ts';

/** The terms of the moment that a field along the block's direction couples to, each with that direction's component. */
function zeemanTerms(
  model: SpinModel,
  { field, direction }: Conditions,
): (SpinTerm & { component: number })[] {
  if (field === undefined || Number(field) === 0) return [];
  const axis = axisOf(direction);
  if (!axis)
    throw new InputError(
      'a single state needs the direction of its field, which cannot be a powder; set direction to x, y, z or a vector',
    );
  return model.moments.flatMap((terms, a) =>
    axis[a] === 0 ? [] : terms.map((term) => ({ ...term, component: axis[a] })),
  );
}

/** A constant of zero stands first where the model has no terms, so that the list is never empty. */
export function operatorsUnder(model: SpinModel, conditions: Conditions): SpinOperator[] {
  const terms = model.terms.length > 0 ? model.terms : [{ operator: [{ weight: 1, factors: [] }] }];
  return [...terms, ...zeemanTerms(model, conditions)].map(({ operator }) => operator);
}

/**
 * The coefficients of `operatorsUnder` in the model's unit of energy, and β in the inverse of that unit.
 * `defaultBeta` stands where the conditions give no temperature.
 */
export function hamiltonianAt(
  model: SpinModel,
  values: Vector,
  conditions: Conditions,
  defaultBeta: number,
): { beta: Dual; energies: Dual[] } {
  const { evaluate, temperature, field } = new Scope(model, values, conditions);
  const kelvin = kelvinOf(model);
  const energies = [
    ...(model.terms.length > 0
      ? model.terms.map(({ coefficient }) => evaluate(coefficient))
      : [constant(0)]),
    ...zeemanTerms(model, conditions).map(({ coefficient, component }) =>
      times(
        times(evaluate(coefficient), field),
        constant((-BOHR_KELVIN_PER_TESLA * component) / kelvin),
      ),
    ),
  ];
  if (!energies.every(({ value, slopes }) => Number.isFinite(value + maxAbs(slopes ?? []))))
    throw new DomainError('a coefficient of the Hamiltonian is not a finite number');
  return {
    energies,
    beta: temperature
      ? times(constant(kelvin), power(checkedTemperature(temperature), -1))
      : constant(defaultBeta),
  };
}

export function checkedTemperature(temperature: Dual): Dual {
  if (temperature.value > 0 && temperature.value < Infinity) return temperature;
  throw new DomainError(`a temperature must be above 0, and this one is ${temperature.value}`);
}

/** Operators on qubits with their coefficients, as a list of Pauli terms. */
export function pauliModelOf(
  { spins, lattice }: SpinModel,
  operators: readonly SpinOperator[],
  mu: readonly number[],
): PauliModel {
  const terms = operators.map((operator, k) => ({
    term: formatTerm(pauliTermOf(operator)),
    mu: mu[k],
  }));
  return { kind: 'pauli', qubits: spins.length, terms, lattice };
}

/** Refuses data on qubits that do not belong to these spins. */
export function checkQubitData(
  spins: readonly number[],
  { kind, qubits }: Pick<DataSummary, 'kind' | 'qubits'>,
): void {
  if (!areQubits(spins))
    throw new InputError(
      'shots and Pauli values are measured on qubits, and this model has a spin above 1/2',
    );
  if (qubits === null) throw new InputError('these values are not those of Pauli strings');
  if (kind === 'values' ? qubits > spins.length : qubits !== spins.length)
    throw new InputError(
      `the data are of ${counted(qubits, 'qubit')}, and the model has ${counted(spins.length, 'site')}; change sites in the model, or keep some qubits with the block's key sites`,
    );
}
