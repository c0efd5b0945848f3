import { addLanes } from './correlate';
import { moveTo, rewind } from './cursor';
import { randomBits } from './hash';
import {
  ENTRY_BYTES,
  blockA,
  blockB,
  coefficients,
  complexEnd,
  cursor,
  qubits,
  results,
} from './memory';
import { tabulate } from './tables';

const MAX_STEPS: i32 = 2048;
const STEPS_PER_CHECK: i32 = 4;
const diagonal = memory.data(MAX_STEPS * 8);
const offSquared = memory.data(MAX_STEPS * 8 + 8);

/**
 * Writes the least and greatest Ritz values of H / norm, once four more steps move the top by less
 * than `topTolerance` and the bottom by less than `bottomTolerance`. They lie inside the spectrum.
 */
export function findBounds(
  norm: f64,
  topTolerance: f64,
  bottomTolerance: f64,
  fewestSteps: i32,
): void {
  tabulate(0, 1 / norm);
  rewind();
  let newer = blockA;
  let older = blockB;
  drawStart(newer, fewestSteps);
  memory.fill(older, 0, ENTRY_BYTES << qubits);
  let low: f64 = 0;
  let high: f64 = 0;
  let beta: f64 = 0;
  for (let size = 1; size <= MAX_STEPS; size++) {
    const alpha = multiply(newer, older, beta);
    beta = normalise(older, newer, alpha);
    store<f64>(diagonal + (size - 1) * 8, alpha);
    store<f64>(offSquared + size * 8, beta * beta);
    const exhausted = beta < 1e-13;
    if (exhausted || size % STEPS_PER_CHECK === 0) {
      const lastLow = low;
      const lastHigh = high;
      low = -topRitzValue(size, -1, bottomTolerance / 4);
      high = topRitzValue(size, 1, topTolerance / 4);
      const settled = high - lastHigh < topTolerance && lastLow - low < bottomTolerance;
      if (exhausted || (settled && size >= fewestSteps)) break;
    }
    const written = older;
    older = newer;
    newer = written;
  }
  store<f64>(results, low);
  store<f64>(results, high, 8);
}

function drawStart(vector: usize, stream: i32): void {
  for (let k = 0; k < 2 << qubits; k++) {
    store<f64>(vector + k * 8, f64(i32(randomBits(stream, k))));
  }
  normalise(vector, vector, 0);
}

/** older ← H · newer − beta · older. Returns ⟨newer, older⟩. */
function multiply(newer: usize, older: usize, beta: f64): f64 {
  const table = coefficients;
  const stop = complexEnd;
  let overlap = f64x2.splat(0);
  for (let row = 0; row < 1 << qubits; row++) {
    moveTo(row);
    const at = usize(row) * ENTRY_BYTES;
    let byRe = f64x2.mul(f64x2.splat(-beta), v128.load(older + at));
    let byIm = f64x2.splat(0);
    for (let group = cursor; group < stop; group += 8) {
      const entry = table + load<u32>(group, 4);
      const from = v128.load(newer + (load<u32>(group) >> 3));
      byRe = f64x2.relaxed_madd(v128.load64_splat(entry), from, byRe);
      byIm = f64x2.relaxed_madd(v128.load64_splat(entry, 8), from, byIm);
    }
    const product = f64x2.relaxed_madd(f64x2.shuffle(byIm, byIm, 1, 0), f64x2(-1, 1), byRe);
    v128.store(older + at, product);
    overlap = f64x2.relaxed_madd(product, v128.load(newer + at), overlap);
  }
  return addLanes(overlap);
}

/** vector ← (vector − alpha · along), scaled to length 1. Returns the length it had. */
function normalise(vector: usize, along: usize, alpha: f64): f64 {
  const bytes = ENTRY_BYTES << qubits;
  let squares = f64x2.splat(0);
  for (let at: usize = 0; at < bytes; at += ENTRY_BYTES) {
    const entry = f64x2.relaxed_nmadd(
      f64x2.splat(alpha),
      v128.load(along + at),
      v128.load(vector + at),
    );
    v128.store(vector + at, entry);
    squares = f64x2.relaxed_madd(entry, entry, squares);
  }
  const length = sqrt(addLanes(squares));
  const scale = f64x2.splat(1 / length);
  for (let at = vector; at < vector + bytes; at += ENTRY_BYTES) {
    v128.store(at, f64x2.mul(v128.load(at), scale));
  }
  return length;
}

/** The top eigenvalue of sign · T, from above: x − sign · T has positive pivots exactly past it. */
function topRitzValue(size: i32, sign: f64, tolerance: f64): f64 {
  let below: f64 = -1;
  let above: f64 = 1;
  while (above - below > tolerance) {
    const x = (above + below) / 2;
    let pivot: f64 = 1;
    for (let k = 0; k < size && pivot > 0; k++) {
      pivot = x - sign * load<f64>(diagonal + k * 8) - load<f64>(offSquared + k * 8) / pivot;
    }
    if (pivot > 0) above = x;
    else below = x;
  }
  return above;
}
