import { readFileSync } from 'node:fs';
import {
  scaleRows,
  zeroMatrix,
  type Dense,
  type Eigenpairs,
  type Sparse,
} from '../../../src-shared/algebra/matrix.ts';
import { sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';
import { tridiagonalEigenpairs } from './divide-and-conquer.ts';

interface Exports {
  memory: WebAssembly.Memory;
  PACKING_BYTES: WebAssembly.Global;
  heapStart(): number;
  addProduct(...addressesAndSizes: number[]): void;
  addSparseProduct(...addressesAndSizes: number[]): void;
  tridiagonalise(...addressesAndSizes: number[]): void;
  implicitQL(...addressesAndSizes: number[]): number;
  transformBack(...addressesAndSizes: number[]): void;
}

/** How a factor enters a product: as it is, transposed, conjugated, or both. */
type Form = 'A' | 'Aᵀ' | 'Ā' | 'A†';

const PAGE_BYTES = 65_536;

/** Rough seconds for a complex matrix, with its eigenvectors. */
export function eigenCost(size: number): number {
  return 1e-4 + 2e-9 * size ** 3;
}

/** Dense products and eigenvalues in WebAssembly SIMD. ml-matrix is their plain twin, in the tests. */
export class Algebra {
  private readonly wasm: Exports;
  /** In bytes. Memory below this is in use. */
  private start: number;
  private doubles = new Float64Array();

  /** `folder` holds `algebra.wasm`. */
  constructor(folder: URL) {
    const module = new WebAssembly.Module(readFileSync(new URL('algebra.wasm', folder)));
    this.wasm = new WebAssembly.Instance(module).exports as unknown as Exports;
    this.start = this.wasm.heapStart();
  }

  multiply(a: Dense, b: Dense, formA: Form = 'A', formB: Form = 'A'): Dense {
    const [left, right] = [view(a, formA), view(b, formB)];
    const [rows, columns] = [left.rows, right.columns];
    const arrays = [a.re, a.im, b.re, b.im];
    const size = rows * columns;
    const sizes = [
      ...arrays.map((own) => own?.length ?? 0),
      size,
      this.wasm.PACKING_BYTES.value / 8,
    ];
    const {
      doubles,
      places: [aRe, aIm, bRe, bIm, out, packing],
    } = this.room(sizes);
    [aRe, aIm, bRe, bIm].forEach((place, k) => doubles.set(arrays[k] ?? [], place));
    const sumOf = (...products: [x: number, y: number, factor: number][]): Vector => {
      doubles.fill(0, out, out + size);
      for (const [x, y, factor] of products.filter(([, , own]) => own !== 0))
        this.wasm.addProduct(
          8 * x,
          ...left.steps,
          8 * y,
          ...right.steps,
          8 * out,
          8 * columns,
          rows,
          columns,
          left.columns,
          factor,
          8 * packing,
        );
      return doubles.slice(out, out + size);
    };
    return {
      rows,
      columns,
      re: sumOf([aRe, bRe, 1], [aIm, bIm, -left.sign * right.sign]),
      im: (a.im ?? b.im) ? sumOf([aRe, bIm, right.sign], [aIm, bRe, left.sign]) : null,
    };
  }

  /** A square matrix times each block of as many rows of another. Both are real. */
  multiplyEach(square: Dense, blocks: Dense): Dense {
    const [{ rows: size }, { columns, re }] = [square, blocks];
    const {
      doubles,
      places: [left, right, out, packing],
    } = this.room([size * size, re.length, re.length, this.wasm.PACKING_BYTES.value / 8]);
    doubles.set(square.re, left);
    doubles.set(re, right);
    doubles.fill(0, out, out + re.length);
    for (let at = 0; at < re.length; at += size * columns)
      this.wasm.addProduct(
        8 * left,
        8 * size,
        8,
        8 * (right + at),
        8 * columns,
        8,
        8 * (out + at),
        8 * columns,
        size,
        columns,
        size,
        1,
        8 * packing,
      );
    return { ...blocks, re: doubles.slice(out, out + re.length) };
  }

  /** The sum of each weight times its sparse matrix, times a dense one. That must be complex if any of them is. */
  multiplySparse(matrices: readonly Sparse[], weights: ArrayLike<number>, dense: Dense): Dense {
    const { rows, columns } = dense;
    const stride = columns + (columns % 2);
    const half = 2 * rows * stride;
    const most = matrices.reduce(
      (count, { re }, j) => (weights[j] ? Math.max(count, re.length) : count),
      0,
    );
    const {
      doubles,
      places: [from, to, , places, re, im],
    } = this.room([half / 2, half / 2, half, most, most, most]);
    const integers = new Int32Array(doubles.buffer);
    doubles.fill(0, from, from + (dense.im ? 2 : 1) * half);
    writeRows(doubles, from, stride, half, dense);
    matrices.forEach((matrix, j) => {
      if (!weights[j]) return;
      integers.set(matrix.rows, 2 * places);
      integers.set(matrix.columns, 2 * places + most);
      doubles.set(matrix.re, re);
      if (matrix.im) doubles.set(matrix.im, im);
      this.wasm.addSparseProduct(
        8 * places,
        8 * places + 4 * most,
        8 * re,
        matrix.im ? 8 * im : 0,
        matrix.re.length,
        weights[j],
        8 * from,
        8 * to,
        columns,
        8 * stride,
        dense.im ? 8 * half : 0,
      );
    });
    return readRows(doubles, to, stride, half, zeroMatrix(rows, columns, !!dense.im));
  }

  /** ⟨bᵢ| matrix |bⱼ⟩ for the rows b. */
  projected(matrix: Dense, rows: Dense): Dense {
    return this.multiply(this.multiply(rows, matrix, 'Ā'), rows, 'A', 'Aᵀ');
  }

  /** The matrix that has these eigenpairs. */
  compose({ levels, vectors }: Eigenpairs): Dense {
    return this.multiply(scaleRows(vectors, levels), vectors, 'Aᵀ', 'Ā');
  }

  /** Of a Hermitian matrix, descending. */
  eigenvalues(matrix: Dense): Vector {
    return this.solve(matrix, 0).levels;
  }

  /** Of a Hermitian matrix: every level, and the vectors of those that `kept` counts. */
  eigenpairs(matrix: Dense, kept?: (levels: Vector) => number): Eigenpairs {
    return this.solve(matrix, kept ?? matrix.rows);
  }

  /** Of a real tridiagonal matrix whose couplings are not negative. The levels come in no particular order. */
  tridiagonalEigenpairs(diagonal: Vector, couplings: Vector): Eigenpairs {
    return tridiagonalEigenpairs(diagonal, couplings, {
      multiply: (a, b) => this.multiply(a, b),
      solveDirectly: (...parts) => this.solveByQL(...parts, true),
    });
  }

  private solve(
    { rows: size, re, im }: Dense,
    kept: number | ((levels: Vector) => number),
  ): Eigenpairs {
    // Rows are padded, because runs are read in pairs, and a power of two would crowd the cache's sets.
    const stride = size + 2 + (size % 2);
    const block = size > 400 ? 48 : 24;
    const sizes = [
      size * stride,
      7 * stride,
      ...(kept === 0 ? [0, 0] : [size * stride, 2 * block * stride]),
    ];
    const half = sum(sizes);
    const room = this.room([...sizes, im ? half : 0, this.wasm.PACKING_BYTES.value / 8]);
    const [matrix, work, vectors, scratch, , packing] = room.places;
    let { doubles } = room;
    doubles.fill(0, matrix, vectors);
    if (im) doubles.fill(0, matrix + half, vectors + half);
    let largest = 0;
    for (let at = 0; at < re.length; at++)
      largest = Math.max(largest, Math.abs(re[at]), im ? Math.abs(im[at]) : 0);
    if (!Number.isFinite(largest)) throw new Error('A matrix could not be diagonalised.');
    const unit = 2 ** Math.round(Math.log2(largest || 1));
    for (let i = 0; i < size; i++)
      for (let j = 0; j <= i; j++) {
        doubles[matrix + i * stride + j] = re[i * size + j] / unit;
        if (im && j < i) doubles[matrix + half + i * stride + j] = im[i * size + j] / unit;
      }
    const reduced = [8 * matrix, size, 8 * stride, im ? 8 * half : 0, 8 * work];
    this.wasm.tridiagonalise(...reduced);

    const [diagonal, couplings] = [
      doubles.slice(work, work + size),
      doubles.slice(work + stride, work + stride + size - 1),
    ];
    const found = this.keeping(packing, () =>
      kept === 0
        ? this.solveByQL(diagonal, couplings, false)
        : this.tridiagonalEigenpairs(diagonal, couplings),
    );
    const order = firstSites(size).sort((i, j) => found.levels[j] - found.levels[i]);
    const levels = diagonal.map((_, n) => unit * found.levels[order[n]]);
    const count = typeof kept === 'number' ? kept : kept(levels);

    doubles = this.room([]).doubles;
    doubles.fill(0, vectors, vectors + count * stride);
    if (im) doubles.fill(0, vectors + half, vectors + half + count * stride);
    for (let n = 0; n < count; n++)
      for (let k = 0; k < size; k++)
        doubles[vectors + n * stride + k] = found.vectors.re[order[n] * size + k];
    this.wasm.transformBack(...reduced, 8 * vectors, count, block, 8 * scratch, 8 * packing);
    return {
      levels,
      vectors: readRows(doubles, vectors, stride, half, zeroMatrix(count, size, !!im)),
    };
  }

  private solveByQL(diagonal: Vector, couplings: Vector, withVectors: boolean): Eigenpairs {
    const size = diagonal.length;
    const stride = size + (size % 2);
    const count = withVectors ? size : 0;
    const {
      doubles,
      places: [levels, links, vectors],
    } = this.room([stride, stride, count * stride]);
    doubles.fill(0, levels, vectors + count * stride);
    doubles.set(diagonal, levels);
    doubles.set(couplings, links);
    if (
      !this.wasm.implicitQL(8 * levels, 8 * links, size, withVectors ? 8 * vectors : 0, 8 * stride)
    )
      throw new Error('A matrix could not be diagonalised.');
    return {
      levels: doubles.slice(levels, levels + size),
      vectors: readRows(doubles, vectors, stride, 0, zeroMatrix(count, size)),
    };
  }

  /** Does some work that leaves the numbers before this place as they are. */
  private keeping<T>(place: number, work: () => T): T {
    const { start } = this;
    this.start = 8 * place;
    try {
      return work();
    } finally {
      this.start = start;
    }
  }

  /** Places for arrays of these lengths, end to end, counted in numbers. */
  private room(sizes: readonly number[]): { doubles: Float64Array; places: number[] } {
    const { memory } = this.wasm;
    let top = this.start / 8;
    const places = sizes.map((size) => (top += size) - size);
    if (top > this.doubles.length) {
      memory.grow(Math.max(Math.ceil((8 * top - memory.buffer.byteLength) / PAGE_BYTES), 0));
      this.doubles = new Float64Array(memory.buffer);
    }
    return { doubles: this.doubles, places };
  }
}

/** Rows lie `stride` numbers apart, and imaginary parts `offset` numbers after the real ones. */
function writeRows(
  doubles: Vector,
  at: number,
  stride: number,
  offset: number,
  { rows, columns, re, im }: Dense,
): void {
  for (let row = 0, k = 0; row < rows; row++)
    for (let to = at + row * stride, end = to + columns; to < end; to++, k++) {
      doubles[to] = re[k];
      if (im) doubles[to + offset] = im[k];
    }
}

function readRows(doubles: Vector, at: number, stride: number, offset: number, into: Dense): Dense {
  const { rows, columns, re, im } = into;
  for (let row = 0, k = 0; row < rows; row++)
    for (let from = at + row * stride, end = from + columns; from < end; from++, k++) {
      re[k] = doubles[from];
      if (im) im[k] = doubles[from + offset];
    }
  return into;
}

function view(
  { rows, columns, im }: Dense,
  form: Form,
): { rows: number; columns: number; steps: number[]; sign: number } {
  const sign = !im ? 0 : form === 'Ā' || form === 'A†' ? -1 : 1;
  return form === 'A' || form === 'Ā'
    ? { rows, columns, steps: [8 * columns, 8], sign }
    : { rows: columns, columns: rows, steps: [8, 8 * columns], sign };
}
