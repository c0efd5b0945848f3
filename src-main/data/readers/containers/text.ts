import { ARCHIVE_FORMAT } from '../../../../src-shared/contract/archive.ts';
import { EXPERIMENT_FORMAT } from '../../../../src-shared/contract/experiment.ts';
import { isCurveText } from '../../curves/recogniser.ts';
import type { ReadContext } from '../read-context.ts';
import { noticeBeta } from '../table/hamiltonian-table.ts';
import { noticeTitles } from '../table/text-table.ts';
import { decodeText, plainCharacters } from '../text/decode.ts';
import { hasContent, linesOf, take } from '../text/lines.ts';
import { settleOddLines } from '../text/odd-lines.ts';
import { afterLeadIn, firstContent, isHeader, isTitle } from '../text/opening.ts';
import { cellOf, Dict, TextFile, type Tree } from '../tree/tree.ts';
import { withoutWrappers } from './encoded-arrays.ts';
import { parseLiteral } from './literal.ts';

const MAX_TITLE_LINES = 10;
const CODE_FENCE = /^```\w* *$/gm;
/** A brace, a bracket that is not OpenFermion's `[X0 Z1]`, or a call on a list or a string. */
const OPENS_A_LITERAL =
  /^(?:\{|\[(?![XYZI]\d|\] *\+|\p{L}[\p{L} ]*\])|[A-Za-z_][\w.]{3,}\(\s*(?:[[{'"<]|\w+=\[|PauliList)|\w+\[['"]\w+['"]\] *=)/u;
const BASIS_AND_COUNTS = /^[XYZ]+[\t :,]+(?:\{|Counter\()/;
/** Under a title, a bracket with a word in it is more likely a row of units. */
const UNITS = /^\[(?![\s{("']|\[|[-\d.]+[, ])/;
const OUR_FORMATS = [EXPERIMENT_FORMAT, ARCHIVE_FORMAT];
const OPENS_AN_EXPERIMENT = new RegExp(`^\\{\\s*"format"\\s*:\\s*"(${OUR_FORMATS.join('|')})"`);
/** In the comments above the content, as our own exports have it. */
const STATED_BETA = /(?:beta|β) *= *(\d+(?:\.\d+)?(?:e[-+]?\d+)?)/i;

export function openEncodedText(bytes: Uint8Array, context: ReadContext): Tree {
  const { text, encoding, guessed } = decodeText(bytes, context.options.textEncoding);
  context.preview.textEncoding = encoding;
  if (guessed || context.options.textEncoding !== undefined) context.offer('textEncoding');
  if (guessed) {
    context.guessedEncoding = encoding;
    context.notice(
      `The text is not Unicode, and is read as ${encoding}; --text-encoding names another.`,
    );
  }
  return openText(text, context);
}

/** JSON and what Python prints are parsed. Any other text stays as it is. */
export function openText(saved: string, context: ReadContext): Tree {
  const text = plainCharacters(saved.includes('```') ? saved.replace(CODE_FENCE, '') : saved);
  const first = firstContent(text);
  const beta = STATED_BETA.exec(text.slice(0, first.offset))?.[1];
  if (beta) noticeBeta(beta, context);
  const opening = take(linesOf(text, first), MAX_TITLE_LINES);
  for (const [index, line] of opening.entries()) {
    const start = line.text.slice(0, 1000);
    if (index > 0 && !hasContent(start)) continue;
    const body = afterLeadIn(text, line);
    const opens = OPENS_A_LITERAL.test(body.text);
    if (index === 0 ? opens || BASIS_AND_COUNTS.test(body.text) : opens && !UNITS.test(body.text)) {
      noticeTitles(opening.slice(0, index), context);
      if (OPENS_AN_EXPERIMENT.test(body.text)) return new TextFile('', saved);
      context.stage(0.6);
      const value = parseLiteral(body, context);
      if (isExperiment(value)) return new TextFile('', saved);
      return text.includes('"__value__"') ? withoutWrappers(value, context) : value;
    }
    if (!isTitle(start) || isHeader(start)) break;
  }
  return new TextFile(isCurveText(text, context) ? text : settleOddLines(text, context));
}

function isExperiment(value: Tree): boolean {
  if (!(value instanceof Dict)) return false;
  const model = value.get('model');
  return (
    OUR_FORMATS.includes(cellOf(value.get('format'))) ||
    (model instanceof Dict && model.get('kind') !== undefined)
  );
}
