// Householder's reduction of a Hermitian matrix to a real tridiagonal one, and the way back.
// Rows lie `stride` bytes apart, and only the lower triangle is read or written.
import { addProduct } from './product';
import {
  addMultiple,
  dot,
  dotIm,
  dotRe,
  imaginary,
  imaginaryAt,
  put,
  setImaginary,
  total,
} from './runs';

/** Below this size, reflections are applied one at a time. Above it, blocks of them become matrix products. */
const BLOCKED_FROM = 40;

/**
 * Step i clears row i but for one entry, by the reflection I − u u† / h. The row then holds w, the conjugate
 * of u. `work` has seven rows of zeros. The first four receive the diagonal, the couplings, each h and
 * the phases that make the couplings real.
 */
export function tridiagonalise(
  matrix: usize,
  size: i32,
  stride: usize,
  imaginaryOffset: usize,
  work: usize,
): void {
  const couplings = work + stride;
  const norms = work + 2 * stride;
  const phases = work + 3 * stride;
  setImaginary(imaginaryOffset);
  put(phases, 1, 0);
  // Each step changes the matrix by −(w† q + q† w). That change waits for the next step, which so reads the matrix only once.
  let lastW = work + 6 * stride;
  let lastQ = work + 5 * stride;
  let q = work + 4 * stride;
  for (let i = size - 1; i >= 0; i--) {
    const w = matrix + i * stride;
    addMultiple(w, -load<f64>(lastW + i * 8), imaginaryAt(lastW + i * 8), lastQ, 1, i + 1);
    addMultiple(w, -load<f64>(lastQ + i * 8), imaginaryAt(lastQ + i * 8), lastW, 1, i + 1);
    store<f64>(work + i * 8, load<f64>(w + i * 8));
    put(w + i * 8, 0, 0);
    put(w + i * 8 + 8, 0, 0);
    if (i === 0) break;

    const last = w + (i - 1) * 8;
    dot(w, -1, w, i);
    const length = Math.sqrt(dotRe);
    const modulus = Math.hypot(load<f64>(last), imaginaryAt(last));
    const re = modulus > 0 ? load<f64>(last) / modulus : 1;
    const im = modulus > 0 ? imaginaryAt(last) / modulus : 0;
    // A row that is already clear gets no reflection, which an infinite h stands for.
    const h = length > 1e-150 ? length * (length + modulus) : Infinity;
    store<f64>(couplings + (i - 1) * 8, h < Infinity ? length : 0);
    store<f64>(norms + i * 8, h);
    put(phases + i * 8, -re, -im);
    put(last, re * (modulus + length), im * (modulus + length));

    // q is w A / h, less its share along w.
    memory.fill(q, 0, stride);
    if (imaginary !== 0) memory.fill(q + imaginary, 0, stride);
    updateAndMultiply(matrix, i, stride, lastW, lastQ, w, q);
    for (let k = 0; k < i; k++)
      put(q + k * 8, load<f64>(q + k * 8) / h, imaginaryAt(q + k * 8) / h);
    dot(w, -1, q, i);
    addMultiple(q, -dotRe / (2 * h), 0, w, 1, i);

    const spare = lastQ;
    lastW = w;
    lastQ = q;
    q = spare;
  }
}

/** Applies the last step's change to the first `rows` rows, and adds w A to q. */
function updateAndMultiply(
  matrix: usize,
  rows: i32,
  stride: usize,
  lastW: usize,
  lastQ: usize,
  w: usize,
  q: usize,
): void {
  for (let j = 0; j < rows; j += 2) {
    const row = matrix + j * stride;
    const hasPair = j + 1 < rows;
    if (imaginary !== 0) {
      complexRow(row, j, j, lastW, lastQ, w, q);
      if (hasPair) complexRow(row + stride, j + 1, j, lastW, lastQ, w, q);
    } else if (hasPair) realRows(row, stride, j, lastW, lastQ, w, q);
    else for (let k = 0; k < j; k++) entry(row, j, k, lastW, lastQ, w, q);
    entry(row, j, j, lastW, lastQ, w, q);
    if (!hasPair) break;
    entry(row + stride, j + 1, j, lastW, lastQ, w, q);
    entry(row + stride, j + 1, j + 1, lastW, lastQ, w, q);
  }
}

