import { cursor, cursorBytes, exponentCursorBytes, origin, steps } from './memory';

// Source rows and table indices are linear in the row over GF(2), so moving is a few XORs.

let position: i32 = 0;
let observedPosition: i32 = 0;

export function rewind(): void {
  memory.copy(cursor, origin, cursorBytes);
  position = observedPosition = 0;
}

/** Moves H's own groups. */
export function moveTo(row: i32): void {
  move(row ^ position, 0, exponentCursorBytes);
  position = row;
}

export function moveAllTo(row: i32): void {
  moveTo(row);
  move(row ^ observedPosition, exponentCursorBytes, cursorBytes);
  observedPosition = row;
}

/** Step t flips bits 0 to t, so the next row is always one step away. */
function move(change: i32, firstByte: usize, endByte: usize): void {
  const start = cursor + firstByte;
  const end = cursor + endByte;
  for (let gray = change ^ (change >> 1); gray !== 0; gray &= gray - 1) {
    const step = steps + usize(ctz(gray)) * cursorBytes + firstByte;
    for (let at = start, from = step; at < end; at += 64, from += 64) {
      v128.store(at, v128.xor(v128.load(at, 0), v128.load(from, 0)), 0);
      v128.store(at, v128.xor(v128.load(at, 16), v128.load(from, 16)), 16);
      v128.store(at, v128.xor(v128.load(at, 32), v128.load(from, 32)), 32);
      v128.store(at, v128.xor(v128.load(at, 48), v128.load(from, 48)), 48);
    }
  }
}
