// Texts that are neither a table nor numbers alone.
import { Question } from '../advice/question.ts';
import { collectHamiltonian } from '../content/hamiltonian.ts';
import { QubitRegister } from '../content/qubit-register.ts';
import { looksLikeTerm, readTerm } from '../content/term-cell.ts';
import { isOneSum, readHamiltonianText, readTermList } from '../hamiltonian-text.ts';
import type { Mapping, Recogniser } from '../mapping/mapping.ts';
import { LineError } from '../read-context.ts';
import { readExperiment } from '../read-experiment.ts';
import { findShadowText, readLetterCase, readShadowText } from '../shots/shadow-text.ts';
import { roleNamed } from '../table/header-names.ts';
import { detectDelimiter, SPACES } from '../table/split-row.ts';
import { noticeTitles } from '../table/text-table.ts';
import { areAnswers } from '../text/answers.ts';
import { commentAbove, contentLines, HEAD_LINES, take } from '../text/lines.ts';
import type { Line } from '../text/lines.ts';
import { looksNumeric } from '../text/numbers.ts';
import { afterLeadIn, firstContent, isHeader, isTitle, LEAD_IN } from '../text/opening.ts';
import { TextFile } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

const LETTERS_ALONE = /^[XYZ](?:[\s,;]*[XYZ])+[\s,;]*$/i;
/** The weight, pairs of a letter and a qubit, and perhaps how much the observable matters. */
const HUANG_OBSERVABLE = /^(\d+)((?:[\s,;]+[XYZ][\s,;]+\d+(?![\d.]))+)(?:[\s,;]+[\d.]+)?[\s,;]*$/i;

/** The first lines of content, and how many of them are titles. */
function headOf(root: Tree): { text: string; head: Line[]; start: number } | undefined {
  if (!(root instanceof TextFile)) return undefined;
  const head = take(contentLines(root.text, firstContent(root.text)), HEAD_LINES);
  return { text: root.text, head, start: head.findIndex((line) => !isTitle(line.text)) };
}

export const experiment: Recogniser = {
  needs: 'an experiment document',
  recognise(root) {
    const saved = root instanceof TextFile ? root.experiment : undefined;
    return saved ? { read: (context) => readExperiment(saved, context) } : undefined;
  },
};

/** The shadows and the observables of Huang, Kueng and Preskill's code. */
export const huang: Recogniser = {
  needs: 'the number of qubits, then lines such as X 1 Z -1, or 2 X 0 Y 2',
  recognise(root): Mapping | undefined {
    const { text = '', head = [], start = 0 } = headOf(root) ?? {};
    const shadow = findShadowText(head);
    if (shadow >= 0) return { read: (context) => readShadowText(text, head, shadow, context) };
    const [size, first] = head.slice(start);
    if (!first || !/^\s*\d+[\s,;]*$/.test(size.text) || !HUANG_OBSERVABLE.test(first.text.trim()))
      return undefined;
    return {
      format: "List of terms (Huang's observables)",
      read(context) {
        noticeTitles(head.slice(0, start), context);
        const register = new QubitRegister(context);
        const qubits = parseInt(size.text);
        const terms = [...contentLines(text, first)].map(({ text: row, line }) => {
          const [, weight, pairs = ''] = HUANG_OBSERVABLE.exec(row.replace(/#.*/, '').trim()) ?? [];
          const factors = pairs.replace(/[\s,;]/g, '').match(/\D\d+/g) ?? [];
          if (factors.length !== Number(weight))
            throw new LineError(
              line,
              'an observable is its weight, then that many letters, each with its qubit',
            );
          const term = readTerm(factors.join(' ').toUpperCase(), register, line);
          if (register.qubits > qubits)
            throw new LineError(line, `line ${size.line} says that there are ${qubits} qubits`);
          return { ...term, line };
        });
        register.include(qubits);
        return collectHamiltonian(terms, register, context);
      },
    };
  },
};

export const letterCase: Recogniser = {
  needs: 'lines such as xYZ',
  recognise(root, { purpose }, forced): Mapping | undefined {
    const { text = '', head = [], start = 0 } = headOf(root) ?? {};
    const rows = head.slice(start).map((line) => line.text.trim());
    const areLetters =
      rows.length > 0 && 2 * rows.filter((row) => LETTERS_ALONE.test(row)).length > rows.length;
    const mixed = rows.filter(
      (row) => /[XYZ]/.test(row) && /[xyz]/.test(row) && LETTERS_ALONE.test(row),
    );
    const areMixed = mixed.length > 2 || (mixed.length > 0 && new Set(rows).size < rows.length / 2);
    if (!(forced ? rows.length > 0 : areLetters && areMixed && !purpose)) return undefined;
    return {
      format: 'Shots as letters',
      read: (context) => readLetterCase(text, head, start, context),
    };
  },
};

export const hamiltonian: Recogniser = {
  needs: 'a sum of Pauli strings, or a term on each line',
  recognise(root, _, forced): Mapping | undefined {
    const found = headOf(root);
    if (!found || found.start < 0) return undefined;
    const { text, head, start } = found;
    const [titles, rest] = [head.slice(0, start), head.slice(start)];
    const isTable = titles.some((line) => isHeader(line.text)) || hasHeaderComment(text, head[0]);
    const words = head.flatMap((line) => line.text.slice(0, 1000).split(/\s+/));
    if (!forced && (isTable || areAnswers(words) || !isPauliText(rest))) return undefined;
    return {
      read(context) {
        noticeTitles(titles, context);
        if (!forced) refuseBases(rest);
        const sum = afterLeadIn(text, rest[0]);
        const isAssigned = text.slice(rest[0].offset, text.length - sum.text.length).trim() !== '';
        if (isAssigned || isOneSum(rest)) return readHamiltonianText(sum.text, sum.line, context);
        return readTermList(text, rest[0], context);
      },
    };
  },
};

/** A list of terms seldom repeats itself, while the bases of shots do. */
function refuseBases(head: readonly Line[]): void {
  const rows = head.map(({ text }) => text.trim());
  if (
    rows.length >= 12 &&
    rows.every((row) => LETTERS_ALONE.test(row)) &&
    new Set(rows).size < 0.9 * rows.length
  )
    throw new Question(
      'these lines look like the bases of shots, and no list of terms. Give the file of outcomes, and this one with --bases',
      [{ options: { format: 'hamiltonian' }, assumes: 'they are terms after all' }],
    );
}

/** Under `# value term`, the row `0.3 X0` is a measurement and not a weighted term. */
function hasHeaderComment(text: string, first: Line): boolean {
  const names = commentAbove(text, first).split(/\s+/);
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
