import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import { shapeOf } from './as-array.ts';
import { NdArray } from './nd-array.ts';
import { Dict, isNested, Text } from './tree.ts';
import type { Entry, Tree } from './tree.ts';

/** Something in a file, with the path that names it: keys and indices between dots, `*` for all. */
export interface Part {
  path: string;
  value: Tree;
  /** Where `*` ran over a record: the key of each item. */
  keys?: Text[];
}

const MAX_PARTS = 1000;
/** A longer list is taken to hold things of one kind, and a larger record of records likewise. */
const MAX_MIXED_ITEMS = 8;
const FILE_ENDING = /\.[a-z][a-z\d]{0,4}$/i;

const listedParts = new WeakMap<object, Part[]>();

/** The root and everything in it, shallowest first. Items of one kind are listed once, under `*`. */
export function partsOf(root: Tree): Part[] {
  if (!(root instanceof Object)) return [];
  const known = listedParts.get(root);
  if (known) return known;
  const queue = [
    { part: { path: '', value: root } as Part, example: root as Tree, steps: [] as Step[] },
  ];
  for (let next = 0; next < queue.length; next++) {
    const { example, steps } = queue[next];
    for (const [step, child] of childrenOf(example, steps.length).slice(
      0,
      MAX_PARTS - queue.length,
    )) {
      const path: Step[] = [...steps, step];
      const found = follow(root, path);
      if (found)
        queue.push({ part: { ...found, path: pathOf(path) }, example: child, steps: path });
    }
  }
  const parts = queue.filter(({ steps }) => steps.at(-1) !== ALL).map(({ part }) => part);
  listedParts.set(root, parts);
  return parts;
}

/** The last key of a path, without a file's ending. */
export function nameOf({ path }: Part): string {
  const steps = path.replace(FILE_ENDING_OF_DATA, '').split(/[.@]/);
  return steps.findLast((step) => !/^(?:\d+|\*)$/.test(step)) ?? '';
}

export function isWithin(inner: Part, outer: Part): boolean {
  if (outer.path === '' || `${inner.path}.`.startsWith(`${outer.path}.`)) return true;
  return outer.path === '*' && !inner.path.includes('@');
}

/** Whether the part gathers a single number from each of several records, as `counts.*.count` does. */
export function isOneFromEach({ path, value }: Part): boolean {
  return /\*\.[^*]+$/.test(path) && Array.isArray(value) && !isNested(value[0]);
}

/** By its path from the root, or by the end of its path if just one part has that. */
export function findPart(root: Tree, name: string): Part | undefined {
  const path = name
    .trim()
    .replace(/\[(\d+|\*)\]/g, '.$1')
    .replace(/^[./]+/, '');
  const found = resolve(root, path) ?? resolve(root, path.replaceAll('/', '.'));
  if (found) return { ...found, path };
  const ending = partsOf(root).filter(
    (part) => part.path.endsWith(`.${path}`) || part.path.endsWith(`@${path}`),
  );
  return ending.length === 1 ? ending[0] : undefined;
}

export function partNamed(root: Tree, name: string): Part {
  const part = findPart(root, name);
  if (part) return part;
  const paths = partsOf(root).flatMap(({ path }) => path || []);
  const choices = paths.length > 0 ? `there are ${listed(paths, 15)}` : 'the file has no parts';
  throw new InputError(`there is no part ${quote(name)}; ${choices}`);
}

const FILE_ENDING_OF_DATA = /\.(?:txt|dat|csv|tsv|json|np[yz]|mat|h5|hdf5|xlsx)$/i;
const ALL = Symbol('every item');
type Step = string | number | typeof ALL;
type Found = Omit<Part, 'path'>;

function pathOf(steps: readonly Step[]): string {
  return steps.map((step) => (step === ALL ? '*' : step)).join('.');
}

