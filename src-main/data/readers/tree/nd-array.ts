export type Numbers =
  | Int8Array
  | Uint8Array
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export interface Storage {
  re: Numbers;
  im?: Numbers;
}

interface Layout {
  name: string;
  shape: readonly number[];
  /** Row-major by default. */
  strides?: readonly number[];
  offset?: number;
  /** As NumPy would call it. */
  type?: string;
  /** In a text file: where it starts, or where each of its rows stands. */
  line?: number;
  rowLines?: Int32Array;
}

/** An array of any rank. Its numbers are decoded when first needed, and views share them. */
export class NdArray {
  readonly name: string;
  readonly shape: readonly number[];
  readonly strides: readonly number[];
  readonly offset: number;
  readonly type: string;
  readonly line: number | undefined;
  readonly rowLines: Int32Array | undefined;
  private source: Storage | (() => Storage);

  constructor(layout: Layout, source: Storage | (() => Storage)) {
    this.name = layout.name;
    this.shape = layout.shape;
    this.strides = layout.strides ?? columnMajor(layout.shape.toReversed()).reverse();
    this.offset = layout.offset ?? 0;
    this.type = layout.type ?? 'numbers';
    this.line = layout.line;
    this.rowLines = layout.rowLines;
    this.source = source;
  }

  get storage(): Storage {
    return typeof this.source === 'function' ? (this.source = this.source()) : this.source;
  }

  get size(): number {
    return sizeOf(this.shape);
  }

  /** Indices run in row-major order. */
  re(index: number): number {
    return this.storage.re[this.position(index)];
  }

  im(index: number): number {
    return this.storage.im?.[this.position(index)] ?? 0;
  }

  /** The first real parts, to tell what the array is by. */
  head(limit = 16_384): number[] {
    return Array.from({ length: Math.min(this.size, limit) }, (_, index) => this.re(index));
  }

  view(change: Partial<Layout>): NdArray {
    return new NdArray({ ...this, ...change }, () => this.storage);
  }

  /** The array at one index of an axis. */
  at(index: number, axis = 0): NdArray {
    return this.view({
      shape: this.shape.toSpliced(axis, 1),
      strides: this.strides.toSpliced(axis, 1),
      offset: this.offset + index * this.strides[axis],
      rowLines: axis === 0 ? undefined : this.rowLines,
    });
  }

  withLast(axis: number): NdArray {
    if (axis === this.shape.length - 1) return this;
    const moved = (list: readonly number[]): number[] => [...list.toSpliced(axis, 1), list[axis]];
    return this.view({
      shape: moved(this.shape),
      strides: moved(this.strides),
      rowLines: undefined,
    });
  }

  /** A copy in which these axes are one last axis. The last of them runs fastest along it. */
  withJoined(axes: readonly number[]): NdArray {
    const others = [...this.shape.keys()].filter((axis) => !axes.includes(axis));
    const [shape, strides] = [this.shape, this.strides].map((list) =>
      [...others, ...axes].map((axis) => list[axis]),
    );
    const moved = this.view({ shape, strides });
    const re = this.storage.re.slice(0, this.size).map((_, at) => moved.re(at));
    const joined = [...shape.slice(0, others.length), sizeOf(shape.slice(others.length))];
    return new NdArray({ name: this.name, shape: joined, type: this.type }, { re });
  }

  /** Without its axes of length 1, as a MATLAB vector needs. */
  squeezed(): NdArray {
    const long = (_: number, axis: number): boolean => this.shape[axis] !== 1;
    return this.view({ shape: this.shape.filter(long), strides: this.strides.filter(long) });
  }

  private position(index: number): number {
    const { shape, strides } = this;
    let position = this.offset;
    for (let axis = shape.length - 1; axis > 0; axis--) {
      const along = index % shape[axis];
      position += along * strides[axis];
      index = (index - along) / shape[axis];
    }
    return position + index * (strides[0] ?? 0);
  }
}

/** The strides of Fortran's and MATLAB's order. */
export function columnMajor(shape: readonly number[]): number[] {
  return shape.map((_, axis) => sizeOf(shape.slice(0, axis)));
}

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

export function formatShape(shape: readonly number[]): string {
  return `(${shape.join(', ')})`;
}
