import type { ReadOptions } from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import { Question } from '../advice/question.ts';
import type { Suggestion } from '../advice/question.ts';
import type { ReadContext } from '../read-context.ts';

const BITS = /^[01]+$/;
const NUMBERED = /^0(?:x[\da-f]{1,2500}|b[01]+)$/i;
const DECIMAL = /^(?:0|[1-9]\d{0,3000})$/;
const SPACED = /^[([]?[01][01, ]*[, ][01]*[)\]]?$/;
/** With a space after every bit, they are a row of bits and no registers. */
const REGISTERS = /^(?=.*[01]{2})[01][01 ]* [01]+$/;
const KET = /^\|([01]+)[>⟩]$/;
const SIGNS = /^[-+]+$/;

export const AS_INTEGERS: Suggestion = {
  options: { unpack: 'integers' },
  assumes: 'the outcomes are written as whole numbers',
};

/** How the outcomes of one file are written. */
export interface OutcomeForm {
  width: number | undefined;
  decimal: boolean;
  /** Some outcomes of the file, from which a width can be suggested. */
  examples: readonly string[];
}

export function looksLikeOutcome(cell: string): boolean {
  return (
    [BITS, NUMBERED, REGISTERS, KET, SIGNS].some((form) => form.test(cell)) || isRowOfBits(cell)
  );
}

function isRowOfBits(cell: string): boolean {
  return SPACED.test(cell) && !/[01]{2}|^\d,\d$/.test(cell);
}

/** Whether outcomes are whole numbers, as Cirq's counters and Qiskit's `get_int_counts` have them. */
export function areDecimal(cells: readonly string[]): boolean {
  return cells.every((cell) => DECIMAL.test(cell)) && cells.some((cell) => /[2-9]/.test(cell));
}

/** Only Qiskit writes `0x5`, `0b101`, or a space between registers. */
export function isQiskitOutcome(cell: string): boolean {
  return NUMBERED.test(cell) || REGISTERS.test(cell);
}

export function looksLikeBasis(cell: string): boolean {
  return /^[XYZI][XYZI_ ]*$/i.test(cell);
}

/** One capital letter a qubit, in the file's own order. */
export function readBasis(cell: string): string {
  if (/^[XYZI]+$/.test(cell)) return cell;
  const basis = cell
    .toUpperCase()
    .replace(/[\s,'"()[\]]/g, '')
    .replaceAll('_', 'I');
  if (basis === '') throw new InputError('the basis is missing');
  if (/\d/.test(basis)) {
    throw new InputError(
      `the basis ${quote(cell)} must have one letter for each qubit and no numbers, as in XZY`,
    );
  }
  const unknown = /[^XYZI]/.exec(basis)?.[0];
  if (unknown)
    throw new InputError(
      `unknown letter ${quote(unknown)} in the basis ${quote(cell)}; use X, Y or Z`,
    );
  return basis;
}

/**
 * One bit a character, in the file's own order. A number drops its leading zeros, so it needs a `width`.
 */
export function readOutcome(cell: string, form: OutcomeForm, context: ReadContext): string {
  const { decimal } = form;
  if (decimal ? DECIMAL.test(cell) : NUMBERED.test(cell)) return widen(cell, form, context);
  if (BITS.test(cell) && !decimal) return cell;
  if (REGISTERS.test(cell) || isRowOfBits(cell)) return cell.replace(/[^01]/g, '');
  if (SIGNS.test(cell)) return cell.replaceAll('+', '0').replaceAll('-', '1');
  const bits = KET.exec(cell)?.[1];
  if (bits) return bits;
  if (cell === '') throw new InputError('the outcome is missing');
  throw new Question(
    `the outcome ${quote(cell)} is not ${decimal ? 'a whole number' : 'a string of 0s and 1s'}`,
    DECIMAL.test(cell) ? [AS_INTEGERS] : [],
  );
}

function widen(cell: string, { width, examples }: OutcomeForm, context: ReadContext): string {
  const bits = BigInt(cell).toString(2);
  const picked = context.options.bits;
  context.offer('width');
  if (picked?.length && context.qubitOrder() === 'right') {
    const kept = picked.reduce((max, bit) => Math.max(max, bit + 1), width ?? 0);
    return bits.padStart(Math.min(kept, 2 ** 16), '0').slice(-kept);
  }
  if (width && (bits.length <= width || picked)) return bits.padStart(width, '0');
  throw new Question(
    width
      ? `the outcome ${quote(cell)} needs ${bits.length} bits, and there are only ${width}`
      : `the outcome ${quote(cell)} does not say how many bits there are`,
    suggestWidths([cell, ...examples], {}, context.options),
  );
}

/** Suggests the least width that holds these numbers, with qubit 0 at either end of it. */
export function suggestWidths(
  numbers: readonly string[],
  packing: ReadOptions,
  { qubitOrder }: ReadOptions,
): Suggestion[] {
  const width = numbers
    .filter((number) => DECIMAL.test(number) || NUMBERED.test(number))
    .reduce((widest, number) => Math.max(widest, BigInt(number).toString(2).length), 1);
  if (width > MAX_QUBITS) return [];
  const options = { ...packing, width };
  const assumes = `each number is an outcome of no more than ${counted(width, 'bit')}`;
  if (qubitOrder || NUMBERED.test(numbers[0])) return [{ options, assumes }];
  return [
    { options, assumes: `${assumes}, the highest being qubit 0 as in Cirq` },
    {
      options: { ...options, qubitOrder: 'right' },
      assumes: `${assumes}, the lowest being qubit 0 as in Qiskit and IonQ`,
    },
  ];
}
