import type { ColumnRole, FileContent } from '../../contract/reading.ts';
import { InputError } from '../../input-error.ts';
import { readState } from '../content/matrices.ts';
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
      readState(matrixOf(state, imaginary), context, mapping.conventions?.tool),
    );
  }
  if (parts.bits ?? parts.count) {
    take(parts.bits ? 'Shots' : 'Counts per basis', 'bits', 'count', 'basis');
    return readShots(mapping, context);
  }
  if (!parts.term)
    throw new InputError(
      'nothing has the role bits, count, term or state; name one with --column ROLE=PATH',
    );
  take('Table', 'term', 'value', 'error', 'raw', 'shots', 'mu');
  const columns = Object.entries(parts).map(([role, { value }]) => [role, value] as const);
  const roles = Object.fromEntries(columns.map(([role]) => [role, role]));
  const table = columnsTable(dictOf(columns).entries, 0);
  const content = readTable({ ...table, roles, source: container }, context);
  context.preview.columns = null;
  return content;
}

function matrixOf(real: Part, imaginary: Part | undefined): NdArray {
  const [re, im] = [real, imaginary].map((part) => {
    const array = part && asArray(part.value, part.path || 'the matrix');
    return array && array.shape.length > 2 ? array.squeezed() : array;
  }) as [NdArray, NdArray?];
  if (re.shape.length === 3 && (real.path.includes('*') || re.shape[2] !== 2 || re.storage.im)) {
    const first = real.path.includes('*')
      ? real.path.replace('*', real.keys?.[0].text ?? '0')
      : `${real.path}.0`.replace(/^\./, '');
    throw new InputError(
      `${re.name} holds ${re.shape[0]} matrices; choose one, as in --part '${first}'`,
    );
  }
  // A last axis of 2 holds the real and imaginary parts.
  if (!im && re.shape.length === 3 && re.shape[2] === 2)
    return matrixOf({ ...real, value: re.at(0, 2) }, { ...real, value: re.at(1, 2) });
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
