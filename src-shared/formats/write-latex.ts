import { qubitCount } from '../physics/sites.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatTerm } from '../physics/pauli.ts';
import { coefficientNames, spelledOut } from '../physics/term-names.ts';
import type { CoefficientName } from '../physics/term-names.ts';
import type { LearnedHamiltonian, LearnedTerm } from './learned-hamiltonian.ts';
import { roundToError } from './number-text.ts';

/** A table that needs no LaTeX package, with each coefficient rounded to its error. */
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
  return [
    '% Learned by Gibbs Lab. Convention: rho = exp(-beta H)/Z.',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${caption.filter(Boolean).join(' ')}}`,
    `  \\begin{tabular}{${kept([...'llrr']).join('')}}`,
    '    \\hline',
    row(['Name', '$H_j$', '$\\mu_j$', 'Engine error']),
    '    \\hline',
    ...terms.map((term, j) =>
      row([nameCell(names[j]), termCell(term), coefficientCell(term), engineErrorCell(term)]),
    ),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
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

function termCell({ term }: LearnedTerm): string {
  return `$${powersOfTen(formatTerm(parseTerm(term))).replace(/([XYZ])(\d+)/g, '$1_{$2}')}$`;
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
