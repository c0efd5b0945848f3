import { pointSchema } from '../contract/study.ts';
import type { Axis, Sweep } from '../contract/study.ts';
import { parseWith } from '../parse-with.ts';
import { InputError, quote, withPlace } from '../input-error.ts';
import { MAX_STUDY_RUNS } from './expand.ts';

const WORDS = new Map([
  ['true', true],
  ['on', true],
  ['false', false],
  ['off', false],
]);

/** An axis's values from text such as `qis, gd`, `0.5, 1, 2`, `4..8` or `on, off`. */
export function parseAxisValues<A extends Axis>(axis: A, text: string): NonNullable<Sweep[A]> {
  const items = text.split(/[\s,]+/).filter((item) => item !== '');
  if (items.length === 0) throw new InputError(`${axis} needs at least one value`);
  const values = items.flatMap((item) =>
    withPlace(`${axis} ${quote(item)}`, () =>
      expand(item).map((value) => parseWith(pointSchema.shape[axis], value)),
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
