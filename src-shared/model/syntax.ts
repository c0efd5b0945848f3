// The grammar of formulas. A formula is only ever parsed to this tree, and is never run as code.
import { quote } from '../input-error.ts';
import { MAX_NESTING } from './limits.ts';
import { FormulaError } from './model-error.ts';

/** Where a piece of a formula starts and ends in its text. */
export interface Span {
  start: number;
  end: number;
}

/** What a sum runs over. */
export type Range =
  | { over: 'sites' | 'bonds' | 'pairs'; indices: string[] }
  | { over: 'numbers'; indices: string[]; from: Syntax; to: Syntax };

export type Syntax = Span &
  (
    | { kind: 'number'; value: number }
    | { kind: 'name'; name: string }
    | { kind: 'call'; name: string; args: Syntax[] }
    /** An operator on one site, such as `Sz[i]`. Only the Stevens operator `O(k,q)[i]` has `args`. */
    | { kind: 'operator'; name: string; args: Syntax[]; site: Syntax }
    /** The scalar product of the spins on two sites. */
    | { kind: 'dot'; sites: [Syntax, Syntax] }
    | { kind: 'add'; parts: { isNegative: boolean; value: Syntax }[] }
    | { kind: 'multiply'; parts: { isDivisor: boolean; value: Syntax }[] }
    | { kind: 'power'; base: Syntax; exponent: Syntax }
    | { kind: 'sum'; range: Range; body: Syntax }
  );

interface Token extends Span {
  kind: 'number' | 'name' | 'sign' | 'end';
  text: string;
}

const NAME = /[\p{L}_][\p{L}\p{N}_]*/u;
const NUMBER = /(?:\d+(?:\.(?!\.)\d*)?|\.\d+)(?:[eE][-+]?\d+)?/;
const SIGN = /\.\.|\*\*|[-−+*×/^()[\],.·<>=]/;
const TOKEN = new RegExp(
  `\\s*(?:(${NUMBER.source})|(${NAME.source})|(${SIGN.source})|(\\S))`,
  'uy',
);
const SIGN_SPELLINGS: Record<string, string> = { '−': '-', '×': '*', '**': '^', '·': '.' };

/** An operator with its site's number written straight after it, as in `Sz0`. */
const NUMBERED_OPERATOR = /(S[xyzpm]?|[XYZn])(\d+)/g;
const NUMBERED_OPERATORS = new RegExp(`^(?:${NUMBERED_OPERATOR.source})+$`);

export function isName(text: string): boolean {
  return NAME.exec(text)?.[0] === text;
}

export function isNumberedOperator(name: string): boolean {
  return NUMBERED_OPERATORS.test(name);
}

export function parseFormula(text: string): Syntax {
  return new Parser(tokensOf(text)).whole();
}

/** `Sz0` and `X0Z1` come out as the tokens of `Sz[0]` and `X[0] Z[1]`. */
function tokensOf(text: string): Token[] {
  const tokens: Token[] = [];
  TOKEN.lastIndex = 0;
  for (let match = TOKEN.exec(text); match; match = TOKEN.exec(text)) {
    const [, number, name, sign, stray] = match;
    const end = TOKEN.lastIndex;
    const start = end - (number ?? name ?? sign ?? stray).length;
    if (stray) {
      const fix = /[{}]/.test(stray) ? '; write a site in square brackets, as in Sz[i]' : '';
      throw new FormulaError(start, `a formula cannot hold ${quote(stray)}${fix}`);
    }
    if (number) tokens.push({ kind: 'number', text: number, start, end });
    else if (sign) tokens.push({ kind: 'sign', text: SIGN_SPELLINGS[sign] ?? sign, start, end });
    else if (!isNumberedOperator(name)) tokens.push({ kind: 'name', text: name, start, end });
    else
      for (const { 0: whole, 1: operator, 2: site, index } of name.matchAll(NUMBERED_OPERATOR)) {
        const span = { start: start + index, end: start + index + whole.length };
        tokens.push(
          { kind: 'name', text: operator, ...span },
          { kind: 'sign', text: '[', ...span },
          { kind: 'number', text: site, ...span },
          { kind: 'sign', text: ']', ...span },
        );
      }
  }
  const { length } = text.trimEnd();
  return [...tokens, { kind: 'end', text: '', start: length, end: length }];
}

class Parser {
  private readonly tokens: Token[];
  private position = 0;
  private depth = 0;

  constructor(tokens: Token[]) {
    this.tokens = tokens;
  }

  whole(): Syntax {
    const formula = this.addition();
    const { kind, text, start } = this.peek();
    if (kind === 'end') return formula;
    if (text === ')' || text === ']')
      throw new FormulaError(start, `this ${text} closes no bracket`);
    const fix = text === ',' ? '; write decimals with a point, as in 1.5' : '';
    throw new FormulaError(start, `${quote(text)} does not belong here${fix}`);
  }

  private addition(): Syntax {
    const { start } = this.peek();
    const parts = [{ isNegative: false, value: this.multiplication() }];
    for (let sign = this.accept('+', '-'); sign; sign = this.accept('+', '-'))
      parts.push({ isNegative: sign === '-', value: this.multiplication() });
    return parts.length === 1 ? parts[0].value : { kind: 'add', parts, ...this.since(start) };
  }

