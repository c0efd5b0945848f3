// LaTeX that needs no package, and in which users' text stays text.
import { spelledOut, type CoefficientName } from '../../../src-shared/physics/term-names.ts';

/** What fits on a page at 12 points: under the caption, and on later pages. */
const ROWS = { first: 26, later: 33 };
interface LatexTable {
  convention: string;
  /** Sentences. Those that are absent are left out. */
  caption: (string | false | null | undefined)[];
  alignment: string;
  header: string[];
  rows: string[][];
}

/** Without a package a table cannot run over pages, so it is cut into pages here. */
export function latexTable({ convention, caption, alignment, header, rows }: LatexTable): string {
  const row = (cells: string[]): string => `    ${cells.join(' & ')} \\\\`;
  const pages = [rows.slice(0, ROWS.first)];
  for (let first = ROWS.first; first < rows.length; first += ROWS.later)
    pages.push(rows.slice(first, first + ROWS.later));
  const tables = pages.flatMap((page, k) => [
    // LaTeX holds only so many floats at a time.
    ...(k > 0 && k % 10 === 0 ? ['\\clearpage'] : []),
    pages.length > 1 ? '\\begin{table}[p]' : '\\begin{table}',
    '  \\centering',
    k === 0
      ? `  \\caption{${caption.filter(Boolean).join(' ')}}`
      : '  \\addtocounter{table}{-1}\\caption{Continued.}',
    `  \\begin{tabular}{${alignment}}`,
    '    \\hline',
    row(header),
    '    \\hline',
    ...page.map(row),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
  ]);
  return [`% Learned by Gibbs Lab. Convention: ${convention}.`, ...tables, ''].join('\n');
}

/** One letter is set as a symbol, with axes or digits after it as indices. Any other name is text. */
export function nameCell(named: CoefficientName | null): string {
  if (!named) return '';
  const { name, sites } = named;
  const [, letter, axes] = /^([A-Za-zα-ωΓ-Ω])_?([xyz]*\d*)$/.exec(name) ?? [];
  const symbol = letter && spelledOut(letter, '\\');
  const [below, above] = sites.length > 0 ? [sites.join(), axes] : [axes, ''];
  const indices = (below ? `_{${below}}` : '') + (above ? `^{${above}}` : '');
  if (symbol && /^[\\A-Za-z]+$/.test(symbol)) return `$${symbol}${indices}$`;
  return latexText(name) + (sites.length > 0 ? `$_{${sites.join()}}$` : '');
}

const LATEX_WORDS: Record<string, string> = {
  '\\': 'textbackslash',
  '~': 'textasciitilde',
  '^': 'textasciicircum',
  '<': 'textless',
  '>': 'textgreater',
  '|': 'textbar',
};

/** A user's text, as text. A character that plain LaTeX lacks becomes its number. */
export function latexText(text: string): string {
  return text.replace(/[^A-Za-z0-9 .,:;()+=/'-]/gu, (character) => {
    if ('#$%&_{}'.includes(character)) return `\\${character}`;
    if (character in LATEX_WORDS) return `\\${LATEX_WORDS[character]}{}`;
    const greek = spelledOut(character, '\\');
    if (greek !== character) return `$${greek}$`;
    return /[!-~]/.test(character)
      ? `{${character}}`
      : `U+${character.codePointAt(0)?.toString(16).toUpperCase()}`;
  });
}

export function powersOfTen(text: string): string {
  return text.replace(/e\+?(-?\d+)/g, ' \\times 10^{$1}');
}
