import { readFileSync } from 'node:fs';
import {
  scaleRows,
  zeroMatrix,
  type Dense,
  type Eigenpairs,
} from '../../../src-shared/algebra/matrix.ts';
import { sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';

interface Exports {
  memory: WebAssembly.Memory;
  PACKING_BYTES: WebAssembly.Global;
  heapStart(): number;
  addProduct(...addressesAndSizes: number[]): void;
  diagonalise(...addressesAndSizes: number[]): number;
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
  private readonly start: number;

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
        size,
        columns,
        size,
        1,
        8 * packing,
      );
    return { ...blocks, re: doubles.slice(out, out + re.length) };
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

  private solve(
    { rows: size, re, im }: Dense,
    kept: number | ((levels: Vector) => number),
  ): Eigenpairs {
    // Rows are padded: runs are read in pairs, and a power of two would crowd the cache's sets.
    const stride = size + 2 + (size % 2);
    const sizes = [size * stride, kept === 0 ? 0 : size * stride, 4 * stride, stride];
    const half = sum(sizes);
    const {
      doubles,
      places: [matrix, vectors, work, levels],
    } = this.room(im ? [...sizes, half] : sizes);
    doubles.fill(0, matrix, matrix + (im ? 2 : 1) * half);
    let largest = 0;
    for (let at = 0; at < re.length; at++)
      largest = Math.max(largest, Math.abs(re[at]), im ? Math.abs(im[at]) : 0);
    const unit = 2 ** Math.round(Math.log2(largest || 1));
    for (let i = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) {
        doubles[matrix + i * stride + j] = re[i * size + j] / unit;
        if (im && j < i) doubles[matrix + half + i * stride + j] = im[i * size + j] / unit;
      }
    }
    if (
      !Number.isFinite(unit) ||
      !this.wasm.diagonalise(
        8 * matrix,
        size,
        8 * stride,
        im ? 8 * half : 0,
        8 * levels,
        kept === 0 ? 0 : 8 * vectors,
        8 * work,
      )
    )
      throw new Error('A matrix could not be diagonalised.');
    const order = firstSites(size).sort((i, j) => doubles[levels + j] - doubles[levels + i]);
    const sorted = Float64Array.from(order, (i) => unit * doubles[levels + i]);
    const found = zeroMatrix(typeof kept === 'number' ? kept : kept(sorted), size, !!im);
    order.slice(0, found.rows).forEach((i, row) => {
      const from = vectors + i * stride;
      found.re.set(doubles.subarray(from, from + size), row * size);
      found.im?.set(doubles.subarray(from + half, from + half + size), row * size);
    });
    return { levels: sorted, vectors: found };
  }

  /** Places for arrays of these lengths, end to end, counted in numbers. */
  private room(sizes: readonly number[]): { doubles: Float64Array; places: number[] } {
    const { memory } = this.wasm;
    let top = this.start / 8;
    const places = sizes.map((size) => (top += size) - size);
    const missing = 8 * top - memory.buffer.byteLength;
    if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return { doubles: new Float64Array(memory.buffer), places };
  }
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
