import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { quote } from '../../../../src-shared/input-error.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import type { ReadContext } from '../read-context.ts';
import { looksLikeOutcome } from '../shots/outcomes.ts';
import { hasWords } from '../text/lines.ts';
import { looksNumeric } from '../text/numbers.ts';
import { Columns } from './columns.ts';
import { findOutcomes } from './outcome-columns.ts';
import { readCountsTable } from './counts-table.ts';
import { readHamiltonianTable } from './hamiltonian-table.ts';
import { plainHeader } from './header-names.ts';
import { projectorColumns, readPhotonTable } from './photon-table.ts';
import type { Table } from './table.ts';
import { numberColumns, readValuesTable } from './values-table.ts';

/** Tells from its columns what a table holds, and reads it. */
export function readTable(table: Table, context: ReadContext): FileContent {
  const columns = new Columns(table, context);
  if (table.head.length === 0)
    throw columns.fault('the table has no rows of data under its header');
  const projectors = projectorColumns(columns);
  if (projectors.length > 0) return readPhotonTable(columns, projectors, context);
  const outcomes = findOutcomes(columns, context);
  if (outcomes) return readCountsTable(columns, outcomes, context);
  chooseTermColumn(columns);
  checkNoSiteColumn(columns);
  // Numbers without a header are what the command has asked for.
  if (context.purpose === 'hamiltonian' && !table.named && columns.get('value') === undefined)
    columns.choose('mu', numberColumns(columns));
  return holdsValues(columns)
    ? readValuesTable(columns, context)
    : readHamiltonianTable(columns, context);
}

function chooseTermColumn(columns: Columns): void {
  const named = columns.named('term');
  const term =
    columns.choose(
      'term',
      named.length > 1 ? named.filter((at) => columns.mostly(at, looksLikeTerm)) : named,
    ) ??
    columns.choose('term', columns.holding(looksLikeTerm)) ??
    columns.choose('term', columns.named('basis')) ??
    // A column of mistyped terms is still the term column, and its first row will say what is wrong.
    columns.choose(
      'term',
      columns.holding((cell) => !looksNumeric(cell) && !hasWords(cell)).slice(0, 1),
    );
  if (term === undefined) {
    throw columns.fault(
      `${columns.listing()}, and none of them is clearly one of Pauli terms such as X0 Z1, or of outcomes such as 010`,
      columns.suggest('bits', columns.holding(looksLikeOutcome)),
    );
  }
}

/** `XZ` beside the qubits `2 5` is X2 Z5, and must not be read as X0 Z1. */
function checkNoSiteColumn(columns: Columns): void {
  const { headers } = columns.table;
  const labels = columns.sample(columns.get('term') ?? 0);
  // Short names such as i and j are taken for qubits only where the labels repeat.
  const names =
    new Set(labels).size < labels.length
      ? /^(?:qubits?|sites?|wires?|indices|[ijk]|(?:q|qubit|site|wire)[\dab])$/
      : /^(?:qubits?|sites?|wires?|indices)$/;
  const [sites] = columns.free(
    (at) =>
      names.test(plainHeader(headers[at])) && (!columns.isIndex(at) || headers[at].length > 1),
  );
  if (sites === undefined || !columns.mostly(columns.get('term') ?? 0, (cell) => !/\d/.test(cell)))
    return;
  const cells = columns.sample(sites);
  if (cells.every((cell) => cell === cells[0] && /^\d+$/.test(cell))) return;
  throw columns.fault(
    `the column ${quote(headers[sites])} names qubits apart from their letters; write each term whole, as in X2 Z5`,
  );
}

function holdsValues(columns: Columns): boolean {
  if (columns.get('value') !== undefined) return true;
  if (columns.get('mu') !== undefined || !columns.isOpen('value')) return false;
  if (columns.named('value').length > 0) return true;
  if (columns.isOpen('mu') && columns.named('mu').length > 0) return false;
  const hints = (['error', 'shots', 'count', 'raw'] as const).flatMap((role) =>
    columns.named(role),
  );
  if (hints.length > 0 || numberColumns(columns).length > 0) return true;
  return !columns.table.named && columns.unused().length > 0;
}
