/** Runs this long stay in the first-level cache. */
const CACHED = 2048;

/** In place and unnormalised: out[z] = Σ_r (−1)^(z·r) in[r]. The length is a power of two. */
export function walshHadamard(data: Float64Array, start = 0, length = data.length): void {
  if (length > CACHED) {
    const quarter = length >> 2;
    for (let part = 0; part < 4; part++) walshHadamard(data, start + part * quarter, quarter);
    twoLevels(data, start, quarter);
    return;
  }
  let stride = 1;
  for (; 4 * stride <= length; stride *= 4) {
    for (let at = start; at < start + length; at += 4 * stride) twoLevels(data, at, stride);
  }
  if (stride === length) return;
  for (let at = start; at < start + stride; at++) {
    const other = data[at + stride];
    data[at + stride] = data[at] - other;
    data[at] += other;
  }
}

function twoLevels(data: Float64Array, start: number, stride: number): void {
  for (let at = start; at < start + stride; at++) {
    const a = data[at];
    const b = data[at + stride];
    const c = data[at + 2 * stride];
    const d = data[at + 3 * stride];
    data[at] = a + b + (c + d);
    data[at + stride] = a - b + (c - d);
    data[at + 2 * stride] = a + b - (c + d);
    data[at + 3 * stride] = a - b - (c - d);
  }
}
