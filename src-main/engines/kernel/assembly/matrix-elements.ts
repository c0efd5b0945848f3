import { moveAllTo, rewind } from './cursor';
import {
  ROW_BYTES,
  columnBits,
  cursor,
  groups,
  readEnd,
  rowBits,
  signs,
  slots,
  strings,
  tableBytes,
  tables,
} from './memory';
import { transform } from './tables';

/** A table entry that keeps every column apart is this many times as large. */
const LANES: usize = 8;

/**
 * Writes scale · ⟨u| P |v⟩ for each column u of `left` and the column v of `right` in the same lane:
 * sixteen real numbers for the identity, then for each string, `stride` bytes apart. It then turns
 * `right` by one lane, so that eight calls give every pair. `wide` is room for the tables, and the
 * plan must have one sector.
 */
export function matrixElements(
  left: usize,
  right: usize,
  wide: usize,
  scale: f64,
  out: usize,
  stride: usize,
): void {
  memory.fill(wide, 0, LANES * tableBytes);
  rewind();
  for (let row = 0; row < 1 << rowBits; row++) {
    moveAllTo(row);
    if (columnBits === 4) addRealRow(left + usize(row) * ROW_BYTES, right, wide);
    else addComplexRow(left + usize(row) * ROW_BYTES, right, wide);
  }
  transform(wide, groups, LANES);
  copyEntry(wide, load<u32>(tables), scale, out);
  for (let s = 0; s < strings; s++) {
    const factor = scale * load<f64>(signs + s * 8);
    copyEntry(wide, load<u32>(slots + s * 4), factor, out + usize(s + 1) * stride);
  }
  turn(right);
}

function addRealRow(own: usize, right: usize, wide: usize): void {
  const stop = readEnd;
  for (let half: usize = 0; half < ROW_BYTES; half += 64) {
    const u0 = v128.load(own + half, 0);
    const u1 = v128.load(own + half, 16);
    const u2 = v128.load(own + half, 32);
    const u3 = v128.load(own + half, 48);
    for (let group = cursor; group < stop; group += 8) {
      const from = right + half + load<u32>(group);
      const to = wide + half + LANES * load<u32>(group, 4);
      v128.store(to, f64x2.relaxed_madd(u0, v128.load(from, 0), v128.load(to, 0)), 0);
      v128.store(to, f64x2.relaxed_madd(u1, v128.load(from, 16), v128.load(to, 16)), 16);
      v128.store(to, f64x2.relaxed_madd(u2, v128.load(from, 32), v128.load(to, 32)), 32);
      v128.store(to, f64x2.relaxed_madd(u3, v128.load(from, 48), v128.load(to, 48)), 48);
    }
  }
}

/** Adds conj(u) · v, with u = a + ib and v = x + iy. */
function addComplexRow(own: usize, right: usize, wide: usize): void {
  const stop = readEnd;
  for (let half: usize = 0; half < ROW_BYTES / 2; half += 32) {
    const a0 = v128.load(own + half, 0);
    const a1 = v128.load(own + half, 16);
    const b0 = v128.load(own + half, 64);
    const b1 = v128.load(own + half, 80);
    for (let group = cursor; group < stop; group += 8) {
      const from = right + half + load<u32>(group);
      const to = wide + half + LANES * load<u32>(group, 4);
      let x = v128.load(from, 0);
      let y = v128.load(from, 64);
      v128.store(to, f64x2.relaxed_madd(b0, y, f64x2.relaxed_madd(a0, x, v128.load(to, 0))), 0);
      v128.store(to, f64x2.relaxed_nmadd(b0, x, f64x2.relaxed_madd(a0, y, v128.load(to, 64))), 64);
      x = v128.load(from, 16);
      y = v128.load(from, 80);
      v128.store(to, f64x2.relaxed_madd(b1, y, f64x2.relaxed_madd(a1, x, v128.load(to, 16))), 16);
      v128.store(to, f64x2.relaxed_nmadd(b1, x, f64x2.relaxed_madd(a1, y, v128.load(to, 80))), 80);
    }
  }
}

/** A slot's bit 3 marks an imaginary string, whose elements are i times the table's. */
function copyEntry(wide: usize, slot: u32, factor: f64, out: usize): void {
  const entry = wide + LANES * (slot & ~8);
  const swap: usize = slot & 8 ? 64 : 0;
  for (let at: usize = 0; at < ROW_BYTES; at += 16) {
    const sign: f64 = swap > at ? -1 : 1;
    v128.store(out + at, f64x2.mul(f64x2.splat(sign * factor), v128.load(entry + (at ^ swap))));
  }
}

function turn(block: usize): void {
  for (let at = block; at < block + (ROW_BYTES << rowBits); at += 64) {
    const a = v128.load(at, 0);
    const b = v128.load(at, 16);
    const c = v128.load(at, 32);
    const d = v128.load(at, 48);
    v128.store(at, f64x2.shuffle(a, b, 1, 2), 0);
    v128.store(at, f64x2.shuffle(b, c, 1, 2), 16);
    v128.store(at, f64x2.shuffle(c, d, 1, 2), 32);
    v128.store(at, f64x2.shuffle(d, a, 1, 2), 48);
  }
}
