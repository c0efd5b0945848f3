// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- saxen ships no types
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { InputError } from '../../input-error.ts';
import type { ReadContext } from '../read-context.ts';
import { dictOf } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { damaged } from './inflate.ts';
import { openText } from './text.ts';
import { zipEntries } from './zip.ts';

const WHAT = 'the workbook';
const [MAX_ROWS, MAX_COLUMNS] = [2 ** 20, 2 ** 14];

type Attributes = Record<string, string | undefined>;
interface Listener {
  open?(tag: string, attributes: () => Attributes): void;
  /** With the text that the element holds directly. */
  close?(tag: string, text: string): void;
}

/** Each sheet of an `.xlsx` file that holds anything, as the tab-separated text of its values. */
export function openWorkbook(bytes: Uint8Array, context: ReadContext): Tree {
  const entries = new Map(zipEntries(bytes, context).map((entry) => [entry.name, entry]));
  function parse(name: string, listener: Listener): void {
    const entry = entries.get(name);
    if (!entry) throw damaged(WHAT, `${name} is missing`);
    parseXml(new TextDecoder().decode(entry.bytes()), listener);
  }
  function elements(name: string, wanted: string): Attributes[] {
    const found: Attributes[] = [];
    parse(name, { open: (tag, attributes) => tag === wanted && found.push(attributes()) });
    return found;
  }
  const relations = elements('xl/_rels/workbook.xml.rels', 'Relationship');
  const pathOf = (relation?: Attributes): string =>
    (relation?.Target ?? '').replace(/^(?:\/xl\/)?/, 'xl/');
  const strings: string[] = [];
  const shared = relations.find(({ Type }) => Type?.endsWith('/sharedStrings'));
  if (shared) parse(pathOf(shared), sharedStrings(strings));

  const sheets = elements('xl/workbook.xml', 'sheet').flatMap(({ name = '', id }) => {
    const rows: string[][] = [];
    parse(pathOf(relations.find(({ Id }) => Id === id)), sheetCells(rows, strings, context));
    const text = tabSeparated(rows);
    return text.trim() === '' ? [] : [[name, openText(text, context)] as const];
  });
  if (sheets.length === 0) throw new InputError('the workbook is empty');
  return sheets.length === 1 ? sheets[0][1] : dictOf(sheets);
}

function parseXml(xml: string, listener: Listener): void {
  const local = (name: string): string => name.slice(name.indexOf(':') + 1);
  let text = '';
  const parser = new Parser();
  parser.on('openTag', (name, attributes, decode) => {
    text = '';
    listener.open?.(local(name), () =>
      Object.fromEntries(
        Object.entries(attributes()).map(([key, value]) => [local(key), decode(value)]),
      ),
    );
  });
  parser.on('text', (piece, decode) => (text += decode(piece)));
  parser.on('closeTag', (name) => listener.close?.(local(name), text));
  parser.on('error', ({ message }) => {
    throw damaged(WHAT, message.split('\n')[0]);
  });
  parser.parse(xml);
}

/** A string may come in several runs, and with a guide to its pronunciation. */
function sharedStrings(strings: string[]): Listener {
  let [runs, phonetic] = ['', false];
  return {
    open: (tag) => (phonetic ||= tag === 'rPh'),
    close(tag, text) {
      if (tag === 't' && !phonetic) runs += text;
      if (tag !== 'si') return;
      strings.push(runs);
      [runs, phonetic] = ['', false];
    },
  };
}

function sheetCells(rows: string[][], strings: readonly string[], context: ReadContext): Listener {
  let [row, column, type, value, hasFormula] = [-1, -1, '', '', false];
  return {
    open(tag, attributes) {
      if (tag === 'row') [row, column] = [Number(attributes().r ?? row + 2) - 1, -1];
      if (tag === 'f') hasFormula = true;
      if (tag !== 'c') return;
      const { r: place = '', t = '' } = attributes();
      const letters = [...place.replace(/\d+$/, '')];
      column =
        (letters.reduce((n, letter) => 26 * n + letter.charCodeAt(0) - 64, 0) || column + 2) - 1;
      [type, value, hasFormula] = [t, '', false];
    },
    close(tag, text) {
      if (tag === 'v' || tag === 't') value += text;
      if (tag !== 'c') return;
      if (hasFormula && value === '' && type !== 'str')
        throw new InputError(
          `a formula in row ${row + 1} has no value yet; open the workbook in a spreadsheet and save it`,
        );
      if (value === '') return;
      const cell = type === 's' ? strings[Number(value)] : value;
      if (
        cell === undefined ||
        !(row >= 0 && row < MAX_ROWS && column >= 0 && column < MAX_COLUMNS)
      )
        throw damaged(WHAT, 'a cell points outside it');
      const cells = (rows[row] ??= []);
      context.allocate(cell.length + Math.max(column - cells.length, 0));
      // Unquoted, an error such as #DIV/0! would start a comment.
      cells[column] =
        type === 'e' || /["\t\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell;
    },
  };
}

/** Row numbers stay as line numbers. Empty columns on the left go. */
function tabSeparated(rows: string[][]): string {
  const margin = rows.reduce(
    (least, cells) => Math.min(least, cells.findIndex(Boolean) >>> 0),
    MAX_COLUMNS,
  );
  return Array.from(rows, (cells = []) => cells.slice(margin).join('\t')).join('\n');
}
