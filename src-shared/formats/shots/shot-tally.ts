import type { CountsData } from '../../contract/data.ts';
import type { FileContent } from '../../contract/reading.ts';
import { InputError, quote } from '../../input-error.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { MAX_OUTCOMES } from '../limits.ts';
import { listSome, SAMPLE_ROWS } from '../read-context.ts';
import type { ReadContext, Tool } from '../read-context.ts';

type Settings = CountsData['settings'];
type CountsByBasis = Map<string, Map<string, number>>;

/** What the character 1 stood for in the file: bit 1, or eigenvalue +1 beside −1. */
export type Encoding = 'bits' | 'spins';

/** Pools shots by basis and outcome as the file writes them, and puts them in our form at the end. */
export class ShotTally {
  private readonly context: ReadContext;
  private readonly reversed: boolean;
  private readonly counts: CountsByBasis = new Map();
  private first: { basis: string; bits: string } | undefined;
  private allZ = '';
  private distinct = 0;

  constructor(context: ReadContext, tool?: Tool) {
    this.context = context;
    this.reversed = context.qubitOrder(tool) === 'right';
    context.offer('bits', 'flipOutcomes');
  }

  /** Without a basis, every qubit was measured in Z. */
  add(given: string | undefined, bits: string, count: number): void {
    const basis = given ?? (this.allZ ||= 'Z'.repeat(bits.length));
    this.first ??= this.checkFirst(basis, bits);
    if (basis.length !== this.first.basis.length) {
      throw new InputError(
        `the basis ${quote(basis)} has ${basis.length} letters, but ${quote(this.first.basis)} has ${this.first.basis.length}`,
      );
    }
    if (bits.length !== this.first.bits.length) throw this.widthFault(basis, bits, this.first.bits);
    if (addCount(this.counts, basis, bits, count) && ++this.distinct > MAX_OUTCOMES) {
      throw new InputError(`there are more distinct outcomes than the limit of ${MAX_OUTCOMES}`);
    }
  }

  finish(encoding: Encoding): FileContent {
    const { context } = this;
    const flipped = context.options.flipOutcomes ?? false;
    const [plus, minus] = encoding === 'bits' ? ['0', '1'] : ['+1', '−1'];
    const [up, down] = flipped ? [minus, plus] : [plus, minus];
    const meaning = `${up} is eigenvalue +1, and ${down} is eigenvalue −1`;
    context.preview.outcomeEncoding = `${encoding === 'bits' ? '0/1' : '±1'}: ${meaning}`;
    if (this.allZ) context.notice('No basis is given, so every qubit is taken as measured in Z.');
    if (this.allZ || flipped) {
      context.notice(`Outcomes are written as ${context.preview.outcomeEncoding}.`);
    }
    const settings = checkTotals(this.normalise(flipped !== (encoding === 'spins')), context);
    const rows = settings
      .slice(0, SAMPLE_ROWS)
      .flatMap(({ basis, outcomes, counts }) =>
        outcomes.slice(0, SAMPLE_ROWS).map((bits, index) => [basis, bits, counts[index]]),
      );
    context.show(['basis', 'bits', 'count'], rows);
    return { kind: 'data', data: { kind: 'counts', qubits: settings[0].basis.length, settings } };
  }

  private checkFirst(basis: string, bits: string): { basis: string; bits: string } {
    const picked = this.context.options.bits;
    checkQubitCount(picked?.length ?? basis.length);
    if (!picked) {
      if (bits.length !== basis.length) throw this.widthFault(basis, bits);
    } else if (picked.length === 0 || new Set(picked).size < picked.length) {
      throw new InputError('--bits must name one bit for each qubit, and none twice');
    } else if (picked.some((bit) => bit >= bits.length)) {
      throw new InputError(
        `the outcome ${quote(bits)} has only bits 0 to ${bits.length - 1} for --bits to name`,
      );
    } else if (basis.length !== picked.length && basis.length !== bits.length) {
      throw new InputError(
        `--bits names ${picked.length} bits, but the basis ${quote(basis)} has ${basis.length} letters`,
      );
    }
    return { basis, bits };
  }

