// One spin's logistic regression on its features, which are products of other spins. Eight features share a byte
// of each row, so a row's field is a few table look-ups, and a sum over rows is a histogram.

import { lowestBit } from '../../numerics/algebra/bits.ts';
import { clamp, sum, type Vector } from '../../../src-shared/algebra/vector.ts';
import { firstSites } from '../../../src-shared/physics/sites.ts';

/** The data, which threads share and only read. */
export interface Design {
  rows: number;
  /** Feature f is bit f mod 8 of column ⌊f / 8⌋. The first features are the spins. */
  bytes: Uint8Array;
  counts: Vector;
  /** Each row's weight in its group's score. */
  multipliers: Vector;
  /** The first row of each group, and then the end. */
  groupStarts: Int32Array;
}

export interface Regression {
  spin: number;
  /** Those that have a coefficient come first. The constant is −1. */
  features: Int32Array;
  coefficients: Vector;
}

/**
 * Gives −ln of the likelihood, and its gradient along every feature. With `curvature` there follow the Hessian
 * between every feature and those with a coefficient, and with `scores` each feature's gradient in each group.
 * `patterns` gives only the distinct rows, each as its bits and its count. The spin is bit 0, and feature k is bit k + 1.
 */
export interface ConditionalsTask extends Regression {
  kind: 'conditionals';
  design: Design;
  wants: 'gradient' | 'curvature' | 'scores' | 'patterns';
}

/** Up to eight of a spin's features, with the place among them that each bit has; −1 for a bit that is none. */
interface Chunk {
  bytes: Uint8Array;
  places: number[];
  isFitted: boolean;
}

const TILE_ROWS = 2048;
const MAX_EXPONENT = 600;
/** A column that holds fewer of a spin's features is packed with others. */
const FULL_COLUMN = 5;

export function runConditionals(task: ConditionalsTask): Vector {
  const { design, features, coefficients, wants } = task;
  if (wants === 'patterns') return patterns(task);
  const { rows, counts, multipliers, groupStarts } = design;
  const [size, fitted, groups] = [features.length, coefficients.length, groupStarts.length - 1];
  const chunks = chunksOf(task);
  const constant = features.indexOf(-1);
  const result = new Float64Array(
    1 + size * (1 + (wants === 'gradient' ? 0 : fitted) + (wants === 'scores' ? groups : 0)),
  );
  const work = workspace(rows);
  result[0] = fillResiduals(task, chunks, coefficients[constant] ?? 0, work);

  const [table, signed] = [new Float64Array(256), new Float64Array(8)];
  const addSums = (first: number, end: number, at: number, stride: number): void => {
    for (const { bytes, places } of chunks) {
      histogram(table, bytes, work.weighted, first, end);
      const total = fold(table, 0, places.length, signed);
      for (let bit = 0; bit < places.length; bit++)
        if (places[bit] >= 0) result[at + places[bit] * stride] = signed[bit];
      if (constant >= 0) result[at + constant * stride] = total;
    }
  };
  multiply(work.weighted, work.residuals, counts);
  addSums(0, rows, 1, 1);
  if (wants !== 'gradient')
    fillHessian(chunks, work.curvatures, constant, fitted, result.subarray(1 + size));
  if (wants === 'scores') multiply(work.weighted, work.residuals, multipliers);
  for (let group = 0; wants === 'scores' && group < groups; group++)
    addSums(groupStarts[group], groupStarts[group + 1], 1 + size * (1 + fitted) + group, groups);
  return result;
}

function patterns({ design: { rows, bytes, counts }, spin, features }: ConditionalsTask): Vector {
  const length = columnBytes(rows);
  const packed = firstSites(Math.ceil((features.length + 1) / 8)).map(() => new Uint8Array(length));
  [spin, ...features].forEach((feature, bit) => {
    if (feature >= 0)
      copyBit(
        asWords(packed[bit >> 3], length),
        bit & 7,
        asWords(bytes.subarray((feature >> 3) * length), length),
        feature & 7,
      );
  });
  const totals = new Float64Array(2 ** (features.length + 1));
  const none = new Uint8Array(length);
  tripleHistogram(totals, packed[2] ?? none, packed[1] ?? none, packed[0], counts);
  const found: number[] = [];
  for (let code = 0; code < totals.length; code++)
    if (totals[code] > 0) found.push(code, totals[code]);
  return Float64Array.from(found);
}

