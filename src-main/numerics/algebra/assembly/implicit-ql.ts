import { rotate } from './runs';

const MAX_SWEEPS = 60;

/**
 * QL sweeps with Wilkinson's shift on a real tridiagonal matrix, in which coupling i joins levels i and i + 1.
 * Unless `vectors` is 0, the eigenvectors go to its rows, which must be zero. Returns false if it does not converge.
 */
export function implicitQL(
  levels: usize,
  couplings: usize,
  size: i32,
  vectors: usize,
  stride: usize,
): bool {
  for (let i = 0; vectors !== 0 && i < size; i++) store<f64>(vectors + i * stride + i * 8, 1);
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
