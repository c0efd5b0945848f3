/** An array of any rank, from NumPy or from nested lists. Indices run in row-major order. */
export interface NumberArray {
  name: string;
  shape: number[];
  re: (index: number) => number;
  im: (index: number) => number;
  /** Where it starts, in a text file. */
  line?: number;
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function formatShape(shape: readonly number[]): string {
  return `(${shape.join(', ')})`;
}

/** The array at one index of the first axis. */
export function subArray(array: NumberArray, index: number, name: string): NumberArray {
  const shape = array.shape.slice(1);
  const offset = index * sizeOf(shape);
  return {
    ...array,
    name,
    shape,
    re: (at) => array.re(offset + at),
    im: (at) => array.im(offset + at),
  };
}
