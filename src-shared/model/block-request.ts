// The [[data]] tables of a model file.
import { z } from 'zod';
import { type SampleFacts, sampleSchema } from '../contract/curves.ts';
import { type Conditions, directionSchema } from '../contract/data.ts';
import { COLUMN_ROLES, type ReadOptions, readOptionsSchema } from '../contract/reading.ts';
import { messageOf, quote } from '../input-error.ts';
import { parseSites } from '../physics/sites.ts';
import { choiceHint, ModelError } from './model-error.ts';
import { isName, isNumberedOperator } from './syntax.ts';
import { type Formula, TomlValue } from './toml-table.ts';

/** A file that a model asks for, how to read it, and the conditions that it was measured under. */
export interface BlockRequest {
  file: string;
  conditions: Conditions;
  options: ReadOptions;
  /** The readout errors, as `--readout` takes them. */
  readout?: string;
  /** A message that points to the block's place in the model file. */
  error(message: string): ModelError;
}

interface Context {
  /** The names that a block's temperature and field may use, and those that its `set` may use. */
  names: ReadonlySet<string>;
  parameters: ReadonlySet<string>;
  check(formula: Formula, names: ReadonlySet<string>): void;
  misplaced(key: string): string | undefined;
}

const OWN_KEYS = ['file', 'temperature', 'field', 'direction', 'set', 'readout', 'sample'];

export const snakeCase = (name: string): string =>
  name.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);

/** A reading option may be spelled as `qubit_order`, as its flag `qubit-order`, or as `qubitOrder` in a saved mapping. */
const OPTION_OF_KEY = new Map<string, keyof ReadOptions>(
  readOptionsSchema
    .keyof()
    .options.flatMap((option) =>
      [snakeCase(option), snakeCase(option).replaceAll('_', '-'), option].map(
        (key) => [key, option] as const,
      ),
    ),
).set('error', 'valueError');

export function blockTablesOf(given: TomlValue | undefined): TomlValue[] {
  if (!given || given.items) return given?.items ?? [];
  throw given.errorAtKey('write each block of data under [[data]], with two pairs of brackets');
}

export function blockRequestOf(
  table: TomlValue,
  { names, parameters, check, misplaced }: Context,
): BlockRequest {
  const entries = table.table(
    [...OWN_KEYS, ...OPTION_OF_KEY.keys()],
    (key) =>
      misplaced(key) ??
      choiceHint(key, [...OWN_KEYS, 'error', ...readOptionsSchema.keyof().options.map(snakeCase)]),
  );
  const file = table.get('file');
  if (!file) throw table.error('this block needs a file, as in file = "data.csv"');
  const formula = (value: TomlValue | undefined, known = names): string | undefined => {
    if (value) check(value.formula(), known);
    return value?.formula().text;
  };
  const set = [...(table.get('set')?.table() ?? [])].map(([name, value]) => {
    if (!isName(name) || isNumberedOperator(name))
      throw value.errorAtKey(`${quote(name)} cannot be a name in a formula`);
    return [name, formula(value, parameters)];
  });
  const options = [...entries].flatMap(([key, value]) => {
    const option = OPTION_OF_KEY.get(key);
    return option ? [[option, optionOf(option, value)]] : [];
  });
  // A list gives each of several columns its own temperature or field.
  const [temperature, field] = (['temperature', 'field'] as const).map((key) => {
    const value = table.get(key);
    if (!value?.items) return formula(value);
    options.push([`${key}s`, optionOf(`${key}s`, value)]);
    return undefined;
  });
  return {
    file: file.as(z.string().min(1), 'the name of a file, in quotes'),
    conditions: {
      temperature,
      field,
      direction: table
        .get('direction')
        ?.as(directionSchema, '"powder", "x", "y", "z", or a vector such as [1, 1, 0]'),
      set: set.length > 0 ? Object.fromEntries(set) : undefined,
    },
    options: { ...sampleOf(table.get('sample')), ...Object.fromEntries(options) },
    readout: table.get('readout')?.as(z.string(), 'two chances in quotes, as in "0.01:0.03"'),
    error: (message) => file.error(message),
  };
}

/** Reads a [sample] table. */
export function sampleOf(table: TomlValue | undefined, hint?: Context['misplaced']): SampleFacts {
  const entries = table?.table(sampleSchema.keyof().options.map(snakeCase), hint) ?? [];
  return Object.fromEntries(
    [...entries].map(([key, value]) => {
      const option = OPTION_OF_KEY.get(key) as keyof SampleFacts;
      return [option, optionOf(option, value)];
    }),
  );
}

function optionOf(option: keyof ReadOptions, value: TomlValue): unknown {
  let given = value.plain;
  try {
    if (option === 'sites' && typeof given === 'string') given = parseSites(given);
  } catch (error) {
    throw value.error(messageOf(error));
  }
  if (option === 'siteAxis' && typeof given === 'string') given = given.split(',').map(Number);
  if (option === 'where' && typeof given === 'string') {
    const [column, ...rest] = given.split('=');
    given = rest.length > 0 ? { column, equals: rest.join('=') } : given;
  }
  if (option === 'columns')
    given = Object.fromEntries(
      [...value.table(COLUMN_ROLES)].map(([role, column]) => [
        role,
        String(
          column.as(
            z.union([z.string(), z.int().min(1)]),
            "a column's header in quotes, or its number from 1",
          ),
        ) || null,
      ]),
    );
  const parsed = readOptionsSchema.shape[option].safeParse(given);
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  const place = path.reduce<TomlValue>((parent, key) => parent.get(String(key)) ?? parent, value);
  throw place.error(`${[value.key, ...path].map(String).join('.')}: ${message}`);
}
