import { InputError, quote } from '../../input-error.ts';
import { QISKIT } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';

const BITS = /^[01]+$/;
const NUMBERED = /^0(?:x[\da-f]{1,2500}|b[01]+)$/i;
const REGISTERS = /^[01][01 ]* [01]+$/;
const KET = /^\|([01]+)[>⟩]$/;
const SIGNS = /^[-+]+$/;

export function looksLikeOutcome(cell: string): boolean {
  return BITS.test(cell) || isQiskitOutcome(cell) || KET.test(cell) || SIGNS.test(cell);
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

/** One bit a character, in the file's own order. */
export function readOutcome(cell: string, basis: string | undefined, context: ReadContext): string {
  if (BITS.test(cell)) return cell;
  if (NUMBERED.test(cell)) return widen(cell, basis, context);
  if (REGISTERS.test(cell)) return cell.replaceAll(' ', '');
  if (SIGNS.test(cell)) return cell.replaceAll('+', '0').replaceAll('-', '1');
  const bits = KET.exec(cell)?.[1];
  if (bits) return bits;
  throw new InputError(
    cell === ''
      ? 'the outcome is missing'
      : `the outcome ${quote(cell)} is not a string of 0s and 1s`,
  );
}

/** A number drops its leading zeros, so its width must come from the basis or from `--bits`. */
function widen(cell: string, basis: string | undefined, context: ReadContext): string {
  const bits = BigInt(cell).toString(2);
  const picked = context.options.bits;
  if (picked?.length && context.qubitOrder(QISKIT) === 'right') {
    const width = picked.reduce((most, bit) => Math.max(most, bit + 1), basis?.length ?? 0);
    return bits.padStart(Math.min(width, 2 ** 16), '0').slice(-width);
  }
  if (basis) return bits.padStart(basis.length, '0');
  throw new InputError(
    `the outcome ${quote(cell)} does not say how many bits there are; list them, as in --bits 0,1,2`,
  );
}
