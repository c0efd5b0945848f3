// Blocks of B and strips of A are packed so that the innermost loop reads both in order.

const DEPTH = 256;
const WIDTH = 192;
const TILE_BYTES = 3 * 6 * 8;

export const PACKING_BYTES: i32 = 8 * DEPTH * (WIDTH + 3) + TILE_BYTES;

/** C += factor · A B. The steps between rows and between columns are in bytes, and those between the columns of C are 8. */
export function addProduct(
  a: usize,
  aRow: usize,
  aColumn: usize,
  b: usize,
  bRow: usize,
  bColumn: usize,
  c: usize,
  cRow: usize,
  rows: i32,
  columns: i32,
  inner: i32,
  factor: f64,
  packing: usize,
): void {
  const strip = packing + 8 * DEPTH * WIDTH;
  const edge = strip + 8 * DEPTH * 3;
  for (let k = 0; k < inner; k += DEPTH) {
    const depth = min(DEPTH, inner - k);
    for (let first = 0; first < columns; first += WIDTH) {
      const end = min(first + WIDTH, columns);
      for (let j = first; j < end; j += 6)
        pack(
          b + k * bRow + j * bColumn,
          bColumn,
          bRow,
          min(6, end - j),
          6,
          depth,
          1,
          packing + (j - first) * depth * 8,
        );
      for (let i = 0; i < rows; i += 3) {
        const height = min(3, rows - i);
        pack(a + i * aRow + k * aColumn, aRow, aColumn, height, 3, depth, factor, strip);
        for (let j = first; j < end; j += 6) {
          const panel = packing + (j - first) * depth * 8;
          const out = c + i * cRow + j * 8;
          if (height === 3 && j + 6 <= end) {
            addTile(strip, panel, depth, out, cRow);
            continue;
          }
          memory.fill(edge, 0, TILE_BYTES);
          addTile(strip, panel, depth, edge, 48);
          for (let r = 0; r < height; r++)
            for (let s = 0; s < min(6, end - j); s++) {
              const at = out + r * cRow + s * 8;
              store<f64>(at, load<f64>(at) + load<f64>(edge + r * 48 + s * 8));
            }
        }
      }
    }
  }
}

/** `count` lines, padded with zeros to `lanes`, interleaved. */
function pack(
  from: usize,
  lineStep: usize,
  step: usize,
  count: i32,
  lanes: i32,
  depth: i32,
  factor: f64,
  to: usize,
): void {
  if (count < lanes) memory.fill(to, 0, lanes * depth * 8);
  for (let lane = 0; lane < count; lane++) {
    let source = from + lane * lineStep;
    const end = to + lanes * depth * 8;
    for (let at = to + lane * 8; at < end; at += lanes * 8, source += step)
      store<f64>(at, factor * load<f64>(source));
  }
}

/** Three rows by six columns: nine sums stay in registers. */
function addTile(strip: usize, panel: usize, depth: i32, out: usize, outRow: usize): void {
  let s00 = v128.load(out, 0);
  let s01 = v128.load(out, 16);
  let s02 = v128.load(out, 32);
  let s10 = v128.load(out + outRow, 0);
  let s11 = v128.load(out + outRow, 16);
  let s12 = v128.load(out + outRow, 32);
  let s20 = v128.load(out + 2 * outRow, 0);
  let s21 = v128.load(out + 2 * outRow, 16);
  let s22 = v128.load(out + 2 * outRow, 32);

  for (let a = strip, b = panel, end = strip + depth * 24; a < end; a += 24, b += 48) {
    const b0 = v128.load(b, 0);
    const b1 = v128.load(b, 16);
    const b2 = v128.load(b, 32);
    let own = v128.load64_splat(a, 0);
    s00 = f64x2.relaxed_madd(own, b0, s00);
    s01 = f64x2.relaxed_madd(own, b1, s01);
    s02 = f64x2.relaxed_madd(own, b2, s02);
    own = v128.load64_splat(a, 8);
    s10 = f64x2.relaxed_madd(own, b0, s10);
    s11 = f64x2.relaxed_madd(own, b1, s11);
    s12 = f64x2.relaxed_madd(own, b2, s12);
    own = v128.load64_splat(a, 16);
    s20 = f64x2.relaxed_madd(own, b0, s20);
    s21 = f64x2.relaxed_madd(own, b1, s21);
    s22 = f64x2.relaxed_madd(own, b2, s22);
  }
  v128.store(out, s00, 0);
  v128.store(out, s01, 16);
  v128.store(out, s02, 32);
  v128.store(out + outRow, s10, 0);
  v128.store(out + outRow, s11, 16);
  v128.store(out + outRow, s12, 32);
  v128.store(out + 2 * outRow, s20, 0);
  v128.store(out + 2 * outRow, s21, 16);
  v128.store(out + 2 * outRow, s22, 32);
}
