import { termNameSchema } from '../../../../src-shared/contract/experiment.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import { Question } from '../advice/question.ts';
import { collectHamiltonian } from '../content/hamiltonian.ts';
import type { Coupling } from '../content/hamiltonian.ts';
import { QubitRegister } from '../content/qubit-register.ts';
import { readTerm } from '../content/term-cell.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { realCoefficient } from '../text/pauli-sum.ts';
import type { Columns } from './columns.ts';
import type { Row } from './table.ts';

/** Reads `term[,mu]`, our own export of coefficients included. The term column is already chosen. */
export function readHamiltonianTable(columns: Columns, context: ReadContext): FileContent {
  columns.accept('term', 'mu');
  const hasMu = columns.choose('mu', columns.named('mu')) !== undefined;
  const kind = hasMu ? 'Table of coefficients' : 'List of terms';
  context.preview.format = `${kind} (${columns.table.source})`;
  const [run, fixed, unbounded, beta] = ['run', 'fixed', 'unbounded', 'beta'].map((header) =>
    columns.claim(header),
  );
  // In our own export, `name` is the run's.
  const name = columns.claim('termname', 'symbol', ...(run === undefined ? ['name'] : []));
  const imaginary = columns.claim('im', 'imag', 'imaginary');
  const numbers = columns.numbers([columns.get('mu')]);
  const register = new QubitRegister(context);
  let firstRun: string | undefined;

  function readRow(row: Row): Coupling {
    const cell = (column: number | undefined): string => row.cells[column ?? -1] ?? '';
    firstRun ??= cell(run);
    if (cell(run) !== firstRun) {
      throw new Question(
        'the table holds several runs, and only one can be read',
        [...new Set([...columns.sample(run ?? 0), cell(run)])].map((equals) => ({
          options: { where: { column: columns.name(run ?? 0), equals } },
        })),
      );
    }
    const term = readTerm(columns.cell(row, 'term'), register, row.line);
    const muText = columns.cell(row, 'mu');
    // Beside a `fixed` column, the terms that are still to be learned need no coefficient.
    const mu =
      hasMu && (muText || fixed === undefined) ? numbers.real(muText, 'coefficient') : undefined;
    if (mu !== undefined && cell(imaginary)) {
      realCoefficient(mu, numbers.real(cell(imaginary), 'imaginary part'), Math.abs(mu));
    }
    if (isTrue(cell(unbounded))) {
      context.notice('Some coefficients are marked unbounded: they are only where a fit stopped.');
    }
    if (cell(beta)) noticeBeta(cell(beta), context);
    const named = termNameSchema.safeParse(cell(name)).data;
    if (cell(name) && !named) context.notice('Names of more than 40 characters are left out.');
    return { ...term, mu, fixed: isTrue(cell(fixed)), name: named, line: row.line };
  }
  function* couplings(): Generator<Coupling> {
    for (const row of columns.rows()) yield atLine(row.line, () => readRow(row));
  }
  const content = collectHamiltonian(couplings(), register, context);
  if (numbers.mark === 'comma') context.notice('Numbers are read with a decimal comma.');
  columns.noticeUnused();
  return content;
}

/** A model has no β of its own, so one that a file gives must not pass unmentioned. */
export function noticeBeta(beta: string, context: ReadContext): void {
  if (Number(beta) === 1) return;
  context.notice(`The file says β = ${beta}, which is not applied; give it with --beta.`);
}

function isTrue(cell: string): boolean {
  if (/^(?:true|yes|1|wahr|vrai)$/i.test(cell)) return true;
  if (/^(?:false|no|0|falsch|faux|)$/i.test(cell)) return false;
  throw new InputError(`${quote(cell)} is neither true nor false`);
}
