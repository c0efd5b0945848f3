// Reads TOML so that every key and value remembers its place, which messages then point to.
import { ParseError, parseTOML, type AST } from 'toml-eslint-parser';
import { z } from 'zod';
import { InputError, quote } from '../input-error.ts';
import { MAX_MODEL_CHARACTERS, MAX_NESTING } from './limits.ts';
import { choiceHint, FormulaError, ModelError } from './model-error.ts';

/** A formula, with the means to report a mistake in it at its place in the file. */
export interface Formula {
  text: string;
  /** Runs `read`, and moves any `FormulaError` that it throws to its line and column. */
  located<T>(read: (text: string) => T): T;
}

/** One value of a TOML file. */
export class TomlValue {
  readonly key: string;
  /** Set for a table. */
  entries?: Map<string, TomlValue>;
  /** Set for a list. */
  items?: TomlValue[];
  scalar?: string | number | boolean;
  private readonly source: string;
  private readonly keyOffset: number;
  private offset: number;

  static parse(source: string): TomlValue {
    const root = new TomlValue(source, 'the file', 0);
    root.entries = new Map();
    for (const item of syntaxOf(source).body[0].body) {
      if (item.type === 'TOMLKeyValue') root.assign(item);
      else {
        const table = item.resolvedKey.reduce(
          (parent, key) => parent.child(key, item.key.range[0]),
          root,
        );
        table.entries ??= new Map();
        for (const pair of item.body) table.assign(pair);
      }
    }
    return root;
  }

  private constructor(source: string, key: string, offset: number) {
    this.source = source;
    this.key = key;
    this.keyOffset = this.offset = offset;
  }

  /** As plain data. */
  get plain(): unknown {
    if (this.entries)
      return Object.fromEntries([...this.entries].map(([key, value]) => [key, value.plain]));
    return this.items?.map((item) => item.plain) ?? this.scalar;
  }

  get(key: string): TomlValue | undefined {
    return this.entries?.get(key);
  }

  error(message: string): ModelError {
    return new ModelError(this.source, this.offset, message);
  }

  errorAtKey(message: string): ModelError {
    return new ModelError(this.source, this.keyOffset, message);
  }

  /** The value, if the schema takes it. `expected` says in words what it does take. */
  as<T>(schema: z.ZodType<T>, expected: string): T {
    const parsed = schema.safeParse(this.plain);
    if (parsed.success) return parsed.data;
    throw this.error(`${this.key} must be ${expected}`);
  }

  /** The value, which must be one of these words. */
  oneOf<T extends string>(choices: readonly T[]): T {
    const found = choices.find((choice) => choice === this.scalar);
    if (found) return found;
    const typed = String(this.scalar ?? '');
    throw this.error(`${this.key} cannot be ${quote(typed)}; ${choiceHint(typed, choices)}`);
  }

  /** The entries of a table. If `known` is given, any other key is refused with the advice of `hint`. */
  table(
    known?: readonly string[],
    hint?: (key: string) => string | undefined,
  ): Map<string, TomlValue> {
    if (!this.entries) throw this.error(`${this.key} must be a table of keys and values`);
    for (const [key, value] of this.entries)
      if (known && !known.includes(key))
        throw value.errorAtKey(
          `${quote(key)} is not a key of ${this.key}; ${hint?.(key) ?? choiceHint(key, known)}`,
        );
    return this.entries;
  }

  /** A formula in quotes, or a number. */
  formula(): Formula {
    const text = String(
      this.as(z.union([z.string(), z.number()]), 'a number, or a formula in quotes'),
    );
    return {
      text,
      located: (read) => {
        try {
          return read(text);
        } catch (error) {
          if (!(error instanceof FormulaError)) throw error;
          throw new ModelError(this.source, this.offsetWithin(error.offset), error.message);
        }
      },
    };
  }

