import { moveAllTo } from './cursor';
import {
  blockBytes,
  correlations,
  cursor,
  readEnd,
  realReadEnd,
  ROW_BYTES,
  rowBits,
} from './memory';

/**
 * Adds Σ_columns left[r] · conj(right[r xor x]) to each group's entry for row r. Over all columns
 * that is a Hermitian matrix, so of the rows r and r xor x only the lower is taken.
 */
export function correlate(left: usize, right: usize, sectorStart: i32): void {
  const source = right - usize(sectorStart) * ROW_BYTES;
  const table = correlations;
  const realStop = realReadEnd;
  const complexStop = readEnd;
  for (let row = 0; row < 1 << rowBits; row++) {
    moveAllTo(sectorStart | row);
    const own = left + usize(row) * ROW_BYTES;
    const l0 = v128.load(own, 0);
    const l1 = v128.load(own, 16);
    const l2 = v128.load(own, 32);
    const l3 = v128.load(own, 48);
    const l4 = v128.load(own, 64);
    const l5 = v128.load(own, 80);
    const l6 = v128.load(own, 96);
    const l7 = v128.load(own, 112);
    const here = usize(sectorStart | row) * ROW_BYTES;
    let group = cursor;
    for (; group < realStop; group += 8) {
      if (load<u32>(group) < here) continue;
      const from = source + load<u32>(group);
      let even = f64x2.mul(l0, v128.load(from));
      let odd = f64x2.mul(l1, v128.load(from, 16));
      even = f64x2.relaxed_madd(l2, v128.load(from, 32), even);
      odd = f64x2.relaxed_madd(l3, v128.load(from, 48), odd);
      even = f64x2.relaxed_madd(l4, v128.load(from, 64), even);
      odd = f64x2.relaxed_madd(l5, v128.load(from, 80), odd);
      even = f64x2.relaxed_madd(l6, v128.load(from, 96), even);
      odd = f64x2.relaxed_madd(l7, v128.load(from, 112), odd);
      const entry = table + load<u32>(group, 4);
      store<f64>(entry, load<f64>(entry) + addLanes(f64x2.add(even, odd)));
    }
    for (; group < complexStop; group += 8) {
      if (load<u32>(group) < here) continue;
      const from = source + load<u32>(group);
      let x = v128.load(from);
      let y = v128.load(from, 64);
      let re = f64x2.relaxed_madd(l4, y, f64x2.mul(l0, x));
      let im = f64x2.relaxed_nmadd(l0, y, f64x2.mul(l4, x));
      x = v128.load(from, 16);
      y = v128.load(from, 80);
      re = f64x2.relaxed_madd(l5, y, f64x2.relaxed_madd(l1, x, re));
      im = f64x2.relaxed_nmadd(l1, y, f64x2.relaxed_madd(l5, x, im));
      x = v128.load(from, 32);
      y = v128.load(from, 96);
      re = f64x2.relaxed_madd(l6, y, f64x2.relaxed_madd(l2, x, re));
      im = f64x2.relaxed_nmadd(l2, y, f64x2.relaxed_madd(l6, x, im));
      x = v128.load(from, 48);
      y = v128.load(from, 112);
      re = f64x2.relaxed_madd(l7, y, f64x2.relaxed_madd(l3, x, re));
      im = f64x2.relaxed_nmadd(l3, y, f64x2.relaxed_madd(l7, x, im));
      const entry = table + load<u32>(group, 4);
      const both = f64x2.add(f64x2.shuffle(re, im, 0, 2), f64x2.shuffle(re, im, 1, 3));
      v128.store(entry, f64x2.add(v128.load(entry), both));
    }
  }
}

export function squaredNorm(block: usize): f64 {
  let even = f64x2.splat(0);
  let odd = even;
  for (let at = block; at < block + blockBytes; at += 32) {
    even = f64x2.relaxed_madd(v128.load(at), v128.load(at), even);
    odd = f64x2.relaxed_madd(v128.load(at, 16), v128.load(at, 16), odd);
  }
  return addLanes(f64x2.add(even, odd));
}

export function addLanes(pair: v128): f64 {
  return f64x2.extract_lane(pair, 0) + f64x2.extract_lane(pair, 1);
}
