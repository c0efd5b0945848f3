import { InputError, quote } from '../input-error.ts';
import { MAX_QUBITS } from './limits.ts';
import { formatString } from './pauli.ts';
import type { Factor, Letter, PauliString, Term, WeightedString } from './pauli.ts';

const SIGN = /\s*([-+−])/y;
const NUMBER = /\s*((?:\d+\.?\d*|\.\d+)(?:e[-+−]?\d+)?)/iy;
const CONSTANT = new RegExp(`${NUMBER.source}(?=\\s*(?:[-+−]|$))`, 'iy');
const TIMES = /\s*([*·⊗])/y;
const FACTOR = /\s*([XYZ]_?\d+|I(?:_?\d+|(?![A-Z])))/iy;

/**
 * Reads a weighted sum of Pauli strings, such as `0.5 X0 X1 - Y2` or `x0*z1`.
 *
 *     sum     = [sign] product { sign product }
 *     product = [number [times]] factor { [times] factor }
 *
 * Equal strings are added. The identity, `I`, may be one of the strings.
 */
export function parseTerm(text: string): Term {
  return parseSum(text, false);
}

/** As `parseTerm`, but a number may stand alone. In a file's term, that would hide a stray value. */
export function parseObservable(text: string): Term {
  return parseSum(text, true);
}

function parseSum(text: string, allowsConstants: boolean): Term {
  const scanner = new Scanner(text);
  const parts = new Map<string, WeightedString>();
  let sign = scanner.take(SIGN) ?? '+';
  for (;;) {
    const constant = allowsConstants ? scanner.take(CONSTANT) : undefined;
    const weight = (sign === '+' ? 1 : -1) * (constant ? toNumber(constant) : readWeight(scanner));
    const factors = constant ? [] : readFactors(scanner);
    const key = formatString(factors);
    parts.set(key, { weight: weight + (parts.get(key)?.weight ?? 0), factors });
    if (scanner.rest === '') break;
    sign = scanner.take(SIGN) ?? scanner.fail();
  }
  const term = [...parts.values()].filter(({ weight }) => weight !== 0);
  if (term.length === 0) throw new InputError(`the term ${quote(text)} adds up to zero`);
  if (term.some(({ weight }) => !Number.isFinite(weight))) {
    throw new InputError(`a weight in ${quote(text)} is too large to hold`);
  }
  return term;
}

function readWeight(scanner: Scanner): number {
  const digits = scanner.take(NUMBER);
  if (digits === undefined) return 1;
  scanner.take(TIMES);
  return toNumber(digits);
}

function toNumber(digits: string): number {
  return Number(digits.replace('−', '-'));
}

function readFactors(scanner: Scanner): PauliString {
  const factors: Factor[] = [];
  const seen = new Set<number>();
  let token: string | undefined = scanner.take(FACTOR) ?? scanner.fail();
  while (token !== undefined) {
    const letter = token[0].toUpperCase();
    if (token.length > 1) {
      const qubit = Number(token.slice(1).replace('_', ''));
      if (qubit >= MAX_QUBITS) {
        throw new InputError(`too many qubits: ${quote(token)} is past the limit of ${MAX_QUBITS}`);
      }
      if (seen.has(qubit)) {
        throw new InputError(`qubit ${qubit} is repeated in ${quote(scanner.text)}`);
      }
      seen.add(qubit);
      if (letter !== 'I') factors.push({ letter: letter as Letter, qubit });
    }
    token = scanner.take(TIMES) ? (scanner.take(FACTOR) ?? scanner.fail()) : scanner.take(FACTOR);
  }
  return factors.sort((a, b) => a.qubit - b.qubit);
}

class Scanner {
  readonly text: string;
  private position = 0;

  constructor(text: string) {
    this.text = text;
  }

  get rest(): string {
    return this.text.slice(this.position).trim();
  }

  take(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match?.[1];
  }

  /** Explains why the grammar cannot go on from here. */
  fail(): never {
    const whole = quote(this.text);
    const [next] = this.rest;
    if (this.text.trim() === '') throw new InputError('the term is empty');
    if (next === undefined) throw new InputError(`${whole} ends before a factor such as X0`);
    if (/[XYZI]/i.test(next)) throw new InputError(`${next} has no qubit number in ${whole}`);
    if (/\p{L}/u.test(next)) {
      throw new InputError(`unknown letter ${quote(next)} in ${whole}; use X, Y or Z`);
    }
    throw new InputError(`cannot read ${quote(this.rest)} in the term ${whole}`);
  }
}
