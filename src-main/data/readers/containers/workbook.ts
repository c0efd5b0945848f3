// eslint-disable-next-line @typescript-eslint/triple-slash-reference -- saxen ships no types
/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';
import { InputError } from '../../../../src-shared/input-error.ts';
import type { ReadContext } from '../read-context.ts';
import { dictOf, Unread } from '../tree/tree.ts';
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

interface Sheet {
  rows: string[][];
  /** The formulas that give numbers, each with its row from 1 and the result that the file stores. */
  formulas: { row: number; result: string }[];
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
  if (shared) parse(pathOf(shared), stringsInto(strings));

  const [calculation] = elements('xl/workbook.xml', 'calcPr');
  const awaitsCalculation = /^(?:1|true)$/.test(calculation?.fullCalcOnLoad ?? '');

  const sheets = elements('xl/workbook.xml', 'sheet').flatMap(
    ({ name = '', id }): [string, Tree][] => {
      const sheet: Sheet = { rows: [], formulas: [] };
      parse(pathOf(relations.find(({ Id }) => Id === id)), sheetCells(sheet, strings, context));
      const uncomputed = uncomputedFormula(sheet, awaitsCalculation, context);
      if (uncomputed) return [[name, new Unread(uncomputed)]];
      const text = tabSeparated(sheet.rows, context);
      return text.trim() === '' ? [] : [[name, openText(text, context)]];
    },
  );
  if (sheets.length === 1 && sheets[0][1] instanceof Unread)
    throw new InputError(`${WHAT} ${sheets[0][1].reason}`);
  if (sheets.length === 0) throw new InputError('the workbook is empty');
  return sheets.length === 1 ? sheets[0][1] : dictOf(sheets);
}

/**
 * A library that writes formulas cannot compute them. openpyxl stores no result. XlsxWriter stores
 * 0, and marks the workbook to be calculated when it is next opened.
 */
function uncomputedFormula(
  { formulas }: Sheet,
  awaitsCalculation: boolean,
  context: ReadContext,
): string | undefined {
  const zeros = formulas.filter(({ result }) => result === '0');
  const areAllZero = zeros.length === formulas.length;
  const uncomputed =
    formulas.find(({ result }) => result === '') ?? (awaitsCalculation && areAllZero && zeros[0]);
  if (uncomputed)
    return `has a formula in row ${uncomputed.row} that has no value yet; open the workbook in a spreadsheet, recalculate it and save it`;
  if (zeros.length > 0 && (awaitsCalculation || areAllZero))
    context.notice(
      `The formula in row ${zeros[0].row} is stored as 0, and may never have been computed. If so, open the workbook in a spreadsheet, recalculate it and save it.`,
    );
  return undefined;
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

/** Collects shared or inline strings. One may come in several runs, and with a guide to its pronunciation. */
function stringsInto(strings: string[]): Listener {
  let [runs, phonetic] = ['', false];
  return {
    open: (tag) => (phonetic ||= tag === 'rPh'),
    close(tag, text) {
      if (tag === 't' && !phonetic) runs += text;
      if (tag !== 'si' && tag !== 'is') return;
      strings.push(runs);
      [runs, phonetic] = ['', false];
    },
  };
}

function sheetCells(
  { rows, formulas }: Sheet,
  strings: readonly string[],
  context: ReadContext,
): Listener {
  let [row, column, type, value, hasFormula] = [-1, -1, '', '', false];
  const inline: string[] = [];
  const inlineStrings = stringsInto(inline);
  return {
    open(tag, attributes) {
      inlineStrings.open?.(tag, attributes);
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
      inlineStrings.close?.(tag, text);
      if (tag === 'v') value = text;
      if (tag !== 'c') return;
      // Some writers store an inline string a second time as the value.
      value = inline.pop() ?? value;
      if (hasFormula && type !== 'str') formulas.push({ row: row + 1, result: value });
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

/** Row numbers are kept as line numbers, and empty columns on the left are removed. */
function tabSeparated(rows: string[][], context: ReadContext): string {
  const margin = rows.reduce(
    (least, cells) => Math.min(least, cells.findIndex(Boolean) >>> 0),
    MAX_COLUMNS,
  );
  // A sheet does not store the empty cells at the end of a row, though they may be missing entries.
  const width = rows.reduce((widest, { length }) => Math.max(widest, length), 0);
  context.allocate(rows.filter(Boolean).length * width);
  return Array.from(rows, (cells) =>
    cells ? cells.slice(margin).join('\t') + '\t'.repeat(width - cells.length) : '',
  ).join('\n');
}
