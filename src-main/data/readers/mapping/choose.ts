import {
  COLUMN_ROLES,
  FORMAT_NAMES,
  type ColumnRole,
} from '../../../../src-shared/contract/reading.ts';
import { InputError } from '../../../../src-shared/input-error.ts';
import { isCurveRole } from '../../curves/recogniser.ts';
import { QISKIT, type ReadContext } from '../read-context.ts';
import { soleArray } from '../recognisers/find.ts';
import { RECOGNISERS } from '../recognisers/index.ts';
import { withCompanions } from '../recognisers/loose-parts.ts';
import { shapeOf } from '../tree/as-array.ts';
import { findPart, isOneFromEach, isWithin, partNamed, type Part } from '../tree/parts.ts';
import { Call, Dict, TextFile, type Tree } from '../tree/tree.ts';
import { contentsOf, unrecognised } from './contents.ts';
import type { Mapping, PartsMapping } from './mapping.ts';
import { basisKeysAbove } from './roles.ts';

type Named = [ColumnRole, string][];
type Parts = PartsMapping['parts'];

/** What the recognisers make of one file, corrected by what the user has said. */
export function chooseMapping(root: Tree, context: ReadContext): Mapping {
  const named = namedRoles(context);
  const ket = context.purpose === 'state' && named.length === 0 && ketIn(root);
  if (ket) return ket;
  const hasParts = root instanceof Dict || !(root instanceof TextFile || shapeOf(root));
  const namesCurves = named.some(([role]) => isCurveRole(role));
  if (named.length === 0 || !hasParts || namesCurves) {
    const mapping = recognise(root, context);
    if (mapping) return withoutUnwanted(mapping, context);
    throw unrecognised(root, context);
  }
  let recognised: Mapping | undefined;
  try {
    recognised = recognise(root, context);
  } catch (error) {
    // A recogniser that asks for a choice may have been given it.
    if (!(error instanceof InputError) || !named.every(([, name]) => findPart(root, name)))
      throw error;
  }
  if (recognised && named.every(([, name]) => isColumn(recognised, name))) return recognised;
  const parts = named.map(([role, name]) => [role, partNamed(root, name)] as const);
  for (const [role, part] of parts)
    if (role === 'bits' || role === 'count')
      context.file.keys?.unshift(...basisKeysAbove(root, part));
  return corrected(root, parts, recognised, context);
}

/** A mapping whose parts lie in different files, if there is one. */
export function mappingAcross(files: Dict, context: ReadContext): Mapping | undefined {
  const named = namedRoles(context);
  const found = named.map(([role, name]) => [role, findPart(files, name)] as const);
  if (!found.every((entry): entry is [ColumnRole, Part] => entry[1] !== undefined))
    return undefined;
  const recognised = recognise(files, context, true);
  return named.length === 0
    ? recognised && withoutUnwanted(recognised, context)
    : corrected(files, found, recognised, context);
}

/** Only where a state is wanted is a list of numbers taken for its amplitudes. */
function ketIn(root: Tree): Mapping | undefined {
  if (root instanceof Call && root.name.endsWith('Statevector'))
    return {
      parts: { state: { path: '', value: root.positional[0] ?? null } },
      conventions: { tool: QISKIT },
    };
  const state = soleArray(root);
  return state && shapeOf(state.value)?.filter((size) => size > 1).length === 1
    ? { parts: { state } }
    : undefined;
}

function namedRoles({ options: { columns = {} } }: ReadContext): Named {
  return COLUMN_ROLES.flatMap((role): Named => (columns[role] ? [[role, columns[role]]] : []));
}

function recognise(root: Tree, context: ReadContext, acrossFiles = false): Mapping | undefined {
  const { format } = context.options;
  for (const name of format ? [format] : FORMAT_NAMES) {
    const recogniser = RECOGNISERS[name];
    if (acrossFiles && !recogniser.spansFiles) continue;
    const mapping = recogniser.recognise(root, context, !!format);
    if (mapping && (!acrossFiles || spansSeveral(mapping, root as Dict))) return mapping;
    if (format && !acrossFiles)
      throw new InputError(`--format ${format} needs ${recogniser.needs}, and ${contentsOf(root)}`);
  }
  return undefined;
}

function spansSeveral(mapping: Mapping, { entries }: Dict): boolean {
  if (!('parts' in mapping)) return 'read' in mapping;
  // A recogniser that makes one array out of all the files gives it no path.
  if (mapping.parts.bits?.path === '') return true;
  const paths = Object.values(mapping.parts).map(({ path }) => `${path}.`);
  return (
    entries.filter(([{ text }]) => paths.some((path) => path.startsWith(`${text}.`))).length > 1
  );
}

/** Whether the name is one that the mapping resolves by itself: a column's header or number. */
function isColumn(mapping: Mapping, name: string): boolean {
  if ('parts' in mapping) return !!mapping.conventions?.columns && /^[\d,-]+$/.test(name);
  if (!('table' in mapping)) return false;
  const { headers, head } = mapping.table;
  const column = headers.findIndex((header) => header.toLowerCase() === name.trim().toLowerCase());
  return /^\d+$/.test(name) || (column >= 0 && !/^[[{]…/.test(head[0]?.cells[column] ?? ''));
}

/** A recogniser's conventions hold for as long as the outcomes are the ones that it found. */
function corrected(
  root: Tree,
  named: (readonly [ColumnRole, Part])[],
  recognised: Mapping | undefined,
  context: ReadContext,
): Mapping {
  const parts: Parts = Object.fromEntries(named);
  const found = recognised && 'parts' in recognised ? recognised : undefined;
  // The numbers inside the counts that a recogniser has found mean nothing without their outcomes.
  if (
    found?.parts.count &&
    !found.parts.bits &&
    parts.count &&
    !parts.bits &&
    isOneFromEach(parts.count) &&
    isWithin(parts.count, found.parts.count)
  )
    parts.count = found.parts.count;
  const mainOf = ({ state, bits, count, term }: Parts): Part | undefined =>
    state ?? bits ?? count ?? term;
  const weighsRows = found?.parts.bits && shapeOf(parts.count?.value)?.length === 1;
  const main = mainOf(weighsRows ? { ...parts, count: undefined } : parts);
  if (!found || (main && main.path !== mainOf(found.parts)?.path))
    return withoutUnwanted(withCompanions(root, parts, context), context);
  const conventions = { ...found.conventions, ...(parts.basis && { bases: undefined }) };
  return withoutUnwanted({ ...found, conventions, parts: { ...found.parts, ...parts } }, context);
}

function withoutUnwanted(mapping: Mapping, { options: { columns = {} } }: ReadContext): Mapping {
  if (!('parts' in mapping)) return mapping;
  const kept = Object.entries(mapping.parts).filter(
    ([role, part]) => part && columns[role as ColumnRole] !== null,
  );
  return { ...mapping, parts: Object.fromEntries(kept) };
}
