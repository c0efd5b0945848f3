import type { Outcomes } from '../../../../src-shared/contract/data.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { MAX_OUTCOME_BITS, MAX_OUTCOMES } from '../../../../src-shared/data/limits.ts';

const OUTCOMES_DECODED_AT_ONCE = 4096;
/** The characters of each four bits, as one big-endian word. */
const NIBBLES = new Uint32Array(16).map((_, nibble) =>
  [...nibble.toString(2).padStart(4, '0')].reduce(
    (word, digit) => 256 * word + digit.charCodeAt(0),
    0,
  ),
);

/** Counts by setting and outcome, in a hash table of packed bits. */
export class OutcomeTable {
  /** To be filled before `add`: the setting, then the bits, qubit 0 highest in the first word. */
  readonly key: Int32Array;
  private readonly qubits: number;
  private size = 0;
  private keys: Int32Array;
  private counts = new Float64Array(64);
  /** One more than an entry's number, or 0. Never more than half are taken. */
  private slots = new Int32Array(128);

  constructor(qubits: number) {
    this.qubits = qubits;
    this.key = new Int32Array(1 + Math.ceil(qubits / 32));
    this.keys = new Int32Array(this.counts.length * this.key.length);
  }

  add(count: number): void {
    if (count === 0) return;
    if (this.size === this.counts.length) this.grow();
    const slot = this.slotOf(this.key, 0);
    if (this.slots[slot] === 0) {
      if (this.size === MAX_OUTCOMES || this.size * this.qubits > MAX_OUTCOME_BITS)
        throw new InputError(
          `there are more distinct outcomes than the limit of ${MAX_OUTCOMES}, or of ${MAX_OUTCOME_BITS} bits`,
        );
      for (let word = 0; word < this.key.length; word++)
        this.keys[this.size * this.key.length + word] = this.key[word];
      this.slots[slot] = ++this.size;
    }
    this.counts[this.slots[slot] - 1] += count;
  }

  /** Sorted, so that the order of a file's rows cannot change a sum's last digit. */
  bySetting(settings: number, inverted: boolean): Outcomes[] {
    const { keys, counts } = this;
    const stride = this.key.length;
    const members = Array.from({ length: settings }, (): number[] => []);
    for (let entry = 0; entry < this.size; entry++) members[keys[entry * stride]].push(entry);
    const compare = (a: number, b: number): number => {
      let word = 1;
      while (word < stride - 1 && keys[a * stride + word] === keys[b * stride + word]) word++;
      return keys[a * stride + word] >>> 0 < keys[b * stride + word] >>> 0 === inverted ? 1 : -1;
    };
    const decoder = new TextDecoder();
    const letters = new Uint8Array(OUTCOMES_DECODED_AT_ONCE * this.qubits + 4);
    return members.map((entries) => {
      entries.sort(compare);
      const outcomes: string[] = [];
      for (let first = 0; first < entries.length; first += OUTCOMES_DECODED_AT_ONCE) {
        const some = entries.slice(first, first + OUTCOMES_DECODED_AT_ONCE);
        const text = decoder.decode(this.spell(some, inverted, letters));
        for (let at = 0; at < text.length; at += this.qubits)
          outcomes.push(text.slice(at, at + this.qubits));
      }
      return { outcomes, counts: entries.map((entry) => counts[entry]) };
    });
  }

  /** Four characters at a time. An outcome may overrun into the next, which is written after it. */
  private spell(entries: readonly number[], inverted: boolean, letters: Uint8Array): Uint8Array {
    const { keys, qubits } = this;
    const view = new DataView(letters.buffer);
    const stride = this.key.length;
    for (let k = 0; k < entries.length; k++) {
      const first = entries[k] * stride + 1;
      for (let qubit = 0; qubit < qubits; qubit += 4) {
        const nibble = (keys[first + (qubit >> 5)] << qubit) >>> 28;
        view.setUint32(k * qubits + qubit, NIBBLES[inverted ? 15 - nibble : nibble]);
      }
    }
    return letters.subarray(0, entries.length * qubits);
  }

  private slotOf(words: Int32Array, start: number): number {
    const { keys, slots } = this;
    const stride = this.key.length;
    let hash = 0;
    for (let word = 0; word < stride; word++) {
      hash = Math.imul(hash ^ words[start + word] ^ (words[start + word] >>> 16), 0x85ebca6b);
      hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
      hash ^= hash >>> 16;
    }
    for (let slot = hash & (slots.length - 1); ; slot = (slot + 1) & (slots.length - 1)) {
      if (slots[slot] === 0) return slot;
      const other = (slots[slot] - 1) * stride;
      let word = 0;
      while (word < stride && keys[other + word] === words[start + word]) word++;
      if (word === stride) return slot;
    }
  }

  private grow(): void {
    const { keys, counts } = this;
    (this.keys = new Int32Array(2 * keys.length)).set(keys);
    (this.counts = new Float64Array(2 * counts.length)).set(counts);
    this.slots = new Int32Array(2 * this.counts.length);
    for (let entry = 0; entry < this.size; entry++)
      this.slots[this.slotOf(keys, entry * this.key.length)] = entry + 1;
  }
}
