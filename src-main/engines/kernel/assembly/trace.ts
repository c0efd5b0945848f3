import { correlate, squaredNorm } from './correlate';
import { moveAllTo, rewind } from './cursor';
import {
  ROW_BYTES,
  blockA,
  blockB,
  blockBytes,
  blockSum,
  columnBits,
  correlations,
  cursor,
  readEnd,
  realReadEnd,
  results,
  rowBits,
  series,
} from './memory';
import { EVERYWHERE, recur } from './recurrence';
import { clearCorrelations, readCorrelations, tabulate } from './tables';

/**
 * Sums ⟨c| P p(A) |c⟩ over blocks of basis columns c, for every string P, with A = (H − centre) /
 * halfWidth. The series holds p = T_K · s + r as s_0 … s_K, r_0 … r_(K−1): degree 2K in K passes.
 */
export function traceColumns(
  centre: f64,
  halfWidth: f64,
  passes: i32,
  firstBlock: i32,
  endBlock: i32,
): void {
  tabulate(centre, 2 / halfWidth);
  clearCorrelations();
  rewind();
  const remainder = series + (passes + 1) * 8;
  let growth: f64 = 0;
  for (let block = firstBlock; block < endBlock; block++) {
    const firstColumn = block << columnBits;
    let newer = blockA;
    let older = blockB;
    startBlock(firstColumn);
    for (let k = 1; k <= passes; k++) {
      addOwnRows(newer, firstColumn, load<f64>(remainder + (k - 1) * 8));
      const weight = load<f64>(series + k * 8);
      recur(newer, older, k === 1 ? 0.5 : 1, weight, firstColumn, min(k, EVERYWHERE - 1));
      const written = older;
      older = newer;
      newer = written;
    }
    correlate(newer, blockSum, firstColumn & -(1 << rowBits));
    growth += squaredNorm(newer);
  }
  readCorrelations(results, growth);
}

/** Leaves s(A) times one block of basis columns in `blockSum`. Returns ‖T_K c‖², summed over them. */
export function filterBasis(centre: f64, halfWidth: f64, passes: i32, block: i32): f64 {
  tabulate(centre, 2 / halfWidth);
  rewind();
  const firstColumn = block << columnBits;
  startBlock(firstColumn);
  for (let k = 1; k <= passes; k++) {
    const odd = (k & 1) === 1;
    const weight = load<f64>(series + k * 8);
    recur(
      odd ? blockA : blockB,
      odd ? blockB : blockA,
      k === 1 ? 0.5 : 1,
      weight,
      firstColumn,
      min(k, EVERYWHERE - 1),
    );
  }
  return squaredNorm(passes & 1 ? blockB : blockA);
}

function startBlock(firstColumn: i32): void {
  memory.fill(blockA, 0, blockBytes);
  memory.fill(blockB, 0, blockBytes);
  memory.fill(blockSum, 0, blockBytes);
  const firstRow = firstColumn & ((1 << rowBits) - 1);
  for (let lane = 0; lane < 1 << columnBits; lane++) {
    const at = usize(firstRow + lane) * ROW_BYTES + lane * 8;
    store<f64>(blockA + at, 1);
    store<f64>(blockSum + at, load<f64>(series));
  }
}

/** The share of r: as `correlate`, with the basis columns themselves on the left. */
function addOwnRows(block: usize, firstColumn: i32, weight: f64): void {
  const source = block - usize(firstColumn & -(1 << rowBits)) * ROW_BYTES;
  const table = correlations;
  const realStop = realReadEnd;
  const complexStop = readEnd;
  for (let lane = 0; lane < 1 << columnBits; lane++) {
    moveAllTo(firstColumn + lane);
    for (let group = cursor; group < complexStop; group += 8) {
      if (load<u32>(group) < usize(firstColumn + lane) * ROW_BYTES) continue;
      const from = source + load<u32>(group) + lane * 8;
      const entry = table + load<u32>(group, 4);
      store<f64>(entry, load<f64>(entry) + weight * load<f64>(from));
      if (group >= realStop)
        store<f64>(entry, load<f64>(entry, 8) - weight * load<f64>(from, 64), 8);
    }
  }
}
