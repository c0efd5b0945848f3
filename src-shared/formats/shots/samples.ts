import type { FileContent } from '../../contract/reading.ts';
import { InputError, quote } from '../../input-error.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { roleNamed } from '../table/header-names.ts';
import { noticeTitles } from '../table/text-table.ts';
import { contentLines } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { ShotTally } from './shot-tally.ts';
import type { Encoding } from './shot-tally.ts';

const SEPARATORS = /[\s,;|"'=]+/;
/** `numpy.savetxt` writes 1 as 1.000000000000000000e+00. */
const SPIN = /^[-+]?[01](?:\.0*)?(?:e[-+]?0+)?$/i;
const INDEX_HEADER = /^\s*(?:""|"?(?:shot|sample|index|id)"?)?[,;\t]/i;

/** Classical samples, whose encoding shows in whether 0 or −1 stands beside 1. */
export class SampleTally {
  private readonly tally: ShotTally;
  private encoding: Encoding | undefined;

  constructor(context: ReadContext) {
    this.tally = new ShotTally(context);
  }

  addBits(bits: string): void {
    this.settle('bits');
    this.tally.add(undefined, bits, 1);
  }

  addNumbers(values: readonly number[]): void {
    checkQubitCount(values.length);
    const codes = values.map((value) => {
      if (value === 1) return 0x31;
      if (value !== 0 && value !== -1)
        throw new InputError(`a sample holds ${value}; samples are 0/1 or ±1`);
      this.settle(value === 0 ? 'bits' : 'spins');
      return 0x30;
    });
    this.tally.add(undefined, String.fromCharCode(...codes), 1);
  }

  settle(encoding: Encoding): void {
    this.encoding ??= encoding;
    if (encoding !== this.encoding) throw new InputError('the samples mix 0/1 with ±1');
  }

  finish(): FileContent {
    if (this.encoding) return this.tally.finish(this.encoding);
    throw new InputError(
      'every entry is 1, which means opposite things in 0/1 and in ±1; write bits as 111, or spins as +1 +1 +1',
    );
  }
}

export interface SampleLayout {
  /** The index in the head of the first sample. */
  start: number;
  hasIndex: boolean;
}

function cellsOf(text: string, hasIndex: boolean): string[] {
  const row = text.includes('#') ? text.replace(/#[^"]*$/, '') : text;
  // Between semicolons, a comma is a decimal mark.
  const cells = (row.includes(';') ? row.replaceAll(',', '.') : row).split(SEPARATORS);
  return cells.filter((cell) => cell !== '').slice(hasIndex ? 1 : 0);
}

function isSample(cells: string[]): boolean {
  return (
    cells.length > 0 &&
    (cells.every((cell) => SPIN.test(cell)) || (cells.length === 1 && /^[01]+$/.test(cells[0])))
  );
}

/** Where the samples start, if that is what these lines are. */
export function findSamples(head: readonly Line[]): SampleLayout | undefined {
  const isHeading = ({ text }: Line): boolean => {
    const cells = cellsOf(text, false);
    const countsColumns =
      cells.length > (INDEX_HEADER.test(text) ? 0 : 2) &&
      cells.every((cell, at) => cell === String(at));
    return (
      countsColumns ||
      (/\p{L}/u.test(text) && !cells.some((cell) => SPIN.test(cell) && cell === cells[0]))
    );
  };
  const start = head.findIndex((line) => !isHeading(line));
  if (start < 0) return undefined;
  const header = head[start - 1]?.text ?? '';
  const hasIndex = INDEX_HEADER.test(header) && head[start].text.split(/[,;\t]/)[0].trim() !== '';
  const rows = head.slice(start).map(({ text }) => cellsOf(text, hasIndex));
  const names = cellsOf(header, hasIndex);
  const isTable =
    names.length > 1 && names.some((name) => ['count', 'term'].includes(roleNamed(name) ?? ''));
  return !(isTable && rows[0].length > 1) &&
    2 * rows.filter(isSample).length > rows.length &&
    start <= Math.max(rows.length, 5)
    ? { start, hasIndex }
    : undefined;
}

/** One row a sample, in the Z basis: `010011`, `0,1,0` or `1 -1 1`. */
export function readSamples(
  text: string,
  head: readonly Line[],
  { start, hasIndex }: SampleLayout,
  context: ReadContext,
): FileContent {
  context.preview.format = 'Classical samples';
  noticeTitles(head.slice(0, start), context);
  const samples = new SampleTally(context);
  function readRow(row: string): void {
    const cells = cellsOf(row, hasIndex);
    if (cells.length === 1 && /^[01]{2,}$/.test(cells[0])) return samples.addBits(cells[0]);
    const odd = cells.find((cell) => cell !== '0' && cell !== '1' && !SPIN.test(cell));
    if (odd !== undefined || cells.length === 0) {
      throw new InputError(`${quote(odd ?? row)} is not a sample; samples are 0/1 or ±1`);
    }
    if (cells.includes('+1')) samples.settle('spins');
    samples.addNumbers(cells.map(Number));
  }
  for (const { text: row, line, offset } of contentLines(text, head[start])) {
    atLine(line, () => readRow(row));
    context.progress(offset / text.length);
  }
  return atLine(head[start].line, () => samples.finish());
}
