const STATE_WORDS = 624;
const TWIST_OFFSET = 397;

/** NumPy's legacy `RandomState(seed)`, draw for draw, so a seed names one Hamiltonian in both. */
export class RandomState {
  private readonly words = new Uint32Array(STATE_WORDS);
  private next = STATE_WORDS;
  private spareNormal: number | undefined;

  constructor(seed: number) {
    this.words[0] = seed;
    for (let i = 1; i < STATE_WORDS; i++) {
      const previous = this.words[i - 1];
      this.words[i] = Math.imul(1812433253, previous ^ (previous >>> 30)) + i;
    }
  }

  /** `random_sample()`: 53 bits in [0, 1). */
  uniform(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** `standard_normal()`: the polar method, which hands out the second of each pair first. */
  normal(): number {
    const spare = this.spareNormal;
    this.spareNormal = undefined;
    if (spare !== undefined) return spare;
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const radius = x * x + y * y;
      if (radius >= 1 || radius === 0) continue;
      const scale = Math.sqrt((-2 * Math.log(radius)) / radius);
      this.spareNormal = scale * x;
      return scale * y;
    }
  }

  /** One output of the Mersenne Twister MT19937. */
  private word(): number {
    if (this.next === STATE_WORDS) this.twist();
    let y = this.words[this.next++];
    y ^= y >>> 11;
    y ^= (y << 7) & 0x9d2c5680;
    y ^= (y << 15) & 0xefc60000;
    return (y ^ (y >>> 18)) >>> 0;
  }

  private twist(): void {
    const { words } = this;
    for (let i = 0; i < STATE_WORDS; i++) {
      const y = (words[i] & 0x80000000) | (words[(i + 1) % STATE_WORDS] & 0x7fffffff);
      words[i] = words[(i + TWIST_OFFSET) % STATE_WORDS] ^ (y >>> 1) ^ (y & 1 ? 0x9908b0df : 0);
    }
    this.next = 0;
  }
}

export function randomSigns(random: RandomState, length: number): Float64Array {
  return Float64Array.from({ length }, () => (random.uniform() < 0.5 ? 1 : -1));
}
