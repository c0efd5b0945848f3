export function popCount(bits: number): number {
  const pairs = bits - ((bits >>> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >>> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >>> 4)) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

export function topBit(bits: number): number {
  return 1 << (31 - Math.clz32(bits));
}

/** A basis over GF(2) in reduced echelon form: each vector alone holds its own top bit. */
export class BitBasis {
  /** Ascending. */
  vectors: number[] = [];

  /** What is left of `vector` outside the span. */
  remainder(vector: number): number {
    let rest = vector;
    for (const own of this.vectors) if (rest & topBit(own)) rest ^= own;
    return rest;
  }

  add(vector: number): void {
    const rest = this.remainder(vector);
    if (rest === 0) return;
    const pivot = topBit(rest);
    const reduced = this.vectors.map((own) => (own & pivot ? own ^ rest : own));
    this.vectors = [...reduced, rest].sort((a, b) => a - b);
  }

  /** Bit i tells whether basis vector i is part of `vector`, which must lie in the span. */
  coordinates(vector: number): number {
    return this.vectors.reduce(
      (bits, own, i) => (vector & topBit(own) ? bits | (1 << i) : bits),
      0,
    );
  }

  /** Bit i is the parity of `vector` on basis vector i. */
  parities(vector: number): number {
    return this.vectors.reduce((bits, own, i) => bits | ((popCount(own & vector) & 1) << i), 0);
  }
}

/** Its place, from 0. */
export function lowestBit(bits: number): number {
  return 31 - Math.clz32(bits & -bits);
}
