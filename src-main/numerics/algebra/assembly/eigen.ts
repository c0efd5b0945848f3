import {
  addMultiple,
  dot,
  dotIm,
  dotRe,
  imaginary,
  imaginaryAt,
  put,
  rotate,
  setImaginary,
} from './runs';

const MAX_SWEEPS = 60;
/** Eigenvectors go through the reflections this many at a time, to stay in the cache. */
const VECTORS_AT_ONCE = 16;

/**
 * A Hermitian matrix's eigenvalues into `levels` and, unless `vectors` is 0, its eigenvectors as rows
 * there. Rows lie `stride` bytes apart. The matrix is destroyed, and its largest entry should be near 1.
 * `work` has room for four rows of zeros. Returns false if the iteration does not converge.
 */
export function diagonalise(
  matrix: usize,
  size: i32,
  stride: usize,
  imaginaryOffset: usize,
  levels: usize,
  vectors: usize,
  work: usize,
): bool {
  const couplings = work;
  const norms = work + stride;
  const phases = work + 2 * stride;
  setImaginary(imaginaryOffset);
  put(phases, 1, 0);
  for (let i = size - 1; i > 0; i--)
    reflect(matrix, i, stride, couplings, norms, phases, work + 3 * stride);
  for (let i = 0; i < size; i++) {
    store<f64>(levels + i * 8, load<f64>(matrix + i * stride + i * 8));
    if (vectors !== 0) store<f64>(vectors + i * stride + i * 8, 1);
  }
  if (!implicitQL(levels, couplings, size, vectors, stride)) return false;
  if (vectors !== 0) transformBack(matrix, size, stride, norms, phases, vectors);
  return true;
}

/**
 * Householder's step: I − u u† / h clears row i but for one entry, whose size goes to `couplings` and
 * whose phase to `phases`. Only the lower triangle is read. The row then holds the conjugate of u.
 */
function reflect(
  matrix: usize,
  i: i32,
  stride: usize,
  couplings: usize,
  norms: usize,
  phases: usize,
  p: usize,
): void {
  const row = matrix + i * stride;
  const last = row + (i - 1) * 8;
  const diagonal = load<f64>(last, 8);
  put(last + 8, 0, 0);
  dot(row, -1, row, i);
  const length = Math.sqrt(dotRe);
  const modulus = Math.hypot(load<f64>(last), imaginaryAt(last));
  const re = modulus > 0 ? load<f64>(last) / modulus : 1;
  const im = modulus > 0 ? imaginaryAt(last) / modulus : 0;
  const h = length > 1e-150 ? length * (length + modulus) : 0;
  store<f64>(couplings + (i - 1) * 8, h > 0 ? length : 0);
  store<f64>(norms + i * 8, h);
  put(phases + i * 8, -re, -im);
  if (h > 0) {
    put(last, re * (modulus + length), im * (modulus + length));
    // p is the conjugate of A u / h, and then of that less its share along u.
    memory.fill(p, 0, stride);
    if (imaginary !== 0) memory.fill(p + imaginary, 0, stride);
    for (let j = 0; j < i; j++) {
      const own = matrix + j * stride;
      const uRe = load<f64>(row + j * 8) / h;
      const uIm = imaginaryAt(row + j * 8) / h;
      const entry = load<f64>(own + j * 8);
      put(own + j * 8, 0, 0);
      addMultiple(p, uRe, uIm, own, 1, j);
      dot(own, -1, row, j);
      put(p + j * 8, dotRe / h + entry * uRe, dotIm / h + entry * uIm);
      store<f64>(own + j * 8, entry);
    }
    dot(row, -1, p, i);
    addMultiple(p, -dotRe / (2 * h), 0, row, 1, i);
    for (let j = 0; j < i; j++) {
      const own = matrix + j * stride;
      addMultiple(own, -load<f64>(row + j * 8), imaginaryAt(row + j * 8), p, 1, j + 1);
      addMultiple(own, -load<f64>(p + j * 8), imaginaryAt(p + j * 8), row, 1, j + 1);
    }
  }
  store<f64>(last, diagonal, 8);
}

