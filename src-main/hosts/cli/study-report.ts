import { PAPER_SOLVERS } from '../../../src-shared/contract/experiment.ts';
import type { Axis, Measure, StudyDetail } from '../../../src-shared/contract/study.ts';
import {
  cellText,
  valueText,
  defaultView,
  MEASURE_LABELS,
  pivot,
  studyRowsCsv,
} from '../../../src-shared/studies/aggregate.ts';
import type { Pivot } from '../../../src-shared/studies/aggregate.ts';
import { AXIS_LABELS } from '../../../src-shared/studies/expand.ts';
import { paperTable, WHY_COUNTS_DIFFER } from '../../../src-shared/studies/paper.ts';
import type { PaperRow } from '../../../src-shared/studies/paper.ts';
import { answer, print, printTable } from './terminal.ts';

export interface ViewFlags {
  json?: boolean;
  csv?: boolean;
  measure?: Measure;
  against?: Axis;
  by?: Axis[];
}

export function showStudy(
  detail: StudyDetail,
  { json, csv, measure, against, by }: ViewFlags,
): void {
  const { study, rows, ...summary } = detail;
  const paper = study.kind === 'paper' && !measure && !against && !by;
  const table = paper ? paperTable(rows) : undefined;
  const first = defaultView(rows);
  const x = against ?? first.x;
  const series = by ?? [first.x, ...first.by].filter((axis) => axis !== x);
  const shown = pivot(rows, measure ?? 'iterations', x, series);
  answer(
    json,
    { ...summary, rows, ...(table ? { table, note: WHY_COUNTS_DIFFER } : { pivot: shown }) },
    () => {
      if (csv) return void process.stdout.write(studyRowsCsv(rows));
      print(
        `Study ${detail.id}, ${detail.name}: ${detail.state}, ${detail.finished} of ${detail.runs} runs done\n`,
      );
      if (table) return printPaper(table);
      print(
        `Median ${MEASURE_LABELS[measure ?? 'iterations']} [quartiles] against ${AXIS_LABELS[x]}\n`,
      );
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