function childrenOf(value: Tree, depth: number): [Step, Tree][] {
  if (value instanceof Dict) {
    const { entries } = value;
    const bases = entries.filter(([{ text }]) => /@(?:bas[ei]s|setting)$/i.test(text));
    const [, attribute] = bases[0]?.[0].text.split('@') ?? [];
    if (
      bases.length > 1 &&
      bases.every(([, item]) => item instanceof Text) &&
      bases.length === membersOf(value).length
    )
      return [
        ['*', null],
        [`*@${attribute}`, null],
      ];
    if (entries.length <= MAX_MIXED_ITEMS || !entries.some(([, item]) => isNested(item)))
      return holdsOnlyNumbers(value, depth) ? [] : entries.map(([{ text }, item]) => [text, item]);
    const isUniform = entries.every(([, item]) => item instanceof Dict);
    return isUniform ? [[ALL, entries[0][1]]] : entries.map(([{ text }, item]) => [text, item]);
  }
  if (!Array.isArray(value) || !value.some(isNested)) return [];
  const kindOf = (item: Tree): unknown =>
    Array.isArray(item) ? (shapeOf(item)?.length ?? firstText(item)) : item?.constructor;
  const isMixed =
    value.length <= MAX_MIXED_ITEMS && value.some((item) => kindOf(item) !== kindOf(value[0]));
  const holdsRecords = [value[0]].flat().some((item) => item instanceof Dict);
  if (isMixed || (value.length === 1 && holdsRecords)) return [...value.entries()];
  return holdsRecords ? [[ALL, value[0]]] : [];
}

/** Bits and letters are lists of different kinds. */
function firstText([item]: Tree[]): unknown {
  return item instanceof Text ? /^\d/.test(item.text) : item?.constructor;
}

/** Counts by outcome are one thing, not a part for each outcome. */
function holdsOnlyNumbers({ entries }: Dict, depth: number): boolean {
  const isKeyedByNumber = entries.every(([{ text }, item]) => /^\d/.test(text) && !isNested(item));
  return isKeyedByNumber || (depth > 0 && entries.length > 4 * MAX_MIXED_ITEMS);
}

function follow(value: Tree | undefined, [step, ...rest]: readonly Step[]): Found | undefined {
  if (value === undefined) return undefined;
  if (step === undefined) return { value };
  if (step === ALL) return gather(value, (item) => follow(item, rest));
  if (String(step).startsWith('*')) return resolve(value, String(step));
  if (value instanceof Dict)
    return follow(value.entries.find(([{ text }]) => text === step)?.[1], rest);
  return Array.isArray(value) ? follow(value[Number(step)], rest) : undefined;
}

/** Keys may hold dots themselves, as the names of files do. */
function resolve(value: Tree | undefined, path: string): Found | undefined {
  if (value === undefined) return undefined;
  if (path === '') return { value };
  const [step] = path.split('.', 1);
  const rest = path.slice(step.length + 1);
  if (step === '*') return gather(value, (item) => resolve(item, rest));
  if (value instanceof Dict && step.startsWith('*@')) {
    const members = membersOf(value).map(
      ([{ text }]) => resolve(value, text + step.slice(1))?.value ?? null,
    );
    return members.some((item) => item !== null) ? { value: members } : undefined;
  }
  if (value instanceof Dict) {
    const spellings = [(key: string) => key, (key: string) => key.replace(FILE_ENDING, '')];
    for (const spell of spellings) {
      const entry = value.entries.find(([{ text }]) => `${path}.`.startsWith(`${spell(text)}.`));
      const found = entry && resolve(entry[1], path.slice(spell(entry[0].text).length + 1));
      if (found) return found;
    }
  }
  if (!/^\d+$/.test(step)) return undefined;
  if (value instanceof NdArray && Number(step) < value.shape[0])
    return resolve(value.at(Number(step)), rest);
  return Array.isArray(value) ? resolve(value[Number(step)], rest) : undefined;
}

/** What `*` runs over: neither remarks nor the attributes of an HDF5 data set. */
function membersOf({ entries }: Dict): Entry[] {
  return entries.filter(([{ text }, item]) => isNested(item) && !text.includes('@'));
}

/** An item that lacks the part gives null, so that it is refused when read and never dropped. */
function gather(value: Tree, find: (item: Tree) => Found | undefined): Found | undefined {
  const entries = value instanceof Dict ? membersOf(value) : [];
  const items = Array.isArray(value) ? value : entries.map(([, item]) => item);
  const found = items.map((item) => find(item)?.value ?? null);
  if (found.every((item) => item === null)) return undefined;
  return { value: found, ...(value instanceof Dict && { keys: entries.map(([key]) => key) }) };
}
