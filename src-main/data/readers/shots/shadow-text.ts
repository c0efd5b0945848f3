import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { MAX_QUBITS } from '../../../../src-shared/physics/limits.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { noticeTitles } from '../table/text-table.ts';
import { contentLines, hasWords } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { ShotTally } from './shot-tally.ts';

const HUANG: Tool = { name: "Huang's format", order: 'left' };
const QUBIT_COUNT = /^\s*(\d+)[\s,;]*$/;
const STARTS_A_SHOT = /^\s*[A-Z][\s,;]+[-+]?[01](?![\d.])/i;
const SEVERAL_QUBITS = /^\s*[XYZ][\s,;]+[-+]?1[\s,;]+[XYZ][\s,;]+[-+]?1(?![\d.])/i;
const PAIRS = new RegExp(
  `^(?:[ \\t,;]*[XYZ][ \\t,;]+[-+]?1(?![^ \\t,;])){0,${MAX_QUBITS + 1}}`,
  'i',
);

/** The index in the head at which a shadow in Huang's text starts, or −1. */
export function findShadowText(head: readonly Line[]): number {
  const start = head.findIndex(({ text }) => !hasWords(text));
  const [first = '', second = ''] = head.slice(start, start + 2).map(({ text }) => text);
  return SEVERAL_QUBITS.test(first) || (QUBIT_COUNT.test(first) && STARTS_A_SHOT.test(second))
    ? start
    : -1;
}

/** The number of qubits, then one shot a line: `X 1 Z -1 Y 1`. */
export function readShadowText(
  text: string,
  head: readonly Line[],
  start: number,
  context: ReadContext,
): FileContent {
  context.preview.format = "Classical shadow (Huang's text)";
  noticeTitles(head.slice(0, start), context);
  const declared = QUBIT_COUNT.exec(head[start].text)?.[1];
  const tally = new ShotTally(context, HUANG);
  function readShot(row: string): void {
    const [letters, bits]: number[][] = [[], []];
    const end = PAIRS.exec(row)?.[0].length ?? 0;
    for (let at = 0; at < end; at++) {
      const char = row[at];
      if (char === '1') bits.push(row[at - 1] === '-' ? 0x30 : 0x31);
      // Clearing bit 5 makes a letter a capital.
      else if (char >= 'X') letters.push(row.charCodeAt(at) & ~0x20);
    }
    checkQubitCount(letters.length);
    const rest = row.slice(end).trim();
    if (!/^[\s,;]*(?:#.*)?$/.test(rest)) {
      throw new InputError(`cannot read ${quote(rest)}; each qubit needs X, Y or Z, then 1 or -1`);
    }
    if (declared !== undefined && letters.length !== Number(declared)) {
      throw new InputError(
        `the shot has ${letters.length} qubits, but line ${head[start].line} says ${declared}`,
      );
    }
    tally.add(String.fromCharCode(...letters), String.fromCharCode(...bits), 1);
  }
  for (const { text: row, line, offset } of contentLines(text, head[start + (declared ? 1 : 0)])) {
    atLine(line, () => readShot(row));
    context.progress(offset / text.length);
  }
  return tally.finish('spins');
}

/** One letter a qubit: the letter is the basis, and a capital stands for +1. */
export function readLetterCase(
  text: string,
  head: readonly Line[],
  start: number,
  context: ReadContext,
): FileContent {
  noticeTitles(head.slice(0, start), context);
  const tally = new ShotTally(context);
  for (const { text: row, line, offset } of contentLines(text, head[start])) {
    const letters = row.replace(/#.*|[\s,;"']/g, '');
    const bits = letters.replace(/[XYZ]/g, '0').replace(/[xyz]/g, '1');
    atLine(line, () => {
      if (!/^[XYZ]+$/i.test(letters))
        throw new InputError(`${quote(row)} is not a shot such as xYZ`);
      tally.add(letters.toUpperCase(), bits, 1);
    });
    context.progress(offset / text.length);
  }
  const content = tally.finish('bits');
  const [up, down] = context.options.flipOutcomes
    ? ['a small letter', 'a capital']
    : ['a capital', 'a small letter'];
  context.preview.outcomeEncoding = `${up} is eigenvalue +1, and ${down} −1`;
  context.notice(
    `Each letter is a basis; ${context.preview.outcomeEncoding}. --flip-outcomes swaps them.`,
  );
  return content;
}
