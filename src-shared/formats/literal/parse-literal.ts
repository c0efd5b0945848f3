import { quote } from '../../input-error.ts';
import { MAX_LITERAL_BYTES, MAX_NESTING } from '../limits.ts';
import { LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { plainCharacters } from '../text/decode.ts';
import { CUT_SHORT } from '../text/pauli-tokens.ts';
import { Call, Complex, Dict, Text } from './literal.ts';
import type { Literal } from './literal.ts';

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?)`;
const NUMBER = new RegExp(
  String.raw`([-+]?${UNSIGNED})(?:(j)| *([-+]) *(${UNSIGNED})j)?(?!\w)`,
  'iy',
);
const NAME = /[A-Za-z_][\w.]*|<class '\w+'>/y;
const KEYWORD = /([A-Za-z_]\w*) *=/y;
const COMMENT = /(?:#|\/\/).*/y;
const STRING =
  /"""([^]*?)"""|'''([^]*?)'''|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|[“„]([^“”\n]*)[“”]/y;
/** One shot of a shadow or a sample. Shots repeat, so equal rows share one list. */
const DIGIT_ROW = /\[(?:\s{0,20}-?\d,){1,63}\s{0,20}-?\d\s{0,20}\]/y;
const MAX_SHARED_ROWS = 200_000;
const CONSTANTS = new Map<string, Literal>(
  Object.entries({ true: true, false: false, null: null, none: null }),
);
/** Calls that only give a type to the value inside them. */
const WRAPPER =
  /^(?:(?:np|numpy|jnp|torch|collections)\.)?(?:array|Array|tensor|str_|u?int\d*|float\d*|complex\d+|Counter|Counts|OrderedDict|defaultdict|dict)$/;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
const BYTES_PER_NUMBER = 16;
const BYTES_PER_OBJECT = 96;

/**
 * Parses JSON and the literals that Python prints. A JSON library would refuse tuples and complex
 * numbers, drop repeated keys in silence, and forget the lines that our messages name.
 * Several values in a row, as in JSON Lines, give a list.
 */
export function parseLiteral(
  text: string,
  firstLine: number,
  context: ReadContext,
): { value: Literal; hasTuples: boolean } {
  const parser = new LiteralParser(text, firstLine, context);
  const values = [parser.value(0)];
  while (parser.peek() !== '') {
    if (!parser.skip(',') && !parser.skip(';')) values.push(parser.value(0));
  }
  return { value: values.length === 1 ? values[0] : values, hasTuples: parser.hasTuples };
}

class LiteralParser {
  hasTuples = false;
  private readonly text: string;
  private readonly context: ReadContext;
  private readonly sharedRows = new Map<string, number[]>();
  private position = 0;
  private line: number;
  private bytes = 0;

  constructor(text: string, line: number, context: ReadContext) {
    this.text = text;
    this.line = line;
    this.context = context;
  }

  value(depth: number): Literal {
    const next = this.peek();
    if (depth > MAX_NESTING) throw new LineError(this.line, 'brackets are nested too deeply');
    this.context.progress(this.position / this.text.length);
    const shared = next === '[' ? this.sharedRow() : undefined;
    this.spend(shared || (next >= '-' && next <= '9') ? BYTES_PER_NUMBER : BYTES_PER_OBJECT);
    if (shared) return shared;
    if (next === '{') return this.dict(depth);
    if (next === '[' || next === '(') return this.list(next === '[' ? ']' : ')', depth);
    const { line } = this;
    const string = this.take(STRING);
    if (string) {
      this.countLines(string[0]);
      return new Text(
        unescape(string[3] ?? string[4] ?? string[1] ?? string[2] ?? string[5]),
        line,
      );
    }
    const number = this.take(NUMBER);
    if (number) {
      const [, first, imaginary, sign, second] = number;
      if (imaginary) return new Complex(0, toNumber(first));
      return second ? new Complex(toNumber(first), toNumber(sign + second)) : toNumber(first);
    }
    const name = this.take(NAME)?.[0] ?? this.fail('a value');
    if (this.text[this.position] === '(') return this.call(name, depth);
    const constant = CONSTANTS.get(name.toLowerCase());
    return constant === undefined ? new Text(name, line) : constant;
  }

  /** The next character that is neither space nor comment; empty at the end. */
  peek(): string {
    for (;;) {
      const next = this.text.charAt(this.position);
      if (next === '\n') this.line++;
      if (next === ' ' || next === '\n' || next === '\t') this.position++;
      else if ((next !== '#' && next !== '/') || !this.take(COMMENT)) return next;
    }
  }

  skip(symbol: string): boolean {
    const found = this.peek() === symbol;
    if (found) this.position++;
    return found;
  }

  private items(closer: string, readItem: () => void): void {
    this.position++;
    while (!this.skip(closer)) {
      readItem();
      if (!this.skip(',') && this.peek() !== closer) this.fail(`"," or "${closer}"`);
    }
  }

  private list(closer: string, depth: number): Literal {
    const items: Literal[] = [];
    this.items(closer, () => items.push(this.value(depth + 1)));
    if (closer === ']') return items;
    // Python prints complex numbers in round brackets.
    if (items.length === 1 && !Array.isArray(items[0])) return items[0];
    this.hasTuples = true;
    return items;
  }

  private dict(depth: number): Dict {
    const dict = new Dict(this.line);
    this.items('}', () => {
      const [start, line] = [this.position, this.line];
      const key = this.value(depth + 1);
      const source = (): string => this.text.slice(start, this.position).trim();
      const name = key instanceof Text ? key : new Text(source(), line);
      if (!this.skip(':')) this.fail('":"');
      dict.entries.push([name, this.value(depth + 1)]);
    });
    return dict;
  }

  private call(name: string, depth: number): Literal {
    const call = new Call(name, this.line);
    this.items(')', () => {
      const keyword = this.take(KEYWORD)?.[1];
      const value = this.value(depth + 1);
      if (keyword) call.keywords.entries.push([new Text(keyword, this.line), value]);
      else call.positional.push(value);
    });
    const { positional } = call;
    if (!WRAPPER.test(name) || positional.length === 0) return call;
    return positional[name.endsWith('defaultdict') ? positional.length - 1 : 0];
  }

  private sharedRow(): number[] | undefined {
    const source = this.take(DIGIT_ROW)?.[0];
    if (source === undefined) return undefined;
    this.countLines(source);
    let row = this.sharedRows.get(source);
    if (!row) {
      row = source.slice(1, -1).split(',').map(Number);
      this.spend(BYTES_PER_OBJECT + 8 * row.length);
      if (this.sharedRows.size < MAX_SHARED_ROWS) this.sharedRows.set(source, row);
    }
    return row;
  }

  private take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.position;
    const match = pattern.exec(this.text);
    if (match) this.position = pattern.lastIndex;
    return match;
  }

  private countLines(source: string): void {
    for (let at = source.indexOf('\n'); at >= 0; at = source.indexOf('\n', at + 1)) this.line++;
  }

  private spend(bytes: number): void {
    this.bytes += bytes;
    if (this.bytes > MAX_LITERAL_BYTES) {
      throw new LineError(
        this.line,
        'the document holds too many items; save the shots as .npz or CSV',
      );
    }
  }

  private fail(expected: string): never {
    const [rest] = this.text.slice(this.position, this.position + 30).split('\n');
    if (rest.startsWith('...')) throw new LineError(this.line, CUT_SHORT);
    const found = rest === '' ? 'the file ends' : `found ${quote(rest)}`;
    throw new LineError(this.line, `expected ${expected}, but ${found}`);
  }
}

function toNumber(text: string): number {
  return Number(text.length > 2 ? text.replace(/inf(?:inity)?/i, 'Infinity') : text);
}

function unescape(text: string): string {
  if (!text.includes('\\')) return text;
  const plain = text.replace(/\\(?:u([\da-f]{4})|(.))/gi, (_, code?: string, char = '') =>
    code ? String.fromCharCode(parseInt(code, 16)) : (ESCAPES[char] ?? char),
  );
  return plainCharacters(plain);
}