  private widthFault(basis: string, bits: string, earlier?: string): InputError {
    const other = earlier
      ? `${quote(earlier)} has ${earlier.length}`
      : `the basis ${quote(basis)} has ${basis.length} letters`;
    const example = [...basis.slice(0, 8)].map((_, qubit) => qubit).join(',');
    const remedy = /^0./.test(bits)
      ? ''
      : '; if a spreadsheet dropped leading zeros, save the column as text';
    const hint =
      bits.length > basis.length && !this.allZ && !this.context.options.bits
        ? `; say which bits hold the qubits, as in --bits ${example}`
        : remedy;
    return new InputError(
      `the outcome ${quote(bits)} has ${bits.length} bits, but ${other}${hint}`,
    );
  }

  /** Character k becomes qubit k, and bit 0 eigenvalue +1. */
  private normalise(invert: boolean): Settings {
    const picked = this.context.options.bits;
    const width = this.first?.bits.length ?? 0;
    const arrange = (text: string, swap: boolean): string => {
      const order = text.length === width ? picked : undefined;
      const codes = new Array<number>(order?.length ?? text.length);
      for (let qubit = 0; qubit < codes.length; qubit++) {
        const at = order ? order[qubit] : qubit;
        // The codes of 0 and 1 differ in their last bit.
        codes[qubit] = text.charCodeAt(this.reversed ? text.length - 1 - at : at) ^ Number(swap);
      }
      return String.fromCharCode(...codes);
    };
    let pooled = this.counts;
    if (picked || this.reversed || invert) {
      pooled = new Map();
      for (const [given, outcomes] of this.counts) {
        const basis = arrange(given, false);
        for (const [bits, count] of outcomes) addCount(pooled, basis, arrange(bits, invert), count);
        outcomes.clear();
      }
    }
    if (picked) this.context.notice(`Qubits 0 and up are read from bits ${picked.join(', ')}.`);
    // Sorted, so that the order of a file's rows cannot change a sum's last digit.
    return [...pooled.keys()].sort().map((basis) => {
      const counts = pooled.get(basis) ?? new Map<string, number>();
      const outcomes = [...counts.keys()].sort();
      return { basis, outcomes, counts: outcomes.map((bits) => counts.get(bits) ?? 0) };
    });
  }
}

/** Returns whether this pair of basis and outcome is new. */
function addCount(counts: CountsByBasis, basis: string, bits: string, count: number): boolean {
  let outcomes = counts.get(basis);
  if (!outcomes) counts.set(basis, (outcomes = new Map()));
  const earlier = outcomes.get(bits);
  if (count !== 0) outcomes.set(bits, (earlier ?? 0) + count);
  return earlier === undefined && count !== 0;
}

function checkTotals(settings: Settings, context: ReadContext): Settings {
  const empty = settings.filter(({ counts }) => counts.length === 0).map(({ basis }) => basis);
  if (empty.length === settings.length) throw new InputError('there are no shots');
  if (empty.length > 0) context.notice(`Bases without shots are left out: ${listSome(empty)}.`);
  const filled = settings.filter(({ counts }) => counts.length > 0);
  for (const { basis, counts } of filled) {
    const total = counts.reduce((sum, count) => sum + count);
    if (!(total > 0 && total < Infinity)) {
      throw new InputError(
        `the counts of the basis ${basis} add up to ${total}, which is no number of shots`,
      );
    }
    if (counts.every((count) => Number.isInteger(count) && count >= 0)) continue;
    context.notice(
      'Some counts are fractional or negative, as after readout mitigation. They are used as they are, and error bars from them may be too small.',
    );
    if (total < 1.5) {
      context.notice(
        'Counts that add up to 1 are probabilities, and do not say how many shots were taken. Multiply them by the shots to get meaningful error bars.',
      );
    }
  }
  return filled;
}
