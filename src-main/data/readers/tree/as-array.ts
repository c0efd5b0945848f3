import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { numberGrid } from '../containers/number-grid.ts';
import { MAX_FILE_BYTES } from '../../../../src-shared/data/limits.ts';
import { formatShape, NdArray, sizeOf } from './nd-array.ts';
import { cellOf, Complex, Dict, Text, TextFile, Unread } from './tree.ts';
import type { Tree } from './tree.ts';

/** The shape of numbers in any form, by the first item at each depth; undefined for anything else. */
export function shapeOf(value: Tree | undefined): readonly number[] | undefined {
  const inner = value instanceof Dict ? realPart(value) : value;
  if (inner instanceof NdArray) return inner.shape;
  if (inner instanceof TextFile) return numberGrid(inner)?.array.shape;
  if (!Array.isArray(inner))
    return typeof inner === 'number' || typeof inner === 'boolean' || inner instanceof Complex
      ? []
      : undefined;
  const rest = shapeOf(inner[0] ?? inner.find((item) => item !== null));
  // Numbers beside records are a list of different things.
  const isMixed =
    inner.length <= 8 &&
    inner.some((item) => holdsRecords(item) && (rest?.length || item instanceof Dict));
  return rest && !isMixed ? [inner.length, ...rest] : undefined;
}

/** Whether these are numbers along at most one axis, as a row or a column of MATLAB's is. */
export function isVector(value: Tree | undefined): boolean {
  return (shapeOf(value)?.filter((length) => length > 1).length ?? 2) < 2;
}

/** The first real parts of numbers in any form, even if their lists differ in length. */
export function firstNumbers(value: Tree, limit = 16_384): number[] {
  const inner = value instanceof TextFile ? numberGrid(value)?.array : realPart(value);
  if (inner instanceof NdArray) return inner.head(limit);
  if (!Array.isArray(inner)) return [inner instanceof Complex ? inner.re : Number(inner ?? NaN)];
  const numbers: number[] = [];
  for (const item of inner) {
    if (numbers.length >= limit) break;
    for (const number of firstNumbers(item, limit - numbers.length)) numbers.push(number);
  }
  return numbers;
}

/** NaN marks a missing entry, and so does not count as a fraction. */
export function isFraction(value: number): boolean {
  return Number.isFinite(value) && !Number.isInteger(value);
}

/** Numbers in any form as one array. At any depth `{re, im}` may stand for a complex part. */
export function asArray(value: Tree, name: string, line?: number): NdArray {
  const whole = value instanceof TextFile ? numberGrid(value)?.array : value;
  if (whole instanceof NdArray) return whole.view({ name });
  if (whole instanceof Unread) throw new InputError(`${name} ${whole.reason}`);
  const shape = shapeOf(value);
  if (!shape) throw new InputError(`${name} does not hold numbers`);
  const size = sizeOf(shape);
  const ragged = (): InputError =>
    new InputError(
      `the lists in ${name} differ in length; the first ones have the shape ${formatShape(shape)}`,
    );
  // Each number takes at least two characters, so a larger shape means ragged lists.
  if (2 * size > MAX_FILE_BYTES) throw ragged();
  const re = new Float64Array(size);
  let im: Float64Array | undefined;
  const imaginary = (): Float64Array => (im ??= new Float64Array(size));

  const fill = (item: Tree, depth: number, index: number, target: Float64Array): void => {
    if (Array.isArray(item)) {
      if (item.length !== shape[depth]) throw ragged();
      for (let at = 0; at < item.length; at++)
        fill(item[at], depth + 1, index * item.length + at, target);
    } else if (item instanceof NdArray || item instanceof TextFile) {
      const block = asArray(item, name);
      if (block.shape.join() !== shape.slice(depth).join()) throw ragged();
      for (let at = 0, length = block.size; at < length; at++) {
        target[index * length + at] = block.re(at);
        if (block.storage.im) imaginary()[index * length + at] = block.im(at);
      }
    } else if (item instanceof Dict && target === re && realPart(item) !== item) {
      const given = item.get('im', 'imag', 'imaginary');
      fill(realPart(item), depth, index, re);
      if (given !== undefined && given !== null) {
        fill(given, depth, index, imaginary());
      } else if (item.entries.some(([, part]) => Array.isArray(part) && part !== realPart(item))) {
        throw new InputError(`${name} has a list beside "re" that is not named "im"`);
      }
    } else if (depth < shape.length) {
      throw ragged();
    } else if (typeof item === 'number' || typeof item === 'boolean') {
      target[index] = Number(item);
    } else if (item === null) {
      target[index] = NaN;
    } else if (item instanceof Complex && target === re) {
      re[index] = item.re;
      imaginary()[index] = item.im;
    } else {
      throw new InputError(`${name} holds ${quote(cellOf(item))}, which is not a number`);
    }
  };
  fill(value, 0, 0, re);
  return new NdArray({ name, shape, line }, { re, im });
}

function holdsRecords(value: Tree | undefined): boolean {
  if (Array.isArray(value)) return holdsRecords(value[0]);
  return value instanceof Text || (value instanceof Dict && realPart(value) === value);
}

function realPart(value: Tree): Tree {
  return value instanceof Dict ? (value.get('re', 'real') ?? value) : value;
}
