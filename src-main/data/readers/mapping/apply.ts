import type { ColumnRole, FileContent } from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question, suggestParts, suggestRole } from '../advice/question.ts';
import { axisOfParts, readState } from '../content/matrices.ts';
import { atLine } from '../read-context.ts';
import type { ReadContext } from '../read-context.ts';
import { readShots } from '../shots/read-shots.ts';
import { readTable } from '../table/read-table.ts';
import { columnsTable } from '../table/tree-table.ts';
import { asArray } from '../tree/as-array.ts';
import type { NdArray } from '../tree/nd-array.ts';
import type { Part } from '../tree/parts.ts';
import { dictOf, lineOf } from '../tree/tree.ts';
import type { Mapping } from './mapping.ts';

/** `container` names the kind of file. */
export function applyMapping(
  mapping: Mapping,
  container: string,
  context: ReadContext,
): FileContent {
  const describe = (format: string): string =>
    container === 'text' ? format : `${format} (${container})`;
  if (mapping.format) context.preview.format = describe(mapping.format);
  for (const notice of mapping.notices ?? []) context.notice(notice);
  if ('read' in mapping) return mapping.read(context);
  if ('table' in mapping) {
    const { table } = mapping;
    return readTable(container === 'text' ? table : { ...table, source: container }, context);
  }
  const { parts } = mapping;
  context.offer('columns');
  const take = (format: string, ...roles: ColumnRole[]): void => {
    context.preview.format = describe(mapping.format ?? format);
    for (const role of roles) if (parts[role]?.path) context.usedRoles.add(role);
    for (const listing of context.preview.contents)
      listing.role ??= roles.find((role) => parts[role]?.path === listing.path);
  };
  if (parts.state) {
    take('Density matrix', 'state', 'imaginary');
    const { state, imaginary } = parts;
    return atLine(lineOf(state.value) ?? 0, () =>
      readState(matrixOf(state, imaginary, context), context, mapping.conventions?.tool),
    );
  }
  if (parts.bits ?? parts.count) {
    take(parts.bits ? 'Shots' : 'Counts per basis', 'bits', 'count', 'basis');
    return readShots(mapping, context);
  }
  if (!parts.term) throw new InputError('no part has the role bits, count, term or state');
  take('Table', 'term', 'value', 'error', 'raw', 'shots', 'mu');
  const columns = Object.entries(parts).map(([role, { value }]) => [role, value] as const);
  const roles = Object.fromEntries(columns.map(([role]) => [role, role]));
  const table = columnsTable(dictOf(columns).entries, 0);
  const content = readTable({ ...table, roles, source: container }, context);
  context.preview.columns = null;
  return content;
}

function matrixOf(real: Part, imaginary: Part | undefined, context: ReadContext): NdArray {
  const [re, im] = [real, imaginary].map((part) => {
    const array = part && asArray(part.value, part.path || 'the matrix');
    return array && array.shape.length > 2 ? array.squeezed() : array;
  }) as [NdArray, NdArray?];
  if (re.shape.length === 3) {
    const isGathered = real.path.includes('*');
    const axis = isGathered || im ? undefined : axisOfParts(re);
    if (axis !== undefined) {
      context.notice(`Axis ${axis} is taken to hold the real part and then the imaginary part.`);
      const [first, second] = [0, 1].map((k) => ({ ...real, value: re.at(k, axis) }));
      return matrixOf(first, second, context);
    }
    const paths = firstSites(re.shape[0]).map((k) =>
      isGathered
        ? real.path.replace('*', real.keys?.[k].text ?? String(k))
        : `${real.path}.${k}`.replace(/^\./, ''),
    );
    throw new Question(
      `${re.name} holds ${re.shape[0]} matrices, and only one can be read`,
      paths.flatMap((path) =>
        context.options.columns?.state
          ? suggestRole('state', path)
          : suggestParts([path], context.options),
      ),
    );
  }
  if (!im) return re;
  if (re.storage.im ?? im.storage.im)
    throw new InputError('real and imaginary parts must each be real numbers');
  return asArray(
    dictOf([
      ['re', re],
      ['im', im],
    ]),
    'the matrix',
  );
}
