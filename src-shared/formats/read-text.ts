import type { FileContent } from '../contract/reading.ts';
import { looksLikeTerm } from './content/term-cell.ts';
import { isOneSum, readHamiltonianText, readTermList } from './hamiltonian-text.ts';
import { readLiteral } from './literal/read-literal.ts';
import { LineError } from './read-context.ts';
import type { ReadContext } from './read-context.ts';
import { findSamples, readSamples } from './shots/samples.ts';
import { findShadowText, readShadowText } from './shots/shadow-text.ts';
import { noticeBeta } from './table/hamiltonian-table.ts';
import { roleNamed } from './table/header-names.ts';
import { readTable } from './table/read-table.ts';
import { detectDelimiter, SPACES } from './table/split-row.ts';
import { findTable, noticeTitles } from './table/text-table.ts';
import { plainCharacters } from './text/decode.ts';
import {
  commentText,
  contentLines,
  hasContent,
  hasWords,
  HEAD_LINES,
  linesOf,
  take,
} from './text/lines.ts';
import type { Line } from './text/lines.ts';
import { looksNumeric } from './text/numbers.ts';

const MAX_TITLE_LINES = 10;
const CODE_FENCE = /^```\w* *$/gm;
const PYTHON_IMPORT = /^\s*(?:from\s+[\w.]+\s+)?import\s+[\w.*]/;
/** What may stand before the content: `H =`, a notebook's `Out[3]:`, or OpenFermion's type name. */
const LEAD_IN = /^\s*(?:QubitOperator:|Out ?\[\d+\]:|[\p{L}_][\p{L}\w]* *=(?![,;\t|"]))?\s*/u;
/** A brace, a bracket that is not OpenFermion's `[X0 Z1]`, or a call on a list or a string. */
const OPENS_A_LITERAL =
  /^(?:\{|\[(?![XYZI]\d|\] *\+|\p{L}[\p{L} ]*\])|[A-Za-z_][\w.]{3,}\(\s*(?:[[{'"<]|\w+=\[|PauliList))/u;
/** In the comments above the content, as our own exports have it. */
const STATED_BETA = /(?:beta|β) *= *(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i;
const TOOL_NOTATION = /[XYZI]\(|[\d)] *\[[XYZI\d^ ]*\]/;

/** Tells from its content what a text holds, and reads it. */
export function readText(saved: string, context: ReadContext): FileContent {
  const text = plainCharacters(saved.includes('```') ? saved.replace(CODE_FENCE, '') : saved);
  const first = firstContent(text);
  const beta = STATED_BETA.exec(text.slice(0, first.offset))?.[1];
  if (beta) noticeBeta(beta, context);
  const opening = take(linesOf(text, first), MAX_TITLE_LINES);
  for (const [index, line] of opening.entries()) {
    if (index > 0 && !hasContent(line.text.slice(0, 1000))) continue;
    const body = afterLeadIn(text, line);
    // Under a title, a plain bracket is more likely a row of units.
    if (OPENS_A_LITERAL.test(body.text) && (index === 0 || !/^\[[^\s{("']/.test(body.text))) {
      noticeTitles(opening.slice(0, index), context);
      return readLiteral(body.text, body.line, saved, context);
    }
    const start = line.text.slice(0, 1000);
    if (!isTitle(start) || isHeader({ ...line, text: start })) break;
  }
  return readLines(text, first, context);
}

function readLines(text: string, first: Line, context: ReadContext): FileContent {
  const head = take(contentLines(text, first), HEAD_LINES);
  const shadow = findShadowText(head);
  if (shadow >= 0) return readShadowText(text, head, shadow, context);
  const samples = findSamples(head);
  if (samples) return readSamples(text, head, samples, context);

  const start = head.findIndex((line) => !isTitle(line.text));
  const [titles, rest] = [head.slice(0, Math.max(start, 0)), head.slice(Math.max(start, 0))];
  if (start < 0 || titles.some(isHeader) || hasHeaderComment(text, first) || !isPauliText(rest)) {
    return readTable(findTable(text, context), context);
  }
  noticeTitles(titles, context);
  const sum = afterLeadIn(text, rest[0]);
  const isAssigned = text.slice(rest[0].offset, text.length - sum.text.length).trim() !== '';
  if (isAssigned || isOneSum(rest)) return readHamiltonianText(sum.text, sum.line, context);
  return readTermList(text, rest[0], context);
}

function firstContent(text: string): Line {
  for (const line of linesOf(text)) {
    if (hasContent(line.text.slice(0, 10_000)) && !PYTHON_IMPORT.test(line.text)) return line;
  }
  const cause =
    text.trim() === '' ? 'the file is empty' : 'the file is empty but for comments and blank rows';
  throw new LineError(1, cause);
}

function afterLeadIn(text: string, { offset, line }: Line): { text: string; line: number } {
  const rest = text.slice(offset);
  const leadIn = LEAD_IN.exec(rest)?.[0] ?? '';
  return { text: rest.slice(leadIn.length), line: line + leadIn.split('\n').length - 1 };
}

function isTitle(text: string): boolean {
  const bare = text.replace(/#.*/, '').replace(LEAD_IN, '');
  const startsAsData = /^[-+]?[\d.]+\s*\*?\s*[XYZ]\d|^[XYZ]\d|^(?:nan|inf)\b/i.test(bare);
  return hasWords(bare) && !startsAsData && !TOOL_NOTATION.test(bare);
}

function isHeader({ text }: Line): boolean {
  const cells = text.split(/[,;\t|]/).filter((cell) => cell.trim() !== '');
  const names = cells.length > 1 ? cells : text.trim().split(/\s+/);
  return (
    names.every((name) => roleNamed(name)) ||
    (cells.length > 1 && names.some((name) => roleNamed(name)))
  );
}

/** Under `# value term`, the row `0.3 X0` is a measurement and not a weighted term. */
function hasHeaderComment(text: string, { offset }: Line): boolean {
  const above =
    text
      .slice(Math.max(offset - 1000, 0), offset)
      .trimEnd()
      .split('\n')
      .pop() ?? '';
  const names = commentText(above)?.split(/\s+/) ?? [];
  return (
    names.length > 1 &&
    names.every((name) => roleNamed(name)) &&
    names.some((name) => roleNamed(name) === 'value')
  );
}

/** Whether lines hold Pauli terms alone or in a sum, with no column of numbers beside them. */
function isPauliText(head: readonly Line[]): boolean {
  const lines = head.map((line) => ({
    ...line,
    text: line.text
      .replace(/#.*/, '')
      .replace(LEAD_IN, '')
      .replace(/\([^()]*\)/g, '()')
      .replace(/[,;]\s*$/, '')
      .replace(/\s+/g, (space) => (space.includes('\t') ? '\t' : ' '))
      .replace(/\s?([-+*])\t|\t([-+*])\s/g, ' $1$2 '),
  }));
  // In a sum, a number follows a sign or leads a term. Any other stands in a column.
  const holdsValue = ({ text }: Line): boolean =>
    text
      .trim()
      .split(/\s+/)
      .some(
        (word, at, words) =>
          at > 0 &&
          looksNumeric(word) &&
          !/[-+*]$/.test(words[at - 1]) &&
          (at === words.length - 1 || looksNumeric(words[at - 1])),
      );
  if (detectDelimiter(lines) !== SPACES || lines.some(holdsValue)) return false;
  return lines.some(
    ({ text }) => looksLikeTerm(text) || /[A-Z][\d(]|\[|^[A-Z]+$/i.test(text.trim()),
  );
}