  private multiplication(): Syntax {
    const { start } = this.peek();
    const parts = [{ isDivisor: false, value: this.signed() }];
    for (;;) {
      const sign = this.accept('*', '/');
      const next = this.peek();
      // An operator may follow with no sign, as in 0.5 X0 Z1. Anything else would be a guess.
      if (sign || (next.kind === 'name' && (this.peek(1).text === '[' || next.text === 'O')))
        parts.push({ isDivisor: sign === '/', value: this.signed() });
      else if (next.kind === 'name' || next.kind === 'number' || next.text === '(')
        throw new FormulaError(
          next.start,
          `a sign is missing before ${quote(next.text)}; write * for a product`,
        );
      else break;
    }
    return parts.length === 1 ? parts[0].value : { kind: 'multiply', parts, ...this.since(start) };
  }

  /** Every kind of nesting passes through here, so this is where its depth is counted. */
  private signed(): Syntax {
    const { start } = this.peek();
    if (++this.depth > MAX_NESTING)
      throw new FormulaError(start, `a formula may nest at most ${MAX_NESTING} levels deep`);
    const sign = this.accept('+', '-');
    const value = sign ? this.signed() : this.power();
    this.depth--;
    if (sign !== '-') return value;
    return { kind: 'add', parts: [{ isNegative: true, value }], ...this.since(start) };
  }

  private power(): Syntax {
    const { start } = this.peek();
    const base = this.dotProduct();
    if (!this.accept('^')) return base;
    return { kind: 'power', base, exponent: this.signed(), ...this.since(start) };
  }

  private dotProduct(): Syntax {
    const left = this.atom();
    const { start } = this.peek();
    if (!this.accept('.')) return left;
    const right = this.atom();
    if (left.kind !== 'operator' || right.kind !== 'operator' || left.name + right.name !== 'SS')
      throw new FormulaError(
        start,
        'a dot joins two spins, as in S0.S1; write * for any other product',
      );
    return { kind: 'dot', sites: [left.site, right.site], ...this.since(left.start) };
  }

  private atom(): Syntax {
    const { kind, text, start, end } = this.peek();
    if (this.accept('(')) return this.closedBy(')', start, this.addition());
    if (kind !== 'number' && kind !== 'name') {
      const place = kind === 'end' ? 'at the end of the formula' : `before ${quote(text)}`;
      throw new FormulaError(start, `a number, a name or a bracket is missing ${place}`);
    }
    this.position++;
    if (kind === 'number') return { kind, value: Number(text), start, end };
    const opened = this.peek().start;
    const isCall = this.accept('(');
    if (isCall && text === 'sum') {
      const range = this.range();
      const body = this.closedBy(')', opened, this.addition());
      return { kind: 'sum', range, body, ...this.since(start) };
    }
    const args = isCall ? this.closedBy(')', opened, this.list()) : [];
    const bracket = this.peek().start;
    if (this.accept('[')) {
      const site = this.closedBy(']', bracket, this.addition());
      return { kind: 'operator', name: text, args, site, ...this.since(start) };
    }
    return isCall
      ? { kind: 'call', name: text, args, ...this.since(start) }
      : { kind, name: text, start, end };
  }

  private list(): Syntax[] {
    const items = [this.addition()];
    while (this.accept(',')) items.push(this.addition());
    return items;
  }

  /** Reads what a sum runs over, and the comma after it. */
  private range(): Range {
    const fault = (): FormulaError =>
      new FormulaError(
        this.peek().start,
        'a sum is written sum(i, …), sum(i = 0..5, …), sum(<i,j>, …) or sum(i<j, …)',
      );
    const skip = (sign: string): void => {
      if (!this.accept(sign)) throw fault();
    };
    const index = (after?: string): string => {
      if (after) skip(after);
      if (this.peek().kind !== 'name') throw fault();
      return this.tokens[this.position++].text;
    };
    let range: Range;
    if (this.accept('<')) {
      range = { over: 'bonds', indices: [index(), index(',')] };
      skip('>');
    } else {
      const first = index();
      if (this.accept('<')) range = { over: 'pairs', indices: [first, index()] };
      else if (this.accept('=')) {
        const from = this.addition();
        skip('..');
        range = { over: 'numbers', indices: [first], from, to: this.addition() };
      } else range = { over: 'sites', indices: [first] };
    }
    skip(',');
    return range;
  }

  private closedBy<T>(bracket: string, openedAt: number, inside: T): T {
    if (this.accept(bracket)) return inside;
    const { kind, text, start } = this.peek();
    throw kind === 'end'
      ? new FormulaError(openedAt, `this bracket is never closed; add ${bracket}`)
      : new FormulaError(start, `${bracket} is missing before ${quote(text)}`);
  }

  private peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  /** Moves past the next token if it is one of these signs, and returns it. */
  private accept(...signs: string[]): string | undefined {
    const { kind, text } = this.peek();
    if (kind !== 'sign' || !signs.includes(text)) return undefined;
    this.position++;
    return text;
  }

  private since(start: number): Span {
    return { start, end: this.tokens[this.position - 1].end };
  }
}
