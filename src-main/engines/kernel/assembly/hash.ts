/** 64 well-mixed bits for a position in a numbered stream: SplitMix64. */
export function randomBits(stream: i32, position: i32): u64 {
  let z = ((u64(stream) << 32) | u64(position)) + 1;
  z *= join(0x9e3779b9, 0x7f4a7c15);
  z = (z ^ (z >> 30)) * join(0xbf58476d, 0x1ce4e5b9);
  z = (z ^ (z >> 27)) * join(0x94d049bb, 0x133111eb);
  return z ^ (z >> 31);
}

function join(high: u32, low: u32): u64 {
  return (u64(high) << 32) | u64(low);
}
