import { cursor, cursorBytes, origin, steps } from './memory';

// Source rows and table indices are linear in the row over GF(2), so moving is a few XORs.

let position: i32 = 0;

export function rewind(): void {
  memory.copy(cursor, origin, cursorBytes);
  position = 0;
}

/** Step t flips bits 0 to t, so the next row is always one step away. */
export function moveTo(row: i32): void {
  const target = cursor;
  const bytes = cursorBytes;
  const change = row ^ position;
  for (let gray = change ^ (change >> 1); gray !== 0; gray &= gray - 1) {
    const step = steps + usize(ctz(gray)) * bytes;
    for (let at = target, from = step; at < target + bytes; at += 64, from += 64) {
      v128.store(at, v128.xor(v128.load(at, 0), v128.load(from, 0)), 0);
      v128.store(at, v128.xor(v128.load(at, 16), v128.load(from, 16)), 16);
      v128.store(at, v128.xor(v128.load(at, 32), v128.load(from, 32)), 32);
      v128.store(at, v128.xor(v128.load(at, 48), v128.load(from, 48)), 48);
    }
  }
  position = row;
}
