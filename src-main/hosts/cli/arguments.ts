import { InvalidArgumentError, Option } from 'commander';
import { parseNumber } from '../../../src-shared/display.ts';

function numberWhere(holds: (value: number) => boolean, demand: string): (text: string) => number {
  return (text) => {
    const value = parseNumber(text);
    if (holds(value)) return value;
    throw new InvalidArgumentError(`It must be ${demand}.`);
  };
}

export const number = numberWhere(Number.isFinite, 'a number');
export const positive = numberWhere((value) => value > 0, 'a number greater than 0');
export const nonNegative = numberWhere((value) => value >= 0, 'a number, 0 or more');
export const count = numberWhere(
  (value) => Number.isSafeInteger(value) && value > 0,
  'a whole number, 1 or more',
);
export const index = numberWhere(
  (value) => Number.isSafeInteger(value) && value >= 0,
  'a whole number, 0 or more',
);
export const seed = numberWhere(
  (value) => value === value >>> 0,
  'a whole number from 0 to 4294967295',
);

/** For an option or argument that may come many times. */
export function each<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, parse(text)];
}

export function commaList<T>(parse: (text: string) => T): (text: string) => T[] {
  return (text) => text.split(',').map((item) => parse(item));
}

export function assignment(text: string): [name: string, value: string] {
  const at = text.indexOf('=');
  if (at < 1) throw new InvalidArgumentError('It must have the form NAME=VALUE.');
  return [text.slice(0, at).trim(), text.slice(at + 1)];
}

export function namedNumbers(
  parse: (text: string) => number,
): (text: string) => [string, number][] {
  return commaList((item) => {
    const [name, value] = assignment(item);
    return [name, parse(value)];
  });
}

export function choice(flags: string, description: string, choices: readonly string[]): Option {
  return new Option(flags, description).choices(choices);
}
