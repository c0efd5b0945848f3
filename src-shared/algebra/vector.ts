export type Vector = Float64Array;

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let sum = 0;
  for (let j = 0; j < a.length; j++) sum += a[j] * b[j];
  return sum;
}

/** Σ a[from + k] · b[to + k] over `length` entries. Four sums hide the latency of an addition. */
export function dotRuns(a: Vector, from: number, b: Vector, to: number, length: number): number {
  let s0 = 0;
  let s1 = 0;
  let s2 = 0;
  let s3 = 0;
  let k = 0;
  for (; k + 3 < length; k += 4) {
    s0 += a[from + k] * b[to + k];
    s1 += a[from + k + 1] * b[to + k + 1];
    s2 += a[from + k + 2] * b[to + k + 2];
    s3 += a[from + k + 3] * b[to + k + 3];
  }
  for (; k < length; k++) s0 += a[from + k] * b[to + k];
  return s0 + s1 + (s2 + s3);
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
  const scaled = new Float64Array(a.length);
  for (let j = 0; j < a.length; j++) scaled[j] = factor * a[j];
  return scaled;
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

/** √Σ vector², entry by entry. */
export function rootSumSquares(vectors: readonly Vector[]): Vector {
  const squares = new Float64Array(vectors[0].length);
  for (const vector of vectors)
    for (let j = 0; j < squares.length; j++) squares[j] += vector[j] ** 2;
  return squares.map(Math.sqrt);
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

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** A vector less its parts along some orthonormal ones. */
export function withoutParts(vector: Vector, basis: readonly Vector[]): Vector {
  const rest = vector.slice();
  for (const unit of basis) {
    const part = dotRuns(rest, 0, unit, 0, rest.length);
    for (let j = 0; j < rest.length; j++) rest[j] -= part * unit[j];
  }
  return rest;
}