  /** Where a character of a string stands in the file, allowing for quotes and escapes. */
  private offsetWithin(index: number): number {
    const { source, offset } = this;
    const opening =
      /^(?:("""|''')(?:\r?\n)?|["'])?/.exec(source.slice(offset, offset + 5))?.[0] ?? '';
    const character = opening.startsWith('"')
      ? /(?:\\\s+)*(?:\\u\w{4}|\\U\w{8}|\\.|\r\n|[^])(?:\\\s+)*/y
      : /\r\n|[^]/y;
    let at = offset + opening.length;
    for (let k = 0; k < index; k++) {
      character.lastIndex = at;
      at += character.exec(source)?.[0].length ?? 0;
    }
    return at;
  }

  private child(key: string | number, offset: number): TomlValue {
    if (typeof key === 'number')
      return ((this.items ??= [])[key] ??= new TomlValue(this.source, this.key, offset));
    const found = this.get(key) ?? new TomlValue(this.source, key, offset);
    (this.entries ??= new Map()).set(key, found);
    return found;
  }

  private assign({ key, value }: AST.TOMLKeyValue): void {
    key.keys
      .reduce<TomlValue>(
        (parent, part) => parent.child('name' in part ? part.name : part.value, part.range[0]),
        this,
      )
      .fill(value);
  }

  private fill(node: AST.TOMLContentNode): void {
    this.offset = node.range[0];
    if (node.type === 'TOMLArray') {
      this.items = [];
      node.elements.forEach((element, k) => this.child(k, element.range[0]).fill(element));
    } else if (node.type === 'TOMLInlineTable') {
      this.entries = new Map();
      for (const pair of node.body) this.assign(pair);
    } else this.scalar = node.value instanceof Date ? node.value.toISOString() : node.value;
  }
}

export function syntaxOf(source: string): AST.TOMLProgram {
  if (source.length > MAX_MODEL_CHARACTERS)
    throw new InputError(
      `a model file may hold ${MAX_MODEL_CHARACTERS.toLocaleString('en')} characters; use sums for repeated terms`,
    );
  checkNesting(source);
  try {
    return parseTOML(source, { tomlVersion: '1.1' });
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    const line = source.split('\n')[error.lineNumber - 1] ?? '';
    const cause = error.message[0].toLowerCase() + error.message.slice(1);
    throw new ModelError(
      source,
      error.index,
      `this is not valid TOML (${cause})${syntaxFix(line)}`,
    );
  }
}

/** The parser recurses into lists, tables and dotted keys, so their depth is checked before it starts. */
function checkNesting(source: string): void {
  let [depth, dots] = [0, 0];
  for (const { 0: token, index } of source.matchAll(
    /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"|'[^'\n]*'|#.*|[[\]{}.,=\n]/g,
  )) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth = Math.max(depth - 1, 0);
    dots = token === '.' ? dots + 1 : /^["']/.test(token) ? dots : 0;
    if (depth + dots > MAX_NESTING)
      throw new ModelError(
        source,
        index,
        `lists and tables may nest at most ${MAX_NESTING} levels deep`,
      );
  }
}

/** Advice for the mistakes that people most often make in a line of TOML. */
function syntaxFix(line: string): string {
  const [, key, value] = /^\s*([^=#]*?)\s*=\s*(.*?)\s*$/.exec(line.slice(0, 2000)) ?? [];
  if (key === undefined) return /^\s*\w+\s*:/.test(line) ? '; write key = value' : '';
  if (/[“”‘’]/.test(value)) return '; use straight quotes';
  if (!/^[\w.-]*$/.test(key) && !/^["']/.test(key))
    return `; put the name in quotes, as in "${key}"`;
  if (/^".*\\/.test(value)) return "; write a path with / or in 'single quotes'";
  if (/^[-+]?\d+,\d+$/.test(value)) return '; write decimals with a point';
  if (/^[-+]?(\.\d+|\d+\.)$/.test(value))
    return '; a number needs a digit on both sides of its point';
  if (/^\[.*\d\/\d/.test(value))
    return '; write a fraction as a decimal, such as 1.5, or in quotes';
  if (/^"[^"]*$/.test(value))
    return '; close the quotes, or use """ for a formula of several lines';
  return /^["'[{]|^$/.test(value) || Number.isFinite(Number(value))
    ? ''
    : `; put a word or a formula in quotes, as in ${key} = ${quote(value)}`;
}
