/** A string, with the line it stands on. */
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

export type Entry = [key: Text, value: Literal];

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

  get(...keys: string[]): Literal | undefined {
    return this.find(...keys)?.[1];
  }
}

/** A constructor as Python prints it, such as `SparsePauliOp([...], coeffs=[...])`. */
export class Call {
  readonly name: string;
  readonly positional: Literal[] = [];
  readonly keywords: Dict;

  constructor(name: string, line: number) {
    this.name = name;
    this.keywords = new Dict(line);
  }

  get line(): number {
    return this.keywords.line;
  }
}

/** A value of JSON or of Python. Tuples and NumPy arrays become lists. */
export type Literal = null | boolean | number | Complex | Text | Dict | Call | Literal[];

export function lineOf(value: Literal | undefined): number | undefined {
  if (Array.isArray(value)) return lineOf(value.find((item) => item instanceof Text) ?? value[0]);
  return value instanceof Text || value instanceof Dict || value instanceof Call
    ? value.line
    : undefined;
}

/** A value as the cell of a table. Numbers keep every digit. */
export function cellOf(value: Literal | undefined): string {
  if (value instanceof Text) return value.text.trim();
  if (value instanceof Complex) return `(${value.re}${value.im < 0 ? '' : '+'}${value.im}j)`;
  if (value instanceof Call) return `${value.name}(…)`;
  if (value instanceof Dict) return '{…}';
  return Array.isArray(value) ? '[…]' : String(value ?? '');
}
