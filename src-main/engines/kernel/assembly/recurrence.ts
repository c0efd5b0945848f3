import { moveTo } from './cursor';
import {
  ROW_BYTES,
  blockSum,
  coefficients,
  columnBits,
  complexEnd,
  cursor,
  reach,
  realEnd,
  rowBits,
} from './memory';

/** A radius past every row. */
export const EVERYWHERE: i32 = 255;

/**
 * One Chebyshev step on a block: older ← factor · (A · newer − older), then sum += weight · older,
 * with A as tabulated. Rows more than `radius` flips from the block's own are still zero.
 * The eight accumulators are written out so that they stay in registers.
 */
export function recur(
  newer: usize,
  older: usize,
  factor: f64,
  weight: f64,
  firstColumn: i32,
  radius: i32,
): void {
  const rows = 1 << rowBits;
  const sectorStart = firstColumn & -rows;
  const source = newer - usize(sectorStart) * ROW_BYTES;
  const table = coefficients;
  const realStop = realEnd;
  const complexStop = complexEnd;
  for (let row = 0; row < rows; row++) {
    if (i32(load<u8>(reach + (((row ^ firstColumn) & (rows - 1)) >> columnBits))) > radius) {
      row |= (1 << columnBits) - 1;
      continue;
    }
    moveTo(sectorStart | row);
    const out = older + usize(row) * ROW_BYTES;
    let a0 = f64x2.neg(v128.load(out, 0));
    let a1 = f64x2.neg(v128.load(out, 16));
    let a2 = f64x2.neg(v128.load(out, 32));
    let a3 = f64x2.neg(v128.load(out, 48));
    let a4 = f64x2.neg(v128.load(out, 64));
    let a5 = f64x2.neg(v128.load(out, 80));
    let a6 = f64x2.neg(v128.load(out, 96));
    let a7 = f64x2.neg(v128.load(out, 112));
    let group = cursor;
    do {
      const from = source + load<u32>(group);
      const re = v128.load64_splat(table + load<u32>(group, 4));
      a0 = f64x2.relaxed_madd(re, v128.load(from, 0), a0);
      a1 = f64x2.relaxed_madd(re, v128.load(from, 16), a1);
      a2 = f64x2.relaxed_madd(re, v128.load(from, 32), a2);
      a3 = f64x2.relaxed_madd(re, v128.load(from, 48), a3);
      a4 = f64x2.relaxed_madd(re, v128.load(from, 64), a4);
      a5 = f64x2.relaxed_madd(re, v128.load(from, 80), a5);
      a6 = f64x2.relaxed_madd(re, v128.load(from, 96), a6);
      a7 = f64x2.relaxed_madd(re, v128.load(from, 112), a7);
      group += 8;
    } while (group < realStop);
    for (; group < complexStop; group += 8) {
      const from = source + load<u32>(group);
      const entry = table + load<u32>(group, 4);
      const re = v128.load64_splat(entry);
      const im = v128.load64_splat(entry, 8);
      const x0 = v128.load(from, 0);
      const y0 = v128.load(from, 64);
      a0 = f64x2.relaxed_nmadd(im, y0, f64x2.relaxed_madd(re, x0, a0));
      a4 = f64x2.relaxed_madd(re, y0, f64x2.relaxed_madd(im, x0, a4));
      const x1 = v128.load(from, 16);
      const y1 = v128.load(from, 80);
      a1 = f64x2.relaxed_nmadd(im, y1, f64x2.relaxed_madd(re, x1, a1));
      a5 = f64x2.relaxed_madd(re, y1, f64x2.relaxed_madd(im, x1, a5));
      const x2 = v128.load(from, 32);
      const y2 = v128.load(from, 96);
      a2 = f64x2.relaxed_nmadd(im, y2, f64x2.relaxed_madd(re, x2, a2));
      a6 = f64x2.relaxed_madd(re, y2, f64x2.relaxed_madd(im, x2, a6));
      const x3 = v128.load(from, 48);
      const y3 = v128.load(from, 112);
      a3 = f64x2.relaxed_nmadd(im, y3, f64x2.relaxed_madd(re, x3, a3));
      a7 = f64x2.relaxed_madd(re, y3, f64x2.relaxed_madd(im, x3, a7));
    }
    const sum = blockSum + usize(row) * ROW_BYTES;
    const factors = f64x2.splat(factor);
    const weights = f64x2.splat(weight);
    a0 = f64x2.mul(a0, factors);
    a1 = f64x2.mul(a1, factors);
    a2 = f64x2.mul(a2, factors);
    a3 = f64x2.mul(a3, factors);
    a4 = f64x2.mul(a4, factors);
    a5 = f64x2.mul(a5, factors);
    a6 = f64x2.mul(a6, factors);
    a7 = f64x2.mul(a7, factors);
    v128.store(out, a0, 0);
    v128.store(out, a1, 16);
    v128.store(out, a2, 32);
    v128.store(out, a3, 48);
    v128.store(out, a4, 64);
    v128.store(out, a5, 80);
    v128.store(out, a6, 96);
    v128.store(out, a7, 112);
    v128.store(sum, f64x2.relaxed_madd(weights, a0, v128.load(sum, 0)), 0);
    v128.store(sum, f64x2.relaxed_madd(weights, a1, v128.load(sum, 16)), 16);
    v128.store(sum, f64x2.relaxed_madd(weights, a2, v128.load(sum, 32)), 32);
    v128.store(sum, f64x2.relaxed_madd(weights, a3, v128.load(sum, 48)), 48);
    v128.store(sum, f64x2.relaxed_madd(weights, a4, v128.load(sum, 64)), 64);
    v128.store(sum, f64x2.relaxed_madd(weights, a5, v128.load(sum, 80)), 80);
    v128.store(sum, f64x2.relaxed_madd(weights, a6, v128.load(sum, 96)), 96);
    v128.store(sum, f64x2.relaxed_madd(weights, a7, v128.load(sum, 112)), 112);
  }
}
