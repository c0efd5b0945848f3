import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';

export type DecimalMark = 'point' | 'comma';

const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?`;
const PLAIN = new RegExp(`^[-+]?${UNSIGNED}$`, 'i');
const COMPLEX = new RegExp(String.raw`^\(?([-+]?${UNSIGNED}) ?([-+] ?${UNSIGNED})[ij]\)?$`, 'i');
const ANY_MARK = /^[-+]?(?:\d+(?:[.,' ]\d+)*[.,]?|[.,]\d+)(?:[ed][-+]?\d+)?$/i;
const NOT_FINITE = /^[-+]?(?:nan|inf(?:inity)?)$/i;
/** 1,234 and 1.234 are each a thousand in one country and a little over one in another. */
const AMBIGUOUS = /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/;
const GROUPED = {
  point: /^[-+]?[1-9]\d{0,2}(?:[,' ]\d{3})+(?:\.\d*)?$/,
  comma: /^[-+]?[1-9]\d{0,2}(?:[.' ]\d{3})+(?:,\d*)?$/,
};
const DECIMAL_MARKS = (['comma', 'point'] as const).map((decimal) => ({
  options: { decimal },
  assumes: `the decimal mark is a ${decimal}`,
}));
export const PLUS_MINUS = /±|\+\/-/;

/** Whether a cell was meant as a number, valid or not. */
export function looksNumeric(cell: string): boolean {
  const first = cell.split(PLUS_MINUS, 1)[0].trim();
  return ANY_MARK.test(first) || NOT_FINITE.test(first) || COMPLEX.test(first);
}

/** The decimal mark that a number proves, if it proves one. */
function markOf(cell: string): DecimalMark | undefined {
  if (!ANY_MARK.test(cell) || AMBIGUOUS.test(cell)) return undefined;
  const marks = cell.match(/[.,]/g);
  if (!marks) return undefined;
  const groupsOnly = marks.length > 1 && marks[0] === marks.at(-1);
  return (marks.at(-1) === '.') === groupsOnly ? 'comma' : 'point';
}

/** Reads the numbers of one table, which all share a decimal mark. */
export class NumberReader {
  mark: DecimalMark | undefined;
  private readonly commaLikely: boolean;

  /** `commaLikely`: the table is laid out as spreadsheets do where decimal commas are the rule. */
  constructor(mark: DecimalMark | undefined, evidence: readonly string[], commaLikely: boolean) {
    this.mark = mark ?? evidence.map(markOf).find((found) => found !== undefined);
    this.commaLikely = commaLikely;
  }

  /** A measured value or a coefficient; `what` names it in messages. */
  real(cell: string, what: string): number {
    return this.read(cell, what, false);
  }

  /** A number of shots or events, which may have its thousands grouped. */
  count(cell: string, what: string): number {
    return this.read(cell, what, true);
  }

  private read(cell: string, what: string, isCount: boolean): number {
    const value = /^\d+$/.test(cell) ? Number(cell) : this.parse(cell, what, isCount);
    if (!Number.isFinite(value)) throw new InputError(`the ${what} ${quote(cell)} is too large`);
    return value;
  }

  private parse(cell: string, what: string, isCount: boolean): number {
    const fault = (cause: string, suggestions?: Suggestion[]): InputError =>
      new Question(`the ${what} ${quote(cell)} ${cause}`, suggestions);
    if (cell === '') throw new InputError(`the ${what} is missing`);
    if (NOT_FINITE.test(cell)) throw fault('is not a finite number');
    const complex = COMPLEX.exec(cell);
    if (complex) {
      const [re, im] = [Number(complex[1]), Number(complex[2].replace(' ', ''))];
      if (!isRounding(im, Math.abs(re))) throw fault('has an imaginary part');
      return re;
    }
    if (!ANY_MARK.test(cell)) throw fault('is not a number');
    this.mark ??= markOf(cell);
    if (
      !this.mark &&
      AMBIGUOUS.test(cell) &&
      (cell.includes(',') || (isCount && this.commaLikely))
    ) {
      throw fault('could have decimals or grouped thousands', DECIMAL_MARKS);
    }
    const mark = this.mark ?? 'point';
    const otherMark = mark === 'point' ? ',' : '.';
    const grouped = GROUPED[mark].test(cell) && (isCount || !AMBIGUOUS.test(cell));
    const digits = grouped ? cell.replace(/[' ]/g, '').replaceAll(otherMark, '') : cell;
    if (digits.includes(otherMark)) {
      throw fault(
        `does not fit the decimal ${mark} in use; write one mark throughout`,
        DECIMAL_MARKS,
      );
    }
    const plain = digits.replace(',', '.').replace(/d/i, 'e');
    if (!PLAIN.test(plain)) throw fault('is not a number');
    return Number(plain);
  }
}

/** Whether an imaginary part is only what floating-point arithmetic leaves on a real number. */
export function isRounding(imaginary: number, scale: number): boolean {
  return Math.abs(imaginary) <= 1e-13 * scale;
}
