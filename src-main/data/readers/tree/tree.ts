// What every container decodes to: records, lists, arrays and texts, whatever the file's format.
import { NdArray } from './nd-array.ts';

/** A string, with the line it stands on; 0 in a binary file. */
export class Text {
  readonly text: string;
  readonly line: number;

  constructor(text: string, line: number) {
    this.text = text;
    this.line = line;
  }
}

export class Complex {
  readonly re: number;
  readonly im: number;

  constructor(re: number, im: number) {
    this.re = re;
    this.im = im;
  }
}

/** A list that Python wrote in round brackets. */
export class Tuple extends Array<Tree> {}

export type Entry = [key: Text, value: Tree];

/** Keeps its entries in order, repeated keys included. */
export class Dict {
  readonly entries: Entry[] = [];
  readonly line: number;

  constructor(line: number) {
    this.line = line;
  }

  /** The first entry with one of these lower-case keys, whatever its own case. */
  find(...keys: string[]): Entry | undefined {
    return this.entries.find(([{ text }]) => keys.includes(text.trim().toLowerCase()));
  }

  get(...keys: string[]): Tree | undefined {
    return this.find(...keys)?.[1];
  }
}

/** A constructor as Python prints it, such as `SparsePauliOp([...], coeffs=[...])`. */
export class Call {
  readonly name: string;
  readonly positional: Tree[] = [];
  readonly keywords: Dict;

  constructor(name: string, line: number) {
    this.name = name;
    this.keywords = new Dict(line);
  }

  get line(): number {
    return this.keywords.line;
  }
}

/** Lines of text: a table, a sum of terms or a list of shots. */
export class TextFile {
  readonly text: string;
  /** As it was saved, where this is one of our own documents. */
  readonly experiment: string | undefined;

  constructor(text: string, experiment?: string) {
    this.text = text;
    this.experiment = experiment;
  }
}

/** A part that cannot be decoded. That is a fault only if the part is used. */
export class Unread {
  /** Follows the part's name in a sentence. */
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

export type Scalar = null | boolean | number | Complex | Text;
export type Tree = Scalar | Dict | Call | NdArray | TextFile | Unread | Tree[];

export function dictOf(entries: Iterable<readonly [string, Tree]>, line = 0): Dict {
  const dict = new Dict(line);
  for (const [key, value] of entries) dict.entries.push([new Text(key, line), value]);
  return dict;
}

/** The items of a list. Anything else has none. */
export function itemsOf(list: Tree | undefined): Tree[] {
  return Array.isArray(list) ? list : [];
}

export function isNested(value: Tree | undefined): boolean {
  return (
    Array.isArray(value) ||
    [Dict, NdArray, TextFile, Unread].some((container) => value instanceof container)
  );
}

/** Items in row-major order as nested lists of that shape. */
export function nested(items: Tree[], shape: readonly number[]): Tree {
  if (shape.length < 2) return shape.length === 0 ? items[0] : items;
  const size = items.length / shape[0];
  if (!(size >= 1)) return [];
  return Array.from({ length: shape[0] }, (_, k) =>
    nested(items.slice(k * size, (k + 1) * size), shape.slice(1)),
  );
}

export function lineOf(value: Tree | undefined): number | undefined {
  if (Array.isArray(value)) return lineOf(value.find((item) => item instanceof Text) ?? value[0]);
  return value instanceof Text || value instanceof Dict || value instanceof Call
    ? value.line
    : undefined;
}

/** A value as the cell of a table. Numbers keep every digit. */
export function cellOf(value: Tree | undefined): string {
  if (value instanceof Text) return value.text.trim();
  if (value instanceof Complex) return `(${value.re}${value.im < 0 ? '' : '+'}${value.im}j)`;
  if (value instanceof Call) return `${value.name}(…)`;
  if (value instanceof Dict) return '{…}';
  return isNested(value) ? '[…]' : String(value ?? '');
}
