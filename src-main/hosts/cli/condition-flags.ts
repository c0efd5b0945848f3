// The flags that say under which conditions a model file's state is meant.
import { type Command, InvalidArgumentError } from 'commander';
import {
  type Conditions,
  type Direction,
  directionSchema,
} from '../../../src-shared/contract/data.ts';
import type { StateRequest } from '../../../src-shared/contract/physics.ts';
import { definedOnly } from '../../../src-shared/defined-only.ts';
import { parseNumber } from '../../../src-shared/display.ts';
import { count } from './arguments.ts';

export interface ConditionFlags {
  temperature?: string;
  field?: string;
  direction?: Direction;
}

export function addConditionFlags(command: Command, whose: string): Command {
  return command
    .optionsGroup('Conditions, for a model file:')
    .option('--temperature <T>', `the temperature of ${whose}, in kelvin if the model has a unit`)
    .option('--field <B>', 'the magnetic field, in tesla (default: 0)')
    .option(
      '--direction <axis>',
      'the direction of the field: powder (the default), x, y, z, or a vector such as 1,1,0',
      direction,
    );
}

export function conditionsFromFlags({
  temperature,
  field,
  direction: axis,
}: ConditionFlags): Conditions {
  return definedOnly({ temperature, field, direction: axis });
}

export type StateFlags = ConditionFlags & { block?: number };

export function addStateFlags(command: Command): Command {
  return addConditionFlags(command, 'the state').option(
    '--block <n>',
    "take the conditions of this block (default: the first's)",
    count,
  );
}

export function stateFromFlags(flags: StateFlags): StateRequest {
  return { block: flags.block, conditions: conditionsFromFlags(flags) };
}

function direction(text: string): Direction {
  const parsed = directionSchema.safeParse(
    text.includes(',') ? text.split(',').map(parseNumber) : text.toLowerCase(),
  );
  if (parsed.success) return parsed.data;
  throw new InvalidArgumentError('It must be powder, x, y, z, or three numbers such as 1,1,0.');
}
