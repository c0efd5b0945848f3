import { InputError, quote } from '../../input-error.ts';
import type { NumberArray } from '../arrays/number-array.ts';
import { formatShape, sizeOf } from '../arrays/number-array.ts';
import { MAX_FILE_BYTES } from '../limits.ts';
import { cellOf, Complex, Dict } from './literal.ts';
import type { Literal } from './literal.ts';

/** Nested lists of numbers as an array. At any depth `{re, im}` may stand for a complex part. */
export function arrayOf(value: Literal, name: string): NumberArray {
  const shape: number[] = [];
  for (let inner = realPart(value); Array.isArray(inner); inner = realPart(inner[0])) {
    shape.push(inner.length);
  }
  const size = sizeOf(shape);
  // Each number takes at least two characters, so a larger shape means ragged lists.
  const ragged = (): InputError =>
    new InputError(
      `the lists in ${name} differ in length; the first ones have the shape ${formatShape(shape)}`,
    );
  if (2 * size > MAX_FILE_BYTES) throw ragged();
  const re = new Float64Array(size);
  let im: Float64Array | undefined;

  function fill(item: Literal, depth: number, index: number, target: Float64Array): void {
    if (Array.isArray(item)) {
      if (item.length !== shape[depth]) throw ragged();
      for (let at = 0; at < item.length; at++)
        fill(item[at], depth + 1, index * item.length + at, target);
    } else if (item instanceof Dict && target === re && realPart(item) !== item) {
      const imaginary = item.get('im', 'imag', 'imaginary');
      fill(realPart(item), depth, index, re);
      if (imaginary !== undefined && imaginary !== null) {
        fill(imaginary, depth, index, (im ??= new Float64Array(size)));
      } else if (item.entries.some(([, part]) => Array.isArray(part) && part !== realPart(item))) {
        throw new InputError(`${name} has a list beside "re" that is not named "im"`);
      }
    } else if (depth < shape.length) {
      throw ragged();
    } else if (typeof item === 'number' || typeof item === 'boolean') {
      target[index] = Number(item);
    } else if (item instanceof Complex && target === re) {
      re[index] = item.re;
      (im ??= new Float64Array(size))[index] = item.im;
    } else {
      throw new InputError(`${name} holds ${quote(cellOf(item) || 'null')}, which is not a number`);
    }
  }
  fill(value, 0, 0, re);
  return { name, shape, re: (index) => re[index], im: (index) => im?.[index] ?? 0 };
}

function realPart(value: Literal): Literal {
  return value instanceof Dict ? (value.get('re', 'real') ?? value) : value;
}
