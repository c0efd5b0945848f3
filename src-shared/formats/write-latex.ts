import { qubitCount } from '../physics/sites.ts';
import { parseTerm } from '../physics/parse-term.ts';
import { formatTerm } from '../physics/pauli.ts';
import type { LearnedHamiltonian, LearnedTerm } from './learned-hamiltonian.ts';
import { roundToError } from './number-text.ts';

/** A table that needs no LaTeX package, with each coefficient rounded to its error. */
export function writeLatex(hamiltonian: LearnedHamiltonian): string {
  const { beta, terms, cautions = [] } = hamiltonian;
  const qubits = qubitCount(hamiltonian);
  const hasEngineErrors = terms.some(({ engineError }) => engineError !== null);
  const row = (cells: string[]): string =>
    `    ${cells.slice(0, hasEngineErrors ? 3 : 2).join(' & ')} \\\\`;
  const caption = [
    String.raw`Coefficients of $H = \sum_j \mu_j H_j$ on ${qubits} ${qubits === 1 ? 'qubit' : 'qubits'},`,
    String.raw`with $\rho = \exp(-\beta H)/Z$ and $\beta = ${powersOfTen(String(beta))}$.`,
    terms.some(({ error }) => error !== null) && 'Uncertainties are one standard error.',
    terms.some(({ unbounded }) => unbounded) &&
      'The data set no finite value for an unbounded coefficient.',
    ...cautions,
  ];
  return [
    '% Learned by Gibbs Lab. Convention: rho = exp(-beta H)/Z.',
    '\\begin{table}',
    '  \\centering',
    `  \\caption{${caption.filter(Boolean).join(' ')}}`,
    `  \\begin{tabular}{${hasEngineErrors ? 'lrr' : 'lr'}}`,
    '    \\hline',
    row(['$H_j$', '$\\mu_j$', 'Engine error']),
    '    \\hline',
    ...terms.map((term) => row([termCell(term), coefficientCell(term), engineErrorCell(term)])),
    '    \\hline',
    '  \\end{tabular}',
    '\\end{table}',
    '',
  ].join('\n');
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
