import { qubitCount } from '../physics/sites.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatTerm } from '../physics/pauli.ts';
import { coefficientNames, spelledOut } from '../physics/term-names.ts';
import type { CoefficientName } from '../physics/term-names.ts';
import type { LearnedHamiltonian, LearnedTerm } from './learned-hamiltonian.ts';
import { roundToError } from './number-text.ts';

/** What fits on a page at 12 points: under the caption, and on later pages. */
const ROWS = { first: 26, later: 33 };
/** A longer sum goes on in the next row. */
const CHARACTERS_IN_A_ROW = 34;

/** A table that needs no LaTeX package, and so is cut into pages here. Each coefficient is rounded to its error. */
export function writeLatex(hamiltonian: LearnedHamiltonian): string {
  const { beta, betaError, terms, cautions = [], verdict } = hamiltonian;
  const names = coefficientNames(terms);
  const measured = roundToError(beta, betaError ?? null);
  const qubits = qubitCount(hamiltonian);
  const hasEngineErrors = terms.some(({ engineError }) => engineError !== null);
  const shown = [names.some(Boolean), true, true, hasEngineErrors];
  const kept = (cells: string[]): string[] => cells.filter((_, k) => shown[k]);
  const row = (cells: string[]): string => `    ${kept(cells).join(' & ')} \\\\`;
  const caption = [
    String.raw`Coefficients of $H = \sum_j \mu_j H_j$ on ${qubits} ${qubits === 1 ? 'qubit' : 'qubits'},`,
    String.raw`with $\rho = \exp(-\beta H)/Z$ and $\beta = ${powersOfTen(betaError ? `${measured.value} \\pm ${measured.error}` : String(beta))}$.`,
    terms.some(({ error }) => error !== null) && 'Uncertainties are one standard error.',
    terms.some(({ unbounded }) => unbounded) &&
      'The data set no finite value for an unbounded coefficient.',
    verdict,
    ...cautions,
  ];
  const rows = terms.flatMap((term, j) =>
    termCells(term).map((cell, k) =>
      row(
        k === 0
          ? [nameCell(names[j]), cell, coefficientCell(term), engineErrorCell(term)]
          : ['', cell, '', ''],
      ),
    ),
  );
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
    `  \\begin{tabular}{${kept([...'llrr']).join('')}}`,
    '    \\hline',
    row(['Name', '$H_j$', '$\\mu_j$', 'Engine error']),
    '    \\hline',
    ...page,
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
  ]);
  return ['% Learned by Gibbs Lab. Convention: rho = exp(-beta H)/Z.', ...tables, ''].join('\n');
}

/** One letter is set as a symbol, with axes or digits after it as indices. Any other name is text. */
function nameCell(named: CoefficientName | null): string {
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
function latexText(text: string): string {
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

function termCells({ term }: LearnedTerm): string[] {
  const lines: string[] = [];
  for (const piece of formatTerm(parseTerm(term))
    .split(/ (?=[-+] )/)
    .flatMap((summand) => summand.match(/\S+(?: \S+){0,9}/g) ?? [])) {
    if (`${lines.at(-1)} ${piece}`.length <= CHARACTERS_IN_A_ROW && lines.length > 0)
      lines[lines.length - 1] += ` ${piece}`;
    else lines.push(piece);
  }
  return lines.map(
    (line, k) =>
      `$${k > 0 ? '\\quad {}' : ''}${powersOfTen(line).replace(/([XYZ])(\d+)/g, '$1_{$2}')}$`,
  );
}

function coefficientCell({ mu, error, engineError, unbounded, fixed }: LearnedTerm): string {
  if (fixed) return `$${powersOfTen(String(mu))}$ (fixed)`;
  if (unbounded) return `unbounded ($\\to ${mu < 0 ? '-' : '+'}\\infty$)`;
  const rounded = roundToError(mu, error ?? engineError);
  return `$${powersOfTen(error === null ? rounded.value : `${rounded.value} \\pm ${rounded.error}`)}$`;
}

function engineErrorCell({ engineError, unbounded }: LearnedTerm): string {
  return engineError === null || unbounded ? '' : `$${powersOfTen(engineError.toPrecision(2))}$`;
}

function powersOfTen(text: string): string {
  return text.replace(/e\+?(-?\d+)/g, ' \\times 10^{$1}');
}
