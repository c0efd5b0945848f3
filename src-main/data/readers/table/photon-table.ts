import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { quote } from '../../../../src-shared/input-error.ts';
import { flagsText } from '../../../../src-shared/data/option-flags.ts';
import { collectPhotons, looksLikeProjector } from '../content/photons.ts';
import type { Coincidence } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import type { Columns } from './columns.ts';
import { numberColumns } from './values-table.ts';

const NAMES_A_TIME = /time|second|duration|exposure|integration/i;

/** The columns that hold polarisations: one for all photons, or one for each. */
export function projectorColumns(columns: Columns): number[] {
  const holdsProjectors = (column: number): boolean => columns.mostly(column, looksLikeProjector);
  const chosen = columns.get('term') ?? columns.get('basis');
  if (chosen !== undefined) return [chosen].filter(holdsProjectors);
  const found = columns.free(holdsProjectors);
  const looksPolarised = found.some((column) =>
    columns.sample(column).some((cell) => /[HV]/i.test(cell)),
  );
  const besideTerms = [
    ...columns.named('term'),
    ...columns.holding(looksLikeTerm),
    ...columns.named('basis'),
  ].some(
    (column) => !holdsProjectors(column) && columns.mostly(column, (cell) => /[XYZ]/i.test(cell)),
  );
  return looksPolarised && !besideTerms ? found : [];
}

export function readPhotonTable(
  columns: Columns,
  projectors: number[],
  context: ReadContext,
): FileContent {
  context.preview.format = `Photon coincidences (${columns.table.source})`;
  const onePerPhoton = projectors.every((column) =>
    columns.sample(column).every((cell) => cell.length <= 1),
  );
  if (!onePerPhoton || projectors.length === 1) columns.choose('term', projectors);
  for (const column of projectors) columns.use(column);
  const grid = columns.free((column) => /^[HVDARL]+$/.test(columns.table.headers[column]));
  if (grid.length >= 4) return readPhotonGrid(columns, projectors, grid, context);
  columns.accept('term', 'basis', 'count', 'error', 'exposure');
  const named = (['count', 'shots', 'value'] as const).map((role) => columns.named(role));
  const varying = numberColumns(columns).filter((column) => !columns.isConstant(column));
  const count = columns.choose(
    'count',
    [...named, varying].find((found) => found.length > 0) ?? numberColumns(columns),
  );
  if (count === undefined)
    throw columns.fault(`${columns.listing()}, and none of them holds coincidences`);
  const others = [...named.flat(), ...varying].filter(
    (column) => column !== count && !columns.isConstant(column),
  );
  if (columns.isConstant(count) && others.length > 0) {
    throw columns.fault(
      `the column ${quote(columns.name(count))} is the same in every row, so it holds no coincidences`,
      columns.suggest('count', others),
    );
  }
  const numbers = columns.numbers([count, columns.get('error'), columns.get('exposure')]);
  for (const column of columns.get('error') === undefined ? columns.named('error') : [])
    context.notice(
      `To use the file's own errors, add ${flagsText({ columns: { error: columns.name(column) } })}.`,
    );
  for (const column of columns.free(
    (at) => NAMES_A_TIME.test(columns.table.headers[at]) && !columns.isConstant(at),
  ))
    context.notice(
      `If the exposures differ, add ${flagsText({ columns: { exposure: columns.name(column) } })}.`,
    );

  function* coincidences(): Generator<Coincidence> {
    for (const row of columns.rows()) {
      const given = (role: 'error' | 'exposure'): number | undefined =>
        columns.get(role) === undefined ? undefined : numbers.real(columns.cell(row, role), role);
      yield atLine(row.line, () => ({
        projector: projectors.map((column) => row.cells[column] ?? '').join(''),
        count: numbers.count(columns.cell(row, 'count'), 'count'),
        error: given('error'),
        exposure: given('exposure'),
        line: row.line,
      }));
    }
  }
  const content = collectPhotons(coincidences(), context);
  columns.noticeUnused();
  return content;
}

/** The first photon's polarisation heads each row, and the second's each column. */
function readPhotonGrid(
  columns: Columns,
  projectors: number[],
  grid: number[],
  context: ReadContext,
): FileContent {
  const numbers = columns.numbers(grid);
  for (const column of grid) columns.use(column);
  columns.accept('term', 'basis');
  context.notice(
    'Each row is taken as the first photon’s polarisation, and each column as the second’s.',
  );
  const coincidences = [...columns.rows()].flatMap(({ cells, line }) =>
    grid.map((column) => ({
      projector: projectors.map((at) => cells[at] ?? '').join('') + columns.table.headers[column],
      count: atLine(line, () => numbers.count(cells[column] ?? '', 'count')),
      line,
    })),
  );
  const content = collectPhotons(coincidences, context);
  columns.noticeUnused();
  return content;
}