/** That work for the entry (j, k) and its mirror image. */
function entry(row: usize, j: i32, k: i32, lastW: usize, lastQ: usize, w: usize, q: usize): void {
  const atJ = usize(j) * 8;
  const atK = usize(k) * 8;
  let re =
    load<f64>(row + atK) -
    load<f64>(lastW + atJ) * load<f64>(lastQ + atK) -
    load<f64>(lastQ + atJ) * load<f64>(lastW + atK);
  let im: f64 = 0;
  if (imaginary !== 0) {
    re -=
      imaginaryAt(lastW + atJ) * imaginaryAt(lastQ + atK) +
      imaginaryAt(lastQ + atJ) * imaginaryAt(lastW + atK);
    if (j !== k)
      im =
        imaginaryAt(row + atK) -
        load<f64>(lastW + atJ) * imaginaryAt(lastQ + atK) +
        imaginaryAt(lastW + atJ) * load<f64>(lastQ + atK) -
        load<f64>(lastQ + atJ) * imaginaryAt(lastW + atK) +
        imaginaryAt(lastQ + atJ) * load<f64>(lastW + atK);
  }
  put(row + atK, re, im);
  addProductTo(q + atK, w + atJ, re, im);
  if (j !== k) addProductTo(q + atJ, w + atK, re, -im);
}

function addProductTo(to: usize, factor: usize, re: f64, im: f64): void {
  put(
    to,
    load<f64>(to) + load<f64>(factor) * re - imaginaryAt(factor) * im,
    imaginaryAt(to) + load<f64>(factor) * im + imaginaryAt(factor) * re,
  );
}

/** That work for the first j entries of the rows j and j + 1. */
function realRows(
  row: usize,
  stride: usize,
  j: i32,
  lastW: usize,
  lastQ: usize,
  w: usize,
  q: usize,
): void {
  const end = usize(j) * 8;
  const next = row + stride;
  const w0 = v128.load64_splat(lastW + end);
  const w1 = v128.load64_splat(lastW + end, 8);
  const q0 = v128.load64_splat(lastQ + end);
  const q1 = v128.load64_splat(lastQ + end, 8);
  const x0 = v128.load64_splat(w + end);
  const x1 = v128.load64_splat(w + end, 8);
  let sum0 = f64x2.splat(0);
  let sum1 = sum0;
  for (let at: usize = 0; at < end; at += 16) {
    const wK = v128.load(lastW + at);
    const qK = v128.load(lastQ + at);
    const a0 = f64x2.relaxed_nmadd(q0, wK, f64x2.relaxed_nmadd(w0, qK, v128.load(row + at)));
    const a1 = f64x2.relaxed_nmadd(q1, wK, f64x2.relaxed_nmadd(w1, qK, v128.load(next + at)));
    v128.store(row + at, a0);
    v128.store(next + at, a1);
    v128.store(q + at, f64x2.relaxed_madd(x1, a1, f64x2.relaxed_madd(x0, a0, v128.load(q + at))));
    const xK = v128.load(w + at);
    sum0 = f64x2.relaxed_madd(a0, xK, sum0);
    sum1 = f64x2.relaxed_madd(a1, xK, sum1);
  }
  store<f64>(q + end, load<f64>(q + end) + total(sum0));
  store<f64>(q + end, load<f64>(q + end, 8) + total(sum1), 8);
}

/** That work for the first `count` entries of row j. The two passes each fit in the registers. */
function complexRow(
  row: usize,
  j: i32,
  count: i32,
  lastW: usize,
  lastQ: usize,
  w: usize,
  q: usize,
): void {
  const offset = imaginary;
  const atJ = usize(j) * 8;
  const end = usize(count) * 8;
  const wRe = v128.load64_splat(lastW + atJ);
  const wIm = v128.load64_splat(lastW + offset + atJ);
  const qRe = v128.load64_splat(lastQ + atJ);
  const qIm = v128.load64_splat(lastQ + offset + atJ);
  for (let at: usize = 0; at < end; at += 16) {
    let kRe = v128.load(lastQ + at);
    let kIm = v128.load(lastQ + offset + at);
    const re = f64x2.relaxed_nmadd(wIm, kIm, f64x2.relaxed_nmadd(wRe, kRe, v128.load(row + at)));
    const im = f64x2.relaxed_madd(
      wIm,
      kRe,
      f64x2.relaxed_nmadd(wRe, kIm, v128.load(row + offset + at)),
    );
    kRe = v128.load(lastW + at);
    kIm = v128.load(lastW + offset + at);
    v128.store(row + at, f64x2.relaxed_nmadd(qIm, kIm, f64x2.relaxed_nmadd(qRe, kRe, re)));
    v128.store(row + offset + at, f64x2.relaxed_madd(qIm, kRe, f64x2.relaxed_nmadd(qRe, kIm, im)));
  }
  const xRe = v128.load64_splat(w + atJ);
  const xIm = v128.load64_splat(w + offset + atJ);
  let rr = f64x2.splat(0);
  let ii = rr;
  let ri = rr;
  let ir = rr;
  for (let at: usize = 0; at < end; at += 16) {
    const re = v128.load(row + at);
    const im = v128.load(row + offset + at);
    v128.store(
      q + at,
      f64x2.relaxed_nmadd(xIm, im, f64x2.relaxed_madd(xRe, re, v128.load(q + at))),
    );
    v128.store(
      q + offset + at,
      f64x2.relaxed_madd(xIm, re, f64x2.relaxed_madd(xRe, im, v128.load(q + offset + at))),
    );
    const kRe = v128.load(w + at);
    const kIm = v128.load(w + offset + at);
    rr = f64x2.relaxed_madd(re, kRe, rr);
    ii = f64x2.relaxed_madd(im, kIm, ii);
    ri = f64x2.relaxed_madd(re, kIm, ri);
    ir = f64x2.relaxed_madd(im, kRe, ir);
  }
  put(
    q + atJ,
    load<f64>(q + atJ) + total(rr) + total(ii),
    imaginaryAt(q + atJ) + total(ri) - total(ir),
  );
}

