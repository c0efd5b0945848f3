import { InvalidArgumentError } from 'commander';
import { PAPER_SOLVERS, type Model } from '../../../src-shared/contract/experiment.ts';
import {
  AXES,
  NAMED_AXIS,
  type Axis,
  type StudyDetail,
} from '../../../src-shared/contract/study.ts';
import { InputError, listed, quote } from '../../../src-shared/input-error.ts';
import { findName, parameterNames } from '../../../src-shared/physics/parameters.ts';
import { parseTerm } from '../../../src-shared/physics/parse-term.ts';
import { termKey } from '../../../src-shared/physics/pauli.ts';
import { spelledOut } from '../../../src-shared/physics/term-names.ts';
import { modelEntries } from '../../../src-shared/runs/experiment.ts';
import type { EntropyUnit } from '../../../src-shared/runs/quantity-text.ts';
import {
  cellText,
  defaultMeasure,
  defaultView,
  hasErrorBars,
  pivot,
  seriesAxes,
  studyRowsCsv,
  valueText,
  type Pivot,
} from '../../../src-shared/studies/aggregate.ts';
import { axisLabel } from '../../../src-shared/studies/axes.ts';
import {
  ALL_MEASURES,
  measureLabel,
  needsQuantities,
  type Shown,
} from '../../../src-shared/studies/measures.ts';
import { paperTable, WHY_COUNTS_DIFFER, type PaperRow } from '../../../src-shared/studies/paper.ts';
import type { Lab } from '../../lab/lab.ts';
import { answer, print, printTable } from './terminal.ts';

export interface ViewFlags {
  json?: boolean;
  csv?: boolean;
  measure?: Shown;
  unit?: EntropyUnit;
  against?: string;
  by?: string[];
}

/** A setting however it is spelled, or else the name of some terms. */
export function axisNamed(name: string, model?: Model): Axis {
  const found = AXES.find((own) => own.toLowerCase() === name.replaceAll('-', '').toLowerCase());
  if (found) return found;
  const names = model ? parameterNames(modelEntries(model)) : [];
  const named = findName(names, name.replace(NAMED_AXIS, ''));
  if (named !== undefined) return `${NAMED_AXIS}${named}`;
  throw new InputError(
    `there is no axis ${quote(name)}; the axes are ${[...AXES, ...names.slice(0, 12)].join(', ')}`,
  );
}

export function parseMeasure(text: string): Shown {
  if (text.startsWith('mu:')) return { measure: 'mu', coefficient: text.slice(3).trim() };
  const measure = ALL_MEASURES.find(
    (own) => own === (text === 'beta' ? 'measuredBeta' : text) && own !== 'mu',
  );
  if (measure) return { measure };
  throw new InvalidArgumentError(
    `Allowed choices are ${ALL_MEASURES.join(', ').replace(/mu$/, 'mu:NAME')}.`,
  );
}

/** The study, with the coefficient that the flags ask for. */
export async function loadStudy(
  lab: Lab,
  id: number,
  { measure }: ViewFlags,
): Promise<StudyDetail> {
  const detail = await lab.call('studies.get', { id });
  if (!measure?.coefficient || detail.finished === 0) return detail;
  const key = (text: string): string =>
    /^[^A-Za-z]*[XYZ]_?\d/i.test(text) ? termKey(parseTerm(text)) : spelledOut(text);
  const asked = measure.coefficient;
  const coefficient = detail.coefficients.find((own) => key(own) === key(asked)) ?? asked;
  const found = await lab.call('studies.get', { id, coefficient });
  if (found.rows.some(({ estimates }) => estimates.mu)) return found;
  throw new InputError(
    `study ${id} has no single coefficient ${quote(asked)}; it has ${listed(detail.coefficients)}`,
  );
}

export function showStudy(
  detail: StudyDetail,
  { json, csv, measure, unit, against, by }: ViewFlags,
): void {
  const { study, rows, ...summary } = detail;
  const paper = study.kind === 'paper' && !measure && !against && !by;
  const table = paper ? paperTable(rows) : undefined;
  const x = against === undefined ? defaultView(rows).x : axisNamed(against, study.setup.model);
  const series = by?.map((name) => axisNamed(name, study.setup.model)) ?? seriesAxes(rows, x);
  const wanted = { measure: defaultMeasure(study.setup), ...measure, unit };
  if (
    needsQuantities(wanted.measure) &&
    !rows.some(({ estimates }) => estimates.purity) &&
    detail.finished > 0
  )
    throw new InputError(`study ${detail.id} computed no quantities; run it with --quantities`);
  const shown = pivot(rows, wanted, x, series);
  answer(
    json,
    { ...summary, rows, ...(table ? { table, note: WHY_COUNTS_DIFFER } : { pivot: shown }) },
    () => {
      if (csv) return void process.stdout.write(studyRowsCsv(rows));
      print(
        `Study ${detail.id}, ${detail.name}: ${detail.state}, ${detail.finished} of ${detail.runs} runs done\n`,
      );
      if (table) return printPaper(table);
      if (hasErrorBars(shown)) return printSeries(shown, measureLabel(wanted), axisLabel(x));
      print(`Median ${measureLabel(wanted)} [quartiles] against ${axisLabel(x)}\n`);
      printTable(shown.series, [
        { header: '', cell: ({ label }) => label, left: true },
        ...shown.columns.map((value, k) => ({
          header: valueText(value),
          cell: ({ cells }: Pivot['series'][number]) => cellText(cells[k]),
        })),
      ]);
    },
  );
}

/** Values with errors are long, so they stand one below another. */
function printSeries({ columns, series }: Pivot, measure: string, x: string): void {
  if (series.length > 1) print(`${measure[0].toUpperCase()}${measure.slice(1)}\n`);
  printTable(
    [...columns.keys()],
    [
      { header: x, cell: (k) => valueText(columns[k]) },
      ...series.map(({ label, cells }) => ({
        header: series.length > 1 ? label : measure,
        cell: (k: number) => cellText(cells[k]),
        left: true,
      })),
    ],
  );
}

function printPaper(table: readonly PaperRow[]): void {
  print('Iterations to a loss of 1e-7: ours (published in Table 1)\n');
  printTable(table, [
    { header: 'model', cell: ({ family, qubits }) => `${family}, ${qubits} qubits`, left: true },
    ...PAPER_SOLVERS.map((header, k) => ({
      header,
      cell: ({ counts }: PaperRow) => `${counts[k].ours ?? '–'} (${counts[k].published ?? '–'})`,
    })),
  ]);
  print(`\n${WHY_COUNTS_DIFFER}`);
}
