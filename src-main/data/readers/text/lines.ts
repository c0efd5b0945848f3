import { MAX_ROW_LENGTH } from '../../../../src-shared/data/limits.ts';
import { LineError } from '../read-context.ts';

export interface Line {
  text: string;
  /** Counted from 1. */
  line: number;
  /** Where the line starts in the file's text. */
  offset: number;
}

/** How many lines are looked at to tell what a file is. */
export const HEAD_LINES = 200;

/** A spreadsheet's error, such as #DIV/0!, is a spoilt cell and starts no comment. */
const COMMENT_MARK = /^\s*(?:#(?!N\/A|DIV\/0!|[A-Z]{3,5}[!?])#*|%+|\/\/)/;
const NO_CONTENT = /^[\s,;|"]*$|^\s*[|+=_-][\s|+:=_-]{3,}$/;

/** The text of a comment, or undefined for any other line. */
export function commentText(text: string): string | undefined {
  const mark = COMMENT_MARK.exec(text);
  return mark ? text.slice(mark[0].length).trim() : undefined;
}

/** `numpy.savetxt` writes its header as a comment on the line above the first row. */
export function commentAbove(text: string, { offset }: Line): string {
  const above = text.slice(Math.max(offset - 10_000, 0), offset).trimEnd();
  return commentText(above.slice(above.lastIndexOf('\n') + 1)) ?? '';
}

/** False for comments, empty rows and the rules of a printed table. */
export function hasContent(text: string): boolean {
  return !COMMENT_MARK.test(text) && (!NO_CONTENT.test(text) || /^\s*[+-]?_+\s*$/.test(text));
}

/** Every line from `start` on, one at a time, so that no copy of a large file is made. */
export function* linesOf(text: string, start?: Line): Generator<Line> {
  let offset = start?.offset ?? 0;
  for (let line = start?.line ?? 1; offset < text.length; line++) {
    const feed = text.indexOf('\n', offset);
    const end = feed < 0 ? text.length : feed;
    yield { text: text.slice(offset, end), line, offset };
    offset = end + 1;
  }
}

export function* contentLines(text: string, start?: Line): Generator<Line> {
  for (const line of linesOf(text, start)) {
    checkLength(line);
    if (hasContent(line.text)) yield line;
  }
}

export function checkLength({ text, line }: Line): void {
  if (text.length > MAX_ROW_LENGTH) {
    throw new LineError(line, `the line is longer than the limit of ${MAX_ROW_LENGTH} characters`);
  }
}

export function take<T>(items: Iterable<T>, count: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === count) break;
  return taken;
}

/** Whether text holds a word, as a title does and a mistyped Pauli label does not. */
export function hasWords(text: string): boolean {
  const words = text.slice(0, 1000).match(/\p{L}{2,}/gu) ?? [];
  return words.some((word) => word.replace(/[XYZI]/gi, '').length >= 3 || /[^ -~]/.test(word));
}