function asWords({ buffer, byteOffset }: Uint8Array, length: number): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

/** One number a row. */
type Workspace = Record<'residuals' | 'curvatures' | 'weighted', Vector>;

let lastWorkspace: Workspace | undefined;

function workspace(rows: number): Workspace {
  if (!lastWorkspace || lastWorkspace.residuals.length < rows)
    lastWorkspace = {
      residuals: new Float64Array(rows),
      curvatures: new Float64Array(rows),
      weighted: new Float64Array(rows),
    };
  const { residuals, curvatures, weighted } = lastWorkspace;
  return {
    residuals: residuals.subarray(0, rows),
    curvatures: curvatures.subarray(0, rows),
    weighted: weighted.subarray(0, rows),
  };
}

/** Returns −ln of the likelihood. */
function fillResiduals(
  { design: { rows, bytes, counts }, spin, coefficients }: ConditionalsTask,
  chunks: readonly Chunk[],
  field: number,
  work: Workspace,
): number {
  const fitted = chunks.filter(({ isFitted }) => isFitted);
  // Where a product of the odds might overflow on its way, their roots are multiplied instead.
  const root = Math.ceil((2 * sum(coefficients.map(Math.abs))) / MAX_EXPONENT) || 1;
  const odds = (own: number): number => Math.exp((2 * own) / root);
  const tables = fitted.map(({ places }) => {
    const table = new Float64Array(2 ** places.length).fill(
      sum(places.map((place) => coefficients[place] ?? 0)),
    );
    for (let byte = 1; byte < table.length; byte++)
      table[byte] = table[byte & (byte - 1)] - 2 * (coefficients[places[lowestBit(byte)]] ?? 0);
    return table.map(odds);
  });
  const own = bytes.subarray((spin >> 3) * columnBytes(rows));
  let loss = 0;
  for (let first = 0; first < rows; first += TILE_ROWS) {
    const end = Math.min(first + TILE_ROWS, rows);
    work.residuals.fill(odds(field), first, end);
    fitted.forEach((chunk, c) => lookUp(work.residuals, tables[c], chunk.bytes, first, end));
    for (let row = first; root > 1 && row < end; row++)
      work.residuals[row] = Math.exp(
        clamp(root * Math.log(work.residuals[row]), -MAX_EXPONENT, MAX_EXPONENT),
      );
    loss += fromOdds(work.residuals, work.curvatures, counts, own, spin & 7, first, end);
  }
  return loss;
}

/** With q the chance of the spin's other value, the odds of +1 become the residual −2 q s, and the curvature is 4 q (1 − q). */
function fromOdds(
  odds: Vector,
  curvatures: Vector,
  counts: Vector,
  own: Uint8Array,
  shift: number,
  first: number,
  end: number,
): number {
  let loss = 0;
  // Most rows are counted once, and share one logarithm.
  let product = 1;
  for (let row = first; row < end; row++) {
    const down = (own[row] >> shift) & 1;
    const count = counts[row];
    const chanceDown = 1 / (1 + odds[row]);
    const chanceUp = odds[row] * chanceDown;
    const seen = down * chanceDown + (1 - down) * chanceUp;
    odds[row] = 2 * (down * chanceUp - (1 - down) * chanceDown);
    curvatures[row] = 4 * count * chanceUp * chanceDown;
    if (count !== 1) loss -= count * Math.log(seen);
    else if ((product *= seen) < 1e-30) {
      loss -= Math.log(product);
      product = 1;
    }
  }
  return loss - Math.log(product);
}

// Each loop over rows is a function of its own, which V8 then compiles well.

function lookUp(
  products: Vector,
  table: Vector,
  bytes: Uint8Array,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row++) products[row] *= table[bytes[row]];
}

function multiply(products: Vector, a: Vector, b: Vector): void {
  for (let row = 0; row < products.length; row++) products[row] = a[row] * b[row];
}

function histogram(
  table: Vector,
  bytes: Uint8Array,
  weights: Vector,
  first: number,
  end: number,
): void {
  for (let row = first; row < end; row++) table[bytes[row]] += weights[row];
}

