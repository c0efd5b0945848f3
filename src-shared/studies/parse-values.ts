import { z } from 'zod';
import { AXIS_SCHEMAS } from '../contract/study.ts';
import type { Axis, SettingAxis, Sweep } from '../contract/study.ts';
import { parseWith } from '../parse-with.ts';
import { InputError, quote, withPlace } from '../input-error.ts';
import { axisLabel, isNamedAxis } from './axes.ts';
import { MAX_STUDY_RUNS } from './expand.ts';

const WORDS = new Map([
  ['true', true],
  ['on', true],
  ['false', false],
  ['off', false],
]);

/** An axis's values from text such as `qis, gd`, `0.5, 1, 2`, `4..8` or `on, off`. */
export function parseAxisValues<A extends Axis>(axis: A, text: string): NonNullable<Sweep[A]> {
  // A list of sites, and the name of a data set, may hold commas of its own.
  const isText = axis === 'sites' || axis === 'data';
  const separator = !isText ? /[\s,]+/ : text.includes(';') ? ';' : ',';
  const items = text
    .split(separator)
    .map((item) => item.trim())
    .filter((item) => item !== '');
  const schema = isNamedAxis(axis) ? z.number() : AXIS_SCHEMAS[axis as SettingAxis];
  if (items.length === 0) throw new InputError(`${axisLabel(axis)} needs at least one value`);
  const values = items.flatMap((item) =>
    withPlace(`${isNamedAxis(axis) ? axisLabel(axis) : axis} ${quote(item)}`, () =>
      (isText ? [axis === 'sites' ? item.replaceAll(' ', '') : item] : expand(item)).map((value) =>
        parseWith(schema, value),
      ),
    ),
  );
  return values as NonNullable<Sweep[A]>;
}

function expand(item: string): (string | number | boolean)[] {
  const range = /^(\d+)\.\.(\d+)$/.exec(item);
  if (!range)
    return [WORDS.get(item.toLowerCase()) ?? (Number.isNaN(Number(item)) ? item : Number(item))];
  const [first, length] = [Number(range[1]), Number(range[2]) - Number(range[1]) + 1];
  if (length < 1 || length > MAX_STUDY_RUNS)
    throw new InputError(`a range must rise, by at most ${MAX_STUDY_RUNS}`);
  return Array.from({ length }, (_, k) => first + k);
}
