import { addLanes } from './correlate';

/**
 * out[i][j] += row i · row j, for j < `columns`, on and below the diagonal's tiles. Rows hold `length`
 * bytes and lie `stride` apart. Both counts are multiples of 3: nine sums stay in registers.
 */
export function addProducts(
  first: usize,
  rows: i32,
  columns: i32,
  length: usize,
  stride: usize,
  out: usize,
): void {
  for (let i = 0; i < rows; i += 3) {
    for (let j = 0; j <= i && j < columns; j += 3) {
      const to = out + usize(i * columns + j) * 8;
      addTile(
        first + usize(i) * stride,
        first + usize(j) * stride,
        length,
        stride,
        to,
        columns * 8,
      );
    }
  }
}

function addTile(
  left: usize,
  right: usize,
  length: usize,
  stride: usize,
  out: usize,
  outStride: usize,
): void {
  let s00 = f64x2.splat(0);
  let s01 = s00;
  let s02 = s00;
  let s10 = s00;
  let s11 = s00;
  let s12 = s00;
  let s20 = s00;
  let s21 = s00;
  let s22 = s00;
  const twice = 2 * stride;
  for (let a = left, b = right; a < left + length; a += 16, b += 16) {
    const b0 = v128.load(b);
    const b1 = v128.load(b + stride);
    const b2 = v128.load(b + twice);
    let own = v128.load(a);
    s00 = f64x2.relaxed_madd(own, b0, s00);
    s01 = f64x2.relaxed_madd(own, b1, s01);
    s02 = f64x2.relaxed_madd(own, b2, s02);
    own = v128.load(a + stride);
    s10 = f64x2.relaxed_madd(own, b0, s10);
    s11 = f64x2.relaxed_madd(own, b1, s11);
    s12 = f64x2.relaxed_madd(own, b2, s12);
    own = v128.load(a + twice);
    s20 = f64x2.relaxed_madd(own, b0, s20);
    s21 = f64x2.relaxed_madd(own, b1, s21);
    s22 = f64x2.relaxed_madd(own, b2, s22);
  }
  addThree(out, s00, s01, s02);
  addThree(out + outStride, s10, s11, s12);
  addThree(out + 2 * outStride, s20, s21, s22);
}

function addThree(out: usize, a: v128, b: v128, c: v128): void {
  store<f64>(out, load<f64>(out) + addLanes(a));
  store<f64>(out, load<f64>(out, 8) + addLanes(b), 8);
  store<f64>(out, load<f64>(out, 16) + addLanes(c), 16);
}
