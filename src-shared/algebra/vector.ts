export type Vector = Float64Array;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** a + factor · b. */
export function addScaled(a: Vector, factor: number, b: Vector): Vector {
  const sum = new Float64Array(a.length);
  for (let j = 0; j < a.length; j++) sum[j] = a[j] + factor * b[j];
  return sum;
}

export function subtract(a: Vector, b: Vector): Vector {
  return addScaled(a, -1, b);
}

export function scale(factor: number, a: Vector): Vector {
  return a.map((entry) => factor * entry);
}

/** NaN if any entry is. */
export function maxAbs(a: ArrayLike<number>): number {
  let largest = 0;
  for (let j = 0; j < a.length; j++) largest = Math.max(largest, Math.abs(a[j]));
  return largest;
}

export function sum(a: Iterable<number>): number {
  let total = 0;
  for (const entry of a) total += entry;
  return total;
}

export function unitVector(length: number, index: number): Vector {
  const unit = new Float64Array(length);
  unit[index] = 1;
  return unit;
}

/** `vector`, then zeros up to `length`. */
export function padded(vector: Vector, length: number): Vector {
  const longer = new Float64Array(length);
  longer.set(vector);
  return longer;
}