/**
 * Turns `count` real eigenvectors of the tridiagonal matrix, as rows, into the matrix's own: first by the
 * phases, and then by each reflection. `scratch` has room for `block` rows and for `block` numbers for each vector.
 */
export function transformBack(
  matrix: usize,
  size: i32,
  stride: usize,
  imaginaryOffset: usize,
  work: usize,
  vectors: usize,
  count: i32,
  block: i32,
  scratch: usize,
  packing: usize,
): void {
  const norms = work + 2 * stride;
  const phases = work + 3 * stride;
  const end = vectors + count * stride;
  setImaginary(imaginaryOffset);
  for (let at = phases + 8; at < phases + size * 8; at += 8) {
    const re = load<f64>(at - 8) * load<f64>(at) - imaginaryAt(at - 8) * imaginaryAt(at);
    put(at, re, load<f64>(at - 8) * imaginaryAt(at) + imaginaryAt(at - 8) * load<f64>(at));
  }
  for (let vector = vectors; vector < end; vector += stride)
    for (let i = 0; i < size; i++) {
      const entry = load<f64>(vector + i * 8);
      put(vector + i * 8, entry * load<f64>(phases + i * 8), entry * imaginaryAt(phases + i * 8));
    }

  if (size < BLOCKED_FROM || count < block) {
    for (let i = 1; i < size; i++) {
      const h = load<f64>(norms + i * 8);
      for (let vector = vectors; vector < end; vector += stride) {
        dot(matrix + i * stride, 1, vector, i);
        addMultiple(vector, -dotRe / h, -dotIm / h, matrix + i * stride, -1, i);
      }
    }
    return;
  }

  // A block of reflections is X − (X Tᵀ) W̄, where row i of T is wᵢ / hᵢ as the earlier reflections see it.
  const shares = scratch + block * stride;
  for (let first = 1; first < size; first += block) {
    const rows = min(block, size - first);
    const length = first + rows - 1;
    const reflections = matrix + first * stride;
    clear(scratch, block * stride + count * block * 8);
    for (let i = 0; i < rows; i++) {
      const h = load<f64>(norms + (first + i) * 8);
      addMultiple(scratch + i * stride, 1 / h, 0, reflections + i * stride, 1, length);
      for (let earlier = 0; earlier < i; earlier++) {
        dot(reflections + earlier * stride, -1, reflections + i * stride, length);
        addMultiple(
          scratch + i * stride,
          -dotRe / h,
          -dotIm / h,
          scratch + earlier * stride,
          1,
          length,
        );
      }
    }
    const parts = imaginary === 0 ? 1 : 2;
    for (let a = 0; a < parts; a++)
      for (let b = 0; b < parts; b++)
        addProduct(
          vectors + a * imaginary,
          stride,
          8,
          scratch + b * imaginary,
          8,
          stride,
          shares + (a ^ b) * imaginary,
          rows * 8,
          count,
          rows,
          length,
          a + b === 2 ? -1 : 1,
          packing,
        );
    for (let a = 0; a < parts; a++)
      for (let b = 0; b < parts; b++)
        addProduct(
          shares + a * imaginary,
          rows * 8,
          8,
          reflections + b * imaginary,
          stride,
          8,
          vectors + (a ^ b) * imaginary,
          stride,
          count,
          length,
          rows,
          b > a ? 1 : -1,
          packing,
        );
  }
}

function clear(at: usize, bytes: usize): void {
  memory.fill(at, 0, bytes);
  if (imaginary !== 0) memory.fill(at + imaginary, 0, bytes);
}
