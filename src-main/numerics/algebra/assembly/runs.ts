// Operations on runs of numbers. A run has an even length in memory, padded with zeros, and its
// imaginary parts lie `imaginary` bytes after its real ones; 0 means that all are real.

export let imaginary: usize = 0;
/** The last result of `dot`. */
export let dotRe: f64 = 0;
export let dotIm: f64 = 0;

export function setImaginary(offset: usize): void {
  imaginary = offset;
}

export function imaginaryAt(at: usize): f64 {
  return imaginary === 0 ? 0 : load<f64>(at + imaginary);
}

export function put(at: usize, re: f64, im: f64): void {
  store<f64>(at, re);
  if (imaginary !== 0) store<f64>(at + imaginary, im);
}

/** Σ x y, with x conjugated if `sign` is −1. One of the two must be zero just past `length`. */
export function dot(x: usize, sign: f64, y: usize, length: i32): void {
  const offset = imaginary;
  const bytes = usize(length) * 8;
  let rr = f64x2.splat(0);
  let ii = rr;
  let ri = rr;
  let ir = rr;
  let at: usize = 0;
  if (offset === 0) {
    for (; at + 16 < bytes; at += 32) {
      rr = f64x2.relaxed_madd(v128.load(x + at), v128.load(y + at), rr);
      ii = f64x2.relaxed_madd(v128.load(x + at, 16), v128.load(y + at, 16), ii);
    }
    if (at < bytes) rr = f64x2.relaxed_madd(v128.load(x + at), v128.load(y + at), rr);
    dotRe = total(f64x2.add(rr, ii));
    dotIm = 0;
    return;
  }
  for (; at < bytes; at += 16) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + offset + at);
    const yRe = v128.load(y + at);
    const yIm = v128.load(y + offset + at);
    rr = f64x2.relaxed_madd(xRe, yRe, rr);
    ii = f64x2.relaxed_madd(xIm, yIm, ii);
    ri = f64x2.relaxed_madd(xRe, yIm, ri);
    ir = f64x2.relaxed_madd(xIm, yRe, ir);
  }
  dotRe = total(rr) - sign * total(ii);
  dotIm = total(ri) + sign * total(ir);
}

/** y += (re + i im) x, with x conjugated if `sign` is −1. An odd `length` takes in the next entry too. */
export function addMultiple(y: usize, re: f64, im: f64, x: usize, sign: f64, length: i32): void {
  const offset = imaginary;
  const bytes = usize(length) * 8;
  const a = f64x2.splat(re);
  if (offset === 0) {
    for (let at: usize = 0; at < bytes; at += 16)
      v128.store(y + at, f64x2.relaxed_madd(a, v128.load(x + at), v128.load(y + at)));
    return;
  }
  const b = f64x2.splat(im);
  const signedA = f64x2.splat(sign * re);
  const signedB = f64x2.splat(sign * im);
  for (let at: usize = 0; at < bytes; at += 16) {
    const xRe = v128.load(x + at);
    const xIm = v128.load(x + offset + at);
    v128.store(
      y + at,
      f64x2.relaxed_nmadd(signedB, xIm, f64x2.relaxed_madd(a, xRe, v128.load(y + at))),
    );
    v128.store(
      y + offset + at,
      f64x2.relaxed_madd(signedA, xIm, f64x2.relaxed_madd(b, xRe, v128.load(y + offset + at))),
    );
  }
}

/** Of real runs: (x, y) ← (c x − s y, s x + c y). */
export function rotate(x: usize, y: usize, cosine: f64, sine: f64, length: i32): void {
  const c = f64x2.splat(cosine);
  const s = f64x2.splat(sine);
  for (let at: usize = 0, bytes = usize(length) * 8; at < bytes; at += 16) {
    const first = v128.load(x + at);
    const second = v128.load(y + at);
    v128.store(x + at, f64x2.relaxed_nmadd(s, second, f64x2.mul(c, first)));
    v128.store(y + at, f64x2.relaxed_madd(s, first, f64x2.mul(c, second)));
  }
}

export function total(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
