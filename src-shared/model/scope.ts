// The values that a model's names take at one point of a fit, under one block's conditions.
import { unitVector, type Vector } from '../algebra/vector.ts';
import type { Conditions, Direction } from '../contract/data.ts';
import { InputError } from '../input-error.ts';
import { constant, evaluator, type Dual, type Expression } from './expression.ts';
import type { Parameter, SpinModel } from './model-file.ts';
import { AXES_OF_SPACE } from './spin-operator.ts';
import { KELVIN_PER_UNIT } from './units.ts';

export type Evaluate = (expression: Expression) => Dual;

/** A model's names and conditions, evaluated with their derivatives by its free parameters. */
export class Scope {
  readonly evaluate: Evaluate;
  private readonly model: SpinModel;
  private readonly conditions: Conditions;

  /** `values` are those of the free parameters, in their order. */
  constructor(model: SpinModel, values: Vector, conditions: Conditions) {
    const parameters = new Map<string, Dual>();
    let free = 0;
    for (const { name, value, fixed } of model.parameters)
      parameters.set(
        name,
        fixed
          ? constant(value)
          : { value: values[free], slopes: unitVector(values.length, free++) },
      );
    const parameter = (name: string): Dual => {
      const found = parameters.get(name);
      if (found) return found;
      throw new InputError(
        `${name} has no value here; give it one under [parameters], or in the set of every block`,
      );
    };
    const { set = {} } = conditions;
    const ofParameters = evaluator(parameter);
    this.model = model;
    this.conditions = conditions;
    this.evaluate = evaluator((name) =>
      Object.hasOwn(set, name) ? ofParameters(model.formula(set[name])) : parameter(name),
    );
  }

  /** In kelvin, if the model has a unit. Undefined where the conditions give none. */
  get temperature(): Dual | undefined {
    const { temperature } = this.conditions;
    return temperature === undefined ? undefined : this.evaluate(this.model.formula(temperature));
  }

  /** In tesla. */
  get field(): Dual {
    return this.evaluate(this.model.formula(this.conditions.field ?? '0'));
  }
}

export function freeParameters({ parameters }: { parameters: readonly Parameter[] }): Parameter[] {
  return parameters.filter(({ fixed }) => !fixed);
}

export function startOf(model: { parameters: readonly Parameter[] }): Vector {
  return Float64Array.from(freeParameters(model), ({ value }) => value);
}

/** The model's unit of energy in kelvin. With no unit, energies and temperatures are measured alike. */
export function kelvinOf({ unit }: SpinModel): number {
  return KELVIN_PER_UNIT[unit ?? 'K'];
}

/** A direction as a unit vector. Null for a powder. */
export function axisOf(direction: Direction = 'powder'): number[] | null {
  if (direction === 'powder') return null;
  const vector =
    typeof direction === 'string' ? AXES_OF_SPACE.map((axis) => +(axis === direction)) : direction;
  return vector.map((part) => part / Math.hypot(...vector));
}

export function stateCount(spins: readonly number[]): number {
  return spins.reduce((count, spin) => count * (2 * spin + 1), 1);
}

export function areQubits(spins: readonly number[]): boolean {
  return spins.every((spin) => spin === 0.5);
}
