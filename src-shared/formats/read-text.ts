import type { FileContent } from '../contract/reading.ts';
import { looksLikeTerm } from './content/term-cell.ts';
import { isOneSum, readHamiltonianText, readTermList } from './hamiltonian-text.ts';
import { LineError } from './read-context.ts';
import type { ReadContext } from './read-context.ts';
import { readExperiment } from './read-experiment.ts';
import { roleNamed } from './table/header-names.ts';
import { readTable } from './table/read-table.ts';
import { detectDelimiter, SPACES } from './table/split-row.ts';
import { findTable, noticeTitles } from './table/text-table.ts';
import { plainCharacters } from './text/decode.ts';
import { contentLines, hasContent, hasWords, HEAD_LINES, linesOf, take } from './text/lines.ts';
import type { Line } from './text/lines.ts';
import { looksNumeric } from './text/numbers.ts';

const PYTHON_IMPORT = /^\s*(?:from\s+[\w.]+\s+)?import\s+[\w.*]/;
/** What may stand before the content: `H =`, a notebook's `Out[3]:`, or OpenFermion's type name. */
const LEAD_IN = /^\s*(?:QubitOperator:|Out ?\[\d+\]:|[\p{L}_][\p{L}\w]* *=(?![,;\t|"]))?\s*/u;
const TOOL_NOTATION = /[XYZI]\(|[\d)] *\[[XYZI\d^ ]*\]/;

/** Tells from its content what a text holds, and reads it. */
export function readText(saved: string, context: ReadContext): FileContent {
  const text = plainCharacters(saved);
  const first = firstContent(text);
  const body = afterLeadIn(text, first);
  if (body.text.startsWith('{')) return readExperiment(saved, context);

  const head = take(contentLines(text, first), HEAD_LINES);
  const start = head.findIndex((line) => !isTitle(line.text));
  const [titles, rest] = [head.slice(0, Math.max(start, 0)), head.slice(Math.max(start, 0))];
  if (start < 0 || titles.some(isHeader) || !isPauliText(rest)) {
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

/** Whether lines hold Pauli terms alone or in a sum, with no column of numbers beside them. */
function isPauliText(head: readonly Line[]): boolean {
  const lines = head.map((line) => ({
    ...line,
    text: line.text
      .replace(/#.*/, '')
      .replace(LEAD_IN, '')
      .replace(/\([^()]*\)/g, '()')
      .replace(/[,;]\s*$/, '')
      .replace(/\s*([-+*])\t\s*|\t\s*([-+*])\s/g, ' $1$2 '),
  }));
  const endsInValue = ({ text }: Line): boolean => {
    const words = text.trim().split(/\s+/);
    return (
      words.length > 1 &&
      looksNumeric(words[words.length - 1]) &&
      !/[-+*]$/.test(words[words.length - 2])
    );
  };
  if (detectDelimiter(lines) !== SPACES || lines.some(endsInValue)) return false;
  return lines.some(
    ({ text }) => looksLikeTerm(text) || /[A-Z][\d(]|\[|^[A-Z]+$/i.test(text.trim()),
  );
}
