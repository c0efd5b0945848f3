// What stands above a text's content: comments, imports, titles and a header.
import { LineError } from '../read-context.ts';
import { roleNamed } from '../table/header-names.ts';
import { hasContent, hasWords, linesOf } from './lines.ts';
import type { Line } from './lines.ts';

const PYTHON_IMPORT = /^\s*(?:from\s+[\w.]+\s+)?import\s+[\w.*]/;
/** What may stand before the content: `H =`, a notebook's `Out[3]:`, or OpenFermion's type name. */
export const LEAD_IN =
  /^\s*(?:QubitOperator:|Out ?\[\d+\]:|([\p{L}_][\p{L}\w]*) *=(?![,;\t|"]))?\s*/u;
const TOOL_NOTATION = /[XYZI]\(|[\d)] *\[[XYZI\d^ ]*\]/;

export interface Body {
  text: string;
  line: number;
  /** The variable that it is assigned to. */
  name?: string;
}

export function firstContent(text: string): Line {
  for (const line of linesOf(text)) {
    if (hasContent(line.text.slice(0, 10_000)) && !PYTHON_IMPORT.test(line.text)) return line;
  }
  const cause =
    text.trim() === '' ? 'the file is empty' : 'the file is empty but for comments and blank rows';
  throw new LineError(1, cause);
}

export function afterLeadIn(text: string, { offset, line }: Line): Body {
  const rest = text.slice(offset);
  const [leadIn = '', name] = LEAD_IN.exec(rest) ?? [];
  return { text: rest.slice(leadIn.length), line: line + leadIn.split('\n').length - 1, name };
}

export function isTitle(text: string): boolean {
  const bare = text.replace(/#.*/, '').replace(LEAD_IN, '');
  const startsAsData = /^[-+]?[\d.]+\s*\*?\s*[XYZ]\d|^[XYZ]\d|^(?:nan|inf)\b/i.test(bare);
  return hasWords(bare) && !startsAsData && !TOOL_NOTATION.test(bare);
}

export function isHeader(text: string): boolean {
  const cells = text.split(/[,;\t|]/).filter((cell) => cell.trim() !== '');
  const names = cells.length > 1 ? cells : text.trim().split(/\s+/);
  return (
    names.every((name) => roleNamed(name)) ||
    (cells.length > 1 && names.some((name) => roleNamed(name)))
  );
}
