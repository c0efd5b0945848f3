// Changes single values in the text of a TOML file, and leaves its comments and its layout as they are.

import type { AST } from 'toml-eslint-parser';
import { InputError } from '../input-error.ts';
import { syntaxOf } from './toml-table.ts';

/** The table that holds a key: none for the top of the file, a name, or a name with a place in its list. */
export type TablePath = readonly (string | number)[];

function tomlText(value: unknown): string {
  if (Array.isArray(value)) return `[${value.map(tomlText).join(', ')}]`;
  if (typeof value === 'object' && value !== null) {
    const pairs = Object.entries(value).filter(([, item]) => item !== undefined);
    return `{${pairs.map(([key, item]) => `${keyText(key)} = ${tomlText(item)}`).join(', ')}}`;
  }
  // A string in JSON is also a string in TOML, so no text can break out of its quotes.
  const text = JSON.stringify(value ?? '');
  const isLong = typeof value === 'string' && value.includes('\n');
  return isLong ? `"""\n${value.replace(/[\\"]/g, '\\$&')}"""` : text;
}

function keyText(key: string): string {
  return /^[\w-]+$/.test(key) ? key : JSON.stringify(key);
}

function namesIn({ keys }: AST.TOMLKey): string[] {
  return keys.map((part) => ('name' in part ? part.name : part.value));
}

function lineEndAfter(text: string, offset: number): number {
  const end = text.indexOf('\n', offset);
  return end < 0 ? text.length : end;
}

function tablesIn(text: string): { top: AST.TOMLKeyValue[]; tables: AST.TOMLTable[] } {
  const { body } = syntaxOf(text).body[0];
  return {
    top: body.filter((item) => item.type === 'TOMLKeyValue'),
    tables: body.filter((item) => item.type === 'TOMLTable'),
  };
}

/** Sets a key, or removes it if the value is undefined. A missing table is added at the end. */
export function withValue(text: string, path: TablePath, key: string, value: unknown): string {
  const { top, tables } = tablesIn(text);
  const table = tables.find(({ resolvedKey }) => resolvedKey.join() === path.join());
  const pairs = path.length === 0 ? top : (table?.body ?? []);
  const pair = pairs.find((other) => namesIn(other.key).join() === key);
  const splice = (from: number, to: number, insert: string): string =>
    text.slice(0, from) + insert + text.slice(to);
  if (pair && value !== undefined) return splice(...pair.value.range, tomlText(value));
  if (pair)
    return splice(
      text.lastIndexOf('\n', pair.range[0]) + 1,
      lineEndAfter(text, pair.range[1]) + 1,
      '',
    );

  // The same key may have been written as a table of its own, or with dots. It is then written anew.
  const [ownTable] = tables.filter(
    ({ resolvedKey }) => resolvedKey.join() === [...path, key].join(),
  );
  const spelledOut = ownTable ?? pairs.find((other) => namesIn(other.key)[0] === key);
  if (spelledOut) return withValue(splice(...spelledOut.range, ''), path, key, value);
  if (value === undefined) return text;

  const line = `${keyText(key)} = ${tomlText(value)}`;
  const last = pairs.at(-1) ?? table?.key;
  if (last)
    return splice(
      lineEndAfter(text, last.range[1]),
      lineEndAfter(text, last.range[1]),
      `\n${line}`,
    );
  if (path.length === 0) return `${line}\n${text}`;
  const inline = top.find((other) => namesIn(other.key)[0] === path[0]);
  if (inline)
    throw new InputError(`write ${path[0]} under a heading of its own, or change it in the text`);
  return `${text.trimEnd()}\n\n[${path[0]}]\n${line}\n`;
}

/** Adds one table to a list of them, as [[data]] does. */
export function withListedTable(text: string, name: string, keys: object): string {
  const lines = Object.entries(keys).flatMap(([key, value]) =>
    value === undefined ? [] : `${keyText(key)} = ${tomlText(value)}`,
  );
  return `${text.trimEnd()}\n\n[[${name}]]\n${lines.join('\n')}\n`;
}

/** Takes the chosen tables out of a file. Each goes with its own text, from its heading to the next one. */
export function splitTables(
  text: string,
  isChosen: (path: TablePath) => boolean,
): { rest: string; chosen: string } {
  const { tables } = tablesIn(text);
  const parts = { rest: text.slice(0, tables[0]?.range[0]), chosen: '' };
  tables.forEach(({ range, resolvedKey }, k) => {
    parts[isChosen(resolvedKey) ? 'chosen' : 'rest'] += text.slice(
      range[0],
      tables[k + 1]?.range[0],
    );
  });
  return parts;
}
