import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_TERMS } from '../../../../src-shared/physics/limits.ts';
import type { Factor } from '../../../../src-shared/physics/pauli.ts';
import type { QubitRegister } from '../content/qubit-register.ts';
import { MAX_NESTING } from '../../../../src-shared/data/limits.ts';
import { atLine, LineError } from '../read-context.ts';
import { isRounding } from './numbers.ts';
import { pauliTokens } from './pauli-tokens.ts';
import type { Notation, Token } from './pauli-tokens.ts';

export interface Summand {
  weight: number;
  factors: Factor[];
  line: number;
}

/** A complex multiple of a Pauli string; of the number 1 while `factors` is null. */
interface Product {
  re: number;
  im: number;
  factors: Factor[] | null;
  line: number;
}

/**
 * Reads a real-weighted sum of Pauli strings as we, OpenFermion, PennyLane, Cirq or Stim print it.
 *
 *     sum     = product { (sign | new line) product }
 *     product = { sign } atom { [times] atom }
 *     atom    = number | factors | label | "(" sum ")"
 */
export function parsePauliSum(
  text: string,
  register: QubitRegister,
  firstLine: number,
): { summands: Summand[]; notations: Set<Notation> } {
  const parser = new SumParser(pauliTokens(text, firstLine), register);
  const products = parser.whole();
  if (products.every(({ factors }) => !factors)) {
    throw new LineError(firstLine, `${quote(text.trim())} has no Pauli operator`);
  }
  const scale = products.reduce((most, { re }) => Math.max(most, Math.abs(re)), 0);
  const summands = products.map(({ re, im, factors, line }) => ({
    weight: atLine(line, () => realCoefficient(re, im, scale)),
    factors: (factors ?? []).toSorted((a, b) => a.qubit - b.qubit),
    line,
  }));
  return { summands, notations: parser.notations };
}

/** `scale` is the size of the largest coefficient beside this one. */
export function realCoefficient(re: number, im: number, scale: number): number {
  if (!Number.isFinite(re + im)) throw new InputError('a coefficient is not a finite number');
  if (isRounding(im, scale)) return re;
  throw new InputError(
    `the coefficient ${re}${im < 0 ? '' : '+'}${im}j has an imaginary part, and a Hamiltonian's are real`,
  );
}

class SumParser {
  readonly notations = new Set<Notation>();
  private readonly tokens: Iterator<Token, void>;
  private readonly register: QubitRegister;
  private token: Token = { kind: 'end', text: '', line: 0 };
  private previous = this.token;

  constructor(tokens: Iterator<Token, void>, register: QubitRegister) {
    this.tokens = tokens;
    this.register = register;
    this.advance();
  }

  whole(): Product[] {
    const products = this.sum(0);
    if (this.token.kind !== 'end') this.fail();
    return products;
  }

  private sum(depth: number): Product[] {
    if (depth > MAX_NESTING) throw new LineError(this.token.line, 'brackets are nested too deeply');
    const products: Product[] = [];
    let joined = true;
    for (;;) {
      const next = this.product(depth);
      const signed = this.at('+-');
      const more = signed || (this.startsAtom() && this.token.line > this.previous.line);
      // A number alone on its line is a broken term far more often than an energy offset.
      if (!next[0].factors && (!joined || (more && !signed))) {
        throw new LineError(next[0].line, 'a coefficient has no Pauli string after it');
      }
      for (const product of next) products.push(product);
      if (products.length > MAX_TERMS) throw tooMany(this.previous.line);
      if (!more) return products;
      joined = signed;
    }
  }

  private product(depth: number): Product[] {
    let sign = 1;
    while (this.at('+-')) if (this.advance().text === '-') sign = -sign;
    const { line } = this.token;
    let result = multiply([{ re: sign, im: 0, factors: null, line }], this.atom(depth));
    for (;;) {
      if (this.at('*@·⊗')) this.advance();
      else if (!this.startsAtom() || this.token.line > this.previous.line) return result;
      else if (this.token.kind === 'number') this.fail();
      result = multiply(result, this.atom(depth));
    }
  }

  private atom(depth: number): Product[] {
    if (!this.startsAtom()) this.fail();
    const token = this.advance();
    const { line, text } = token;
    if (token.kind === 'number') {
      const [re, im] = token.imaginary ? [0, token.value] : [token.value, 0];
      return [{ re, im, factors: null, line }];
    }
    if (token.kind === 'symbol') {
      const inner = this.sum(depth + 1);
      if (!this.at(')')) this.fail();
      this.advance();
      return inner.some(({ factors }) => factors) ? inner : [inner.reduce(addNumbers)];
    }
    if (/^i[XYZ_][XYZI_]*$/.test(text)) {
      throw new LineError(line, `the coefficient of ${quote(text)} is imaginary`);
    }
    if (text !== 'I') this.notations.add(token.kind === 'factors' ? token.notation : 'label');
    const factors = atLine(line, () =>
      token.kind === 'factors' ? this.register.indexed(token.factors) : this.register.label(text),
    );
    return [{ re: 1, im: 0, factors, line }];
  }

  private at(symbols: string): boolean {
    return this.token.kind === 'symbol' && symbols.includes(this.token.text);
  }

  private startsAtom(): boolean {
    return this.token.kind === 'symbol' ? this.at('(') : this.token.kind !== 'end';
  }

  private advance(): Token {
    this.previous = this.token;
    this.token = this.tokens.next().value ?? this.token;
    return this.previous;
  }

  private fail(): never {
    const { kind, text, line } = this.token;
    const after = quote(this.previous.text);
    if (kind === 'end') throw new LineError(line, `the sum is cut short after ${after}`);
    const place = this.previous.text === '' ? 'at the start' : `after ${after}`;
    throw new LineError(line, `did not expect ${quote(text)} ${place}`);
  }
}

function addNumbers(a: Product, b: Product): Product {
  return { ...a, re: a.re + b.re, im: a.im + b.im };
}

function multiply(left: Product[], right: Product[]): Product[] {
  if (left.length * right.length > MAX_TERMS) throw tooMany(right[0].line);
  return left.flatMap((a) =>
    right.map((b) => ({
      re: a.re * b.re - a.im * b.im,
      im: a.re * b.im + a.im * b.re,
      factors: a.factors && b.factors ? join(a.factors, b) : (a.factors ?? b.factors),
      line: b.line,
    })),
  );
}

function join(factors: Factor[], { factors: more, line }: Product): Factor[] {
  for (const { qubit } of more ?? []) {
    if (factors.some((factor) => factor.qubit === qubit)) {
      throw new LineError(line, `qubit ${qubit} is repeated in one Pauli string`);
    }
  }
  return factors.concat(more ?? []);
}

function tooMany(line: number): LineError {
  return new LineError(line, `there are more terms than the limit of ${MAX_TERMS}`);
}
