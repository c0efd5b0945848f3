import type { Vector } from '../../../src-shared/algebra/vector.ts';

/** Which entries of a symmetric matrix may be non-zero. */
export interface Shape {
  /** The variable at each position. */
  order: Int32Array;
  /** The position of each variable. */
  position: Int32Array;
  /** By position: the first column that the row reaches. */
  first: Int32Array;
  /** By position: entry (row, column) is stored at offset[row] + column. */
  offset: Int32Array;
  entries: number;
}

export function makeShape(order: Int32Array, first: Int32Array): Shape {
  const position = new Int32Array(order.length);
  const offset = new Int32Array(order.length);
  let entries = 0;
  order.forEach((variable, row) => {
    position[variable] = row;
    offset[row] = entries - first[row];
    entries += row - first[row] + 1;
  });
  return { order, position, first, offset, entries };
}

function fullShape(size: number): Shape {
  return makeShape(
    Int32Array.from({ length: size }, (_, j) => j),
    new Int32Array(size),
  );
}

/**
 * A symmetric matrix stored from each row's first non-zero to the diagonal. A chain's Hessian is a
 * band, a ring's has a few long rows too, and a full matrix is the plain case.
 */
export class Envelope {
  readonly shape: Shape;
  readonly data: Float64Array;

  constructor(shape: Shape, data: Float64Array = new Float64Array(shape.entries)) {
    this.shape = shape;
    this.data = data;
  }

  static full(size: number, entry: (i: number, j: number) => number): Envelope {
    const matrix = new Envelope(fullShape(size));
    let at = 0;
    for (let i = 0; i < size; i++) for (let j = 0; j <= i; j++) matrix.data[at++] = entry(i, j);
    return matrix;
  }

  /** The symmetric part of a square matrix. */
  static symmetrised(rows: readonly Vector[]): Envelope {
    return Envelope.full(rows.length, (i, j) => (rows[i][j] + rows[j][i]) / 2);
  }

  get size(): number {
    return this.shape.order.length;
  }

  get(i: number, j: number): number {
    const at = this.index(i, j);
    return at < 0 ? 0 : this.data[at];
  }

  /** Adds to the one stored entry that stands for both (i, j) and (j, i). */
  add(i: number, j: number, amount: number): void {
    this.data[this.index(i, j)] += amount;
  }

  plusDiagonal(amounts: Vector): Envelope {
    const result = new Envelope(this.shape, this.data.slice());
    amounts.forEach((amount, j) => result.add(j, j, amount));
    return result;
  }

  times(vector: Vector): Vector {
    const { order, first, offset } = this.shape;
    const product = new Float64Array(order.length);
    order.forEach((i, row) => {
      for (let column = first[row]; column <= row; column++) {
        const [j, entry] = [order[column], this.data[offset[row] + column]];
        product[i] += entry * vector[j];
        if (column < row) product[j] += entry * vector[i];
      }
    });
    return product;
  }

  toRows(): number[][] {
    const indices = Array.from({ length: this.size }, (_, j) => j);
    return indices.map((i) => indices.map((j) => this.get(i, j)));
  }

  private index(i: number, j: number): number {
    const { position, first, offset } = this.shape;
    const row = Math.max(position[i], position[j]);
    const column = Math.min(position[i], position[j]);
    return column < first[row] ? -1 : offset[row] + column;
  }
}
