import { correlate, squaredNorm } from './correlate';
import { rewind } from './cursor';
import { randomBits } from './hash';
import {
  ROW_BYTES,
  blockA,
  blockB,
  blockBytes,
  blockSum,
  results,
  rowBits,
  series,
  strings,
} from './memory';
import { EVERYWHERE, recur } from './recurrence';
import { clearCorrelations, readCorrelations, tabulate } from './tables';

/** Tells the host that one more pass is done. */
declare function passDone(): void;

/** Leaves s(A) v in `blockSum`, for a block v with random entries ±1 ± i. Returns ‖T_K v‖². */
export function filterColumns(
  centre: f64,
  halfWidth: f64,
  passes: i32,
  stream: i32,
  sectorStart: i32,
): f64 {
  tabulate(centre, 2 / halfWidth);
  rewind();
  drawColumns(stream, sectorStart);
  let newer = blockA;
  let older = blockB;
  for (let k = 1; k <= passes; k++) {
    recur(newer, older, k === 1 ? 0.5 : 1, load<f64>(series + k * 8), sectorStart, EVERYWHERE);
    const written = older;
    older = newer;
    newer = written;
    passDone();
  }
  return squaredNorm(newer);
}

/**
 * Sums ⟨v| s(A) P s(A) |v⟩ within one sector, over eight random columns v.
 * With `separately`, each column writes its own results.
 */
export function sampleColumns(
  centre: f64,
  halfWidth: f64,
  passes: i32,
  stream: i32,
  sector: i32,
  separately: bool,
): void {
  const sectorStart = sector << rowBits;
  const growth = filterColumns(centre, halfWidth, passes, stream, sectorStart);
  const parts = separately ? 8 : 1;
  for (let column = 0; column < parts; column++) {
    if (separately) copyColumn(column, blockA);
    clearCorrelations();
    correlate(separately ? blockA : blockSum, blockSum, sectorStart);
    readCorrelations(results + column * (strings + 2) * 8, column === 0 ? growth : 0);
  }
}

function drawColumns(stream: i32, sectorStart: i32): void {
  memory.fill(blockB, 0, blockBytes);
  const weight = load<f64>(series);
  for (let row = 0; row < 1 << rowBits; row++) {
    const bits = i32(randomBits(stream, sectorStart | row));
    for (let lane = 0; lane < 16; lane++) {
      const entry = f64(((bits >> lane) & 1) * 2 - 1);
      const at = usize(row) * ROW_BYTES + lane * 8;
      store<f64>(blockA + at, entry);
      store<f64>(blockSum + at, weight * entry);
    }
  }
}

/** Leaves one column of the sum in `target`, and zero in the others. */
function copyColumn(column: i32, target: usize): void {
  memory.fill(target, 0, blockBytes);
  for (let at: usize = column * 8; at < blockBytes; at += ROW_BYTES / 2) {
    store<f64>(target + at, load<f64>(blockSum + at));
  }
}