/** QL sweeps with Wilkinson's shift on a real tridiagonal matrix. Coupling i joins levels i and i + 1. */
function implicitQL(
  levels: usize,
  couplings: usize,
  size: i32,
  vectors: usize,
  stride: usize,
): bool {
  let norm: f64 = 0;
  for (let i = 0; i < size; i++)
    norm = max(norm, abs(load<f64>(levels + i * 8)) + load<f64>(couplings + i * 8));
  const negligible = 0.5 * f64.EPSILON * norm;
  for (let first = 0, sweeps = 0; first < size;) {
    let end = first;
    while (end + 1 < size && abs(load<f64>(couplings + end * 8)) > negligible) end++;
    if (end === first) {
      first++;
      sweeps = 0;
      continue;
    }
    if (++sweeps > MAX_SWEEPS) return false;
    const top = load<f64>(levels + first * 8);
    const link = load<f64>(couplings + first * 8);
    const half = (load<f64>(levels + first * 8, 8) - top) / 2;
    const shift =
      top - (link * link) / (half + copysign(Math.sqrt(half * half + link * link), half));
    // Each rotation of (i, i + 1) takes (bulge, pivot) to (0, its length).
    let pivot = load<f64>(levels + end * 8) - shift;
    let coupling = load<f64>(couplings + (end - 1) * 8);
    let bulge = coupling;
    store<f64>(couplings + end * 8, 0);
    for (let i = end - 1; i >= first; i--) {
      const length = Math.sqrt(bulge * bulge + pivot * pivot);
      const c = length > 0 ? pivot / length : 1;
      const s = length > 0 ? bulge / length : 0;
      if (i < end - 1) store<f64>(couplings + (i + 1) * 8, length);
      const upper = load<f64>(levels + i * 8);
      const lower = load<f64>(levels + i * 8, 8);
      const mixed = s * (upper - lower) + 2 * c * coupling;
      store<f64>(levels + i * 8, upper - s * mixed);
      store<f64>(levels + i * 8, lower + s * mixed, 8);
      pivot = c * mixed - coupling;
      if (i > first) {
        const next = load<f64>(couplings + (i - 1) * 8);
        bulge = s * next;
        coupling = c * next;
      }
      if (vectors !== 0) rotate(vectors + i * stride, vectors + (i + 1) * stride, c, s, size);
    }
    store<f64>(couplings + first * 8, pivot);
  }
  return true;
}

/** From the real tridiagonal matrix's eigenvectors to the matrix's own: the phases, then each reflection. */
function transformBack(
  matrix: usize,
  size: i32,
  stride: usize,
  norms: usize,
  phases: usize,
  vectors: usize,
): void {
  for (let i = 1; i < size; i++) {
    const at = phases + i * 8;
    const re = load<f64>(at - 8) * load<f64>(at) - imaginaryAt(at - 8) * imaginaryAt(at);
    put(at, re, load<f64>(at - 8) * imaginaryAt(at) + imaginaryAt(at - 8) * load<f64>(at));
    put(matrix + i * stride + i * 8, 0, 0);
  }
  for (let first = 0; first < size; first += VECTORS_AT_ONCE) {
    const end = vectors + min(first + VECTORS_AT_ONCE, size) * stride;
    for (let vector = vectors + first * stride; vector < end; vector += stride) {
      for (let i = 0; i < size; i++) {
        const entry = load<f64>(vector + i * 8);
        put(vector + i * 8, entry * load<f64>(phases + i * 8), entry * imaginaryAt(phases + i * 8));
      }
    }
    for (let i = 1; i < size; i++) {
      const h = load<f64>(norms + i * 8);
      for (let vector = vectors + first * stride; vector < end && h > 0; vector += stride) {
        dot(matrix + i * stride, 1, vector, i);
        addMultiple(vector, -dotRe / h, -dotIm / h, matrix + i * stride, -1, i);
      }
    }
  }
}
