import type { FileContent } from '../../contract/reading.ts';
import { collectPhotons, looksLikeProjector } from '../content/photons.ts';
import type { Coincidence } from '../content/photons.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import type { Columns } from './columns.ts';
import { numberColumns } from './values-table.ts';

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
  const named = (['count', 'shots', 'value'] as const).map((role) => columns.named(role));
  const count = columns.choose(
    'count',
    named.find((found) => found.length > 0) ?? numberColumns(columns),
  );
  if (count === undefined)
    throw columns.fault('no column holds the coincidences; name one with --column count=HEADER');
  const numbers = columns.numbers([count]);

  function* coincidences(): Generator<Coincidence> {
    for (const { cells, line } of columns.rows()) {
      const projector = projectors.map((column) => cells[column] ?? '').join('');
      yield {
        projector,
        count: atLine(line, () => numbers.count(cells[count ?? 0] ?? '', 'count')),
        line,
      };
    }
  }
  const content = collectPhotons(coincidences(), context);
  columns.noticeUnused();
  return content;
}
