import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { formatTerm } from '../../../src-shared/physics/pauli.ts';
import { qubitCount } from '../../../src-shared/physics/sites.ts';
import { coefficientNames } from '../../../src-shared/physics/term-names.ts';
import { latexTable, nameCell, powersOfTen } from './latex-table.ts';
import type { LearnedHamiltonian, LearnedTerm } from './learned-hamiltonian.ts';
import { roundToError } from '../../../src-shared/number-text.ts';

/** A longer sum goes on in the next row. */
const CHARACTERS_IN_A_ROW = 34;

/** A table of terms and their coefficients, each rounded to its error. */
export function writeLatex(hamiltonian: LearnedHamiltonian): string {
  const { beta, betaError, terms, cautions = [], verdict } = hamiltonian;
  const names = coefficientNames(terms);
  const measured = roundToError(beta, betaError ?? null);
  const qubits = qubitCount(hamiltonian);
  const hasEngineErrors = terms.some(({ engineError }) => engineError !== null);
  const shown = [names.some(Boolean), true, true, hasEngineErrors];
  const kept = (cells: string[]): string[] => cells.filter((_, k) => shown[k]);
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
      kept(
        k === 0
          ? [nameCell(names[j]), cell, coefficientCell(term), engineErrorCell(term)]
          : ['', cell, '', ''],
      ),
    ),
  );
  return latexTable({
    convention: 'rho = exp(-beta H)/Z',
    caption,
    alignment: kept([...'llrr']).join(''),
    header: kept(['Name', '$H_j$', '$\\mu_j$', 'Engine error']),
    rows,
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
