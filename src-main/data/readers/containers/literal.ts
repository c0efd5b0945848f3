import { quote } from '../../../../src-shared/input-error.ts';
import { MAX_LITERAL_BYTES, MAX_NESTING } from '../../../../src-shared/data/limits.ts';
import { LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { plainCharacters } from '../text/decode.ts';
import { CUT_SHORT } from '../text/pauli-tokens.ts';
import type { Body } from '../text/opening.ts';
import { shapeOf } from '../tree/as-array.ts';
import { Call, Complex, Dict, dictOf, Text, Tuple } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

const UNSIGNED = String.raw`(?:(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?|nan|inf(?:inity)?)`;
const NUMBER = new RegExp(
  String.raw`([-+]?${UNSIGNED})(?:(j)| *([-+]) *(${UNSIGNED})j)?(?!\w)`,
  'iy',
);
const NAME = /[A-Za-z_][\w.]*|<class '\w+'>/y;
const KEYWORD = /([A-Za-z_]\w*) *=/y;
const ASSIGNMENT = /(?:\w+\[['"](\w+)['"]\]|([A-Za-z_]\w*)) *=|([XYZ]+)[\t :,]+(?=\{|Counter\()/y;
const COMMENT = /(?:#|\/\/).*/y;
const STRING =
  /"""([^]*?)"""|'''([^]*?)'''|"((?:[^"\\\n]|\\.)*)"|'((?:[^'\\\n]|\\.)*)'|[“„]([^“”\n]*)[“”]/y;
/** One shot of a shadow or a sample. Shots repeat, so equal rows share one list. */
const DIGIT_ROW = /\[(?:\s{0,20}-?\d,){1,63}\s{0,20}-?\d\s{0,20}\]/y;
const MAX_SHARED_ROWS = 200_000;
const CONSTANTS = new Map<string, Tree>(
  Object.entries({ true: true, false: false, null: null, none: null }),
);
/** Calls that only give a type to the value inside them. */
const WRAPPER =
  /^(?:(?:np|numpy|jnp|torch|collections)\.)?(?:array|Array|tensor|str_|u?int\d*|float\d*|complex\d+|Counter|Counts|OrderedDict|defaultdict|dict)$/;
const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r' };
const BYTES_PER_NUMBER = 16;
const BYTES_PER_OBJECT = 96;

/**
 * Parses JSON and the literals that Python and NumPy print. A JSON library would refuse tuples and
 * complex numbers, drop repeated keys in silence, and forget the lines that our messages name.
 * Several values in a row, as in JSON Lines, give a list, and several assignments a record.
 */
export function parseLiteral({ text, line, name }: Body, context: ReadContext): Tree {
  const parser = new LiteralParser(text, line, context);
  const values: [string | undefined, Tree][] = [];
  do {
    if (values.length > 0 && (parser.skip(',') || parser.skip(';'))) continue;
    values.push([parser.assignment() ?? (values.length === 0 ? name : undefined), parser.value(0)]);
  } while (parser.peek() !== '');
  const [[label, first]] = values;
  // A variable's name is dropped, unless it may be all that tells what a table of numbers is.
  if (values.length === 1 && label === name && !(name && shapeOf(first)?.length === 2))
    return first;
  return values.every((entry): entry is [string, Tree] => entry[0] !== undefined)
    ? dictOf(values, line)
    : values.map(([, value]) => value);
}

class LiteralParser {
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

  value(depth: number): Tree {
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

  /** The name in `name =` or `conf['name'] =`, or a basis before its counts. */
  assignment(): string | undefined {
    this.peek();
    const [, key, name, basis] = this.take(ASSIGNMENT) ?? [];
    return key ?? name ?? basis;
  }

  private items(closer: string, readItem: () => void): void {
    this.position++;
    let commas: boolean | undefined;
    while (!this.skip(closer)) {
      readItem();
      const end = this.position;
      if (this.peek() === closer) continue;
      const comma = this.skip(',');
      // NumPy prints an array with spaces alone between its items.
      commas ??= comma || closer !== ']' || this.position === end;
      if (comma !== commas || (!comma && this.position === end)) this.fail(`"," or "${closer}"`);
    }
  }

  private list(closer: string, depth: number): Tree {
    const items: Tree[] = closer === ']' ? [] : new Tuple();
    this.items(closer, () => items.push(this.value(depth + 1)));
    // Python prints complex numbers in round brackets.
    return closer === ')' && items.length === 1 && !Array.isArray(items[0]) ? items[0] : items;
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

  private call(name: string, depth: number): Tree {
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
