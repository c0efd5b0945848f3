import type { ColumnRole, FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError, quote } from '../../../../src-shared/input-error.ts';
import type { Suggestion } from '../advice/question.ts';
import { QubitRegister } from '../content/qubit-register.ts';
import { isIdentity, preparedState, readTerm } from '../content/term-cell.ts';
import { collectValues, shotError } from '../content/values.ts';
import type { Measurement } from '../content/values.ts';
import { atLine, LineError } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { looksNumeric, PLUS_MINUS } from '../text/numbers.ts';
import type { NumberReader } from '../text/numbers.ts';
import type { Columns } from './columns.ts';
import { plainHeader, qualifierOf } from './header-names.ts';
import type { Row } from './table.ts';

/** Reads `term,value[,error]` under any of its headers. The term column is already chosen. */
export function readValuesTable(columns: Columns, context: ReadContext): FileContent {
  context.preview.format = `Table of values (${columns.table.source})`;
  columns.accept('term', 'value', 'error', 'raw', 'shots');
  chooseColumns(columns, context);
  if (context.purpose === 'hamiltonian')
    throw columns.fault(
      'the table holds measurements, not a Hamiltonian, whose columns are named term,mu',
      asCoefficients(columns),
    );
  const roles = ['value', 'error', 'raw', 'shots'] as const;
  const errors = columns.get('error');
  if (errors !== undefined && columns.sample(errors).every((cell) => cell === '')) {
    context.notice(
      `The column ${quote(columns.name(errors))} is empty, so the values have no errors.`,
    );
  }
  const numbers = columns.numbers(roles.map((role) => columns.get(role)));
  const register = new QubitRegister(context);

  function* measurements(): Generator<Measurement> {
    let prepared: string | undefined;
    for (const row of columns.rows()) {
      const state = preparedState(columns.cell(row, 'term'));
      prepared ??= state;
      if (state !== prepared) {
        throw new LineError(
          row.line,
          'the settings prepare different states; keep the rows of one',
        );
      }
      const measurement = atLine(row.line, () => readRow(row, columns, numbers, register));
      checkIdentity(measurement, columns);
      yield measurement;
    }
  }
  const content = collectValues(measurements(), register, context);
  if (numbers.mark === 'comma') context.notice('Numbers are read with a decimal comma.');
  columns.noticeUnused();
  return content;
}

/** Only a Hamiltonian can give the identity a number other than 1. */
function checkIdentity({ term, value, line }: Measurement, columns: Columns): void {
  if (!isIdentity(term) || Math.abs(value / term[0].weight - 1) <= 1e-9) return;
  throw new LineError(
    line,
    `the identity has the value ${value}, but every state gives 1`,
    asCoefficients(columns),
  );
}

function asCoefficients(columns: Columns): Suggestion[] {
  const assumes = 'the numbers are the coefficients of a Hamiltonian';
  return columns.suggest('mu', [columns.get('value') ?? 0], assumes);
}

function readRow(
  row: Row,
  columns: Columns,
  numbers: NumberReader,
  register: QubitRegister,
): Measurement {
  const term = readTerm(columns.cell(row, 'term'), register, row.line);
  const [valueText, ...inline] = columns.cell(row, 'value').split(PLUS_MINUS);
  const value = numbers.real(valueText.trim(), 'value');
  const [errorText, rawText, shotsText] = (['error', 'raw', 'shots'] as const).map((role) =>
    columns.cell(row, role),
  );
  if (inline.length > (errorText ? 0 : 1)) throw new InputError('the value has two errors');
  const given = inline[0]?.trim() ?? errorText.replace(/^(?:±|\+\/-) ?/, '');
  let error = given ? numbers.real(given, 'error') : undefined;
  if (error === undefined && shotsText) {
    const shots = numbers.count(shotsText, 'number of shots');
    if (shots < 1) throw new InputError(`the number of shots ${quote(shotsText)} is below 1`);
    error = shotError(term, value, shots);
  }
  const raw = rawText ? numbers.real(rawText, 'raw value') : undefined;
  return { ...term, value, error, raw, line: row.line };
}

function chooseColumns(columns: Columns, context: ReadContext): void {
  const { headers, named } = columns.table;
  if (!named) return chooseByPosition(columns, context);
  const alternatives = columns.named('value').length + (columns.isOpen('value') ? 0 : 1) > 1;
  let value = columns.choose('value', columns.named('value'));
  if (value === undefined) {
    value = columns.choose('value', numberColumns(columns));
    if (value === undefined) throw noValues(columns);
    context.notice(`The column ${quote(columns.name(value))} is taken as the measured value.`);
  }
  const qualifier = qualifierOf(headers[value]);
  const qualified = (role: ColumnRole, wanted: string): number[] =>
    columns.named(role).filter((column) => qualifierOf(headers[column]) === wanted);
  // Beside several values, an error or a number of shots belongs to the one that it is named after.
  const matching = (role: ColumnRole): number[] => {
    const own = qualified(role, qualifier);
    if (own.length > 0) return own;
    return alternatives ? qualified(role, '') : columns.named(role);
  };
  const error = columns.choose('error', matching('error'));
  if (error === undefined) {
    const shots = columns.choose('shots', [...matching('shots'), ...columns.named('count')]);
    if (shots !== undefined)
      context.notice(
        'Errors are √((N² − value²) / shots), with N the sum of a term’s absolute weights; for a sum that is an upper bound.',
      );
  } else if (/^(?:stds?|sd|std?dev|standarddeviation)$/.test(plainHeader(headers[error]))) {
    context.notice(
      `The column ${quote(headers[error])} is taken as the standard error of the value, not as the spread of single shots.`,
    );
  }
  columns.choose('raw', [...columns.named('raw'), ...qualified('value', 'raw')].slice(0, 1));
}

function chooseByPosition(columns: Columns, context: ReadContext): void {
  const candidates = numberColumns(columns);
  const term = columns.get('term') ?? 0;
  const inOrder = candidates.length <= 2 && candidates.every((column) => column > term);
  if (columns.choose('value', inOrder ? candidates.slice(0, 1) : candidates) === undefined) {
    throw noValues(columns);
  }
  const rest = columns.isOpen('error') && columns.isOpen('shots') ? numberColumns(columns) : [];
  const cells = rest.length === 1 ? columns.sample(rest[0]) : [];
  if (cells.every((cell) => /^\d*$/.test(cell)) && cells.some((cell) => Number(cell) > 1)) {
    const name = columns.name(rest[0]);
    throw columns.fault(
      `column ${name} holds whole numbers, which could be shots, errors or the digits after a decimal comma`,
      [...columns.suggest('shots', rest), ...columns.suggest('error', rest)],
    );
  }
  const error = columns.choose('error', rest);
  if (context.options.columns?.value) return;
  context.notice(
    `The table has no header, so its numbers are taken as measured values${error === undefined ? '' : ' and their errors'}. For coefficients, use --column mu=${(columns.get('value') ?? 0) + 1}.`,
  );
}

export function numberColumns(columns: Columns): number[] {
  return columns.holding(looksNumeric).filter((column) => !columns.isIndex(column));
}

function noValues(columns: Columns): LineError {
  const [row] = columns.table.head;
  const [next] = columns.free((column) => column > (columns.get('term') ?? 0));
  if (!columns.table.named && row.cells[next]) {
    return new LineError(row.line, `the value ${quote(row.cells[next])} is not a number`);
  }
  return columns.fault(`${columns.listing()}, and none of them holds values`);
}
