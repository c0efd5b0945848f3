// A fit's named parameters as a LaTeX table, with their units and intervals.
import type { RunDetail } from '../../../src-shared/contract/run.ts';
import { spinModelOf } from '../../../src-shared/model/file-model.ts';
import { cautionsOn, testedBy } from '../../../src-shared/runs/cautions.ts';
import { parametersOf, parameterText } from '../../../src-shared/runs/parameters.ts';
import { verdictOf } from '../../../src-shared/runs/verdict.ts';
import { latexTable, latexText, nameCell, powersOfTen } from './latex-table.ts';

const UNITS: Record<string, string> = { 'cm-1': 'cm$^{-1}$' };

export function writeParameterLatex(run: RunDetail): string {
  const { model } = run.setup;
  const parameters = parametersOf(run);
  const hasUnits = parameters.some(({ unit }) => unit);
  const kept = (cells: string[]): string[] => cells.filter((_, k) => k !== 2 || hasUnits);
  const hamiltonian =
    model.kind === 'file' &&
    spinModelOf(model).hamiltonian.replace(/\s+/g, ' ').replaceAll('−', '-');
  const rows = parameters.map((parameter) => {
    const { name, unit, fixed } = parameter;
    const { value, error, interval } = parameterText(parameter);
    return kept([
      nameCell({ name, sites: [] }),
      fixed
        ? `$${powersOfTen(value)}$ (fixed)`
        : `$${powersOfTen(error ? `${value} \\pm ${error}` : value)}$`,
      unit ? (UNITS[unit] ?? latexText(unit)) : '',
      interval?.replace(/-?\d\S*/g, (number) => `$${powersOfTen(number)}$`) ?? '',
    ]);
  });
  return latexTable({
    convention: hamiltonian ? 'rho = exp(-H/kT)/Z' : 'rho = exp(-beta H)/Z',
    caption: [
      hamiltonian
        ? String.raw`Parameters of $H =$ \texttt{${latexText(hamiltonian)}}.`
        : String.raw`Coefficients of the terms, at $\beta = ${powersOfTen(String(run.beta))}$.`,
      parameters.some(({ error }) => error !== null) && 'Uncertainties are one standard error.',
      verdictOf(run.goodness) !== 'rejected' && testedBy(run),
      ...cautionsOn(run),
    ],
    alignment: kept([...'lrll']).join(''),
    header: kept(['Parameter', 'Value', 'Unit', String.raw`95\% interval`]),
    rows,
  });
}