function pairHistogram(
  table: Vector,
  high: Uint8Array,
  low: Uint8Array,
  bits: number,
  weights: Vector,
): void {
  for (let row = 0; row < weights.length; row++)
    table[(high[row] << bits) | low[row]] += weights[row];
}

function tripleHistogram(
  table: Vector,
  high: Uint8Array,
  middle: Uint8Array,
  low: Uint8Array,
  weights: Vector,
): void {
  for (let row = 0; row < weights.length; row++)
    table[(high[row] << 16) | (middle[row] << 8) | low[row]] += weights[row];
}

/** Four rows at a time, with a bit from each of their bytes. */
function copyBit(to: Int32Array, toBit: number, from: Int32Array, fromBit: number): void {
  for (let word = 0; word < to.length; word++)
    to[word] |= ((from[word] >> fromBit) & 0x01010101) << toBit;
}

let pairTable: Vector | undefined;

/** From a histogram over each two bytes. */
function fillHessian(
  chunks: readonly Chunk[],
  curvatures: Vector,
  constant: number,
  fitted: number,
  hessian: Vector,
): void {
  const table = (pairTable ??= new Float64Array(65_536));
  const [halves, signed] = [new Float64Array(9 * 256), new Float64Array(8)];
  const set = (a: number, b: number, entry: number): void => {
    if (a >= 0 && b >= 0 && b < fitted) hessian[a * fitted + b] = entry;
    if (a >= 0 && b >= 0 && a < fitted) hessian[b * fitted + a] = entry;
  };
  chunks.forEach((high, c) => {
    for (const low of chunks.slice(0, c + 1)) {
      if (!high.isFitted && !low.isFitted) continue;
      const bits = low.places.length;
      pairHistogram(table, high.bytes, low.bytes, bits, curvatures);
      for (let byte = 0; byte < 2 ** high.places.length; byte++) {
        halves[256 * bits + byte] = fold(table, byte << bits, bits, signed);
        for (let bit = 0; bit < bits; bit++) halves[256 * bit + byte] = signed[bit];
      }
      [...low.places, constant].forEach((place, bit) => {
        set(place, constant, fold(halves, 256 * bit, high.places.length, signed));
        high.places.forEach((other, k) => set(other, place, signed[k]));
      });
    }
  });
}

/** Of 2^bits entries: their sum, and in `signed` their sums with the sign of each bit. It leaves them 0. */
function fold(table: Vector, start: number, bits: number, signed: Vector): number {
  for (let bit = bits - 1; bit >= 0; bit--) {
    let upper = 0;
    for (let low = start, high = start + (1 << bit), end = high; low < end; low++, high++) {
      upper += table[high];
      table[low] += table[high];
      table[high] = 0;
    }
    signed[bit] = upper;
  }
  const total = table[start];
  table[start] = 0;
  for (let bit = 0; bit < bits; bit++) signed[bit] = total - 2 * signed[bit];
  return total;
}

/** Columns are padded to whole words. */
export function columnBytes(rows: number): number {
  return 4 * Math.ceil(rows / 4);
}

/** The first is a fitted one, even if it is empty, so that every chunk meets the constant. */
function chunksOf({ design: { rows, bytes }, features, coefficients }: ConditionalsTask): Chunk[] {
  const length = columnBytes(rows);

  const chunks: Chunk[] = [];
  for (const isFitted of [true, false]) {
    const own = [...features.keys()].filter(
      (place) => features[place] >= 0 && place < coefficients.length === isFitted,
    );
    let open: Chunk | undefined;
    for (const [column, places] of Map.groupBy(own, (place) => features[place] >> 3)) {
      const source = bytes.subarray(column * length, (column + 1) * length);
      if (places.length >= FULL_COLUMN && own.length > 2 * FULL_COLUMN) {
        const byBit = new Array<number>(8).fill(-1);
        for (const place of places) byBit[features[place] & 7] = place;
        chunks.push({ bytes: source, places: byBit, isFitted });
        continue;
      }
      for (const place of places) {
        if (!open || open.places.length === 8)
          chunks.push((open = { bytes: new Uint8Array(length), places: [], isFitted }));
        copyBit(
          asWords(open.bytes, length),
          open.places.push(place) - 1,
          asWords(source, length),
          features[place] & 7,
        );
      }
    }
    if (chunks.length === 0) chunks.push({ bytes: new Uint8Array(length), places: [], isFitted });
  }
  return chunks;
}
