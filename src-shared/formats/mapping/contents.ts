// What a file holds, for a user who must say how to read it.
import type { ColumnRole, PartListing } from '../../contract/reading.ts';
import { counted } from '../../display.ts';
import { InputError, listed, quote } from '../../input-error.ts';
import { columnFlag } from '../read-context.ts';
import { isCounts } from '../shots/labelled-shots.ts';
import { isBitArray } from '../shots/read-shots.ts';
import { shapeOf } from '../tree/as-array.ts';
import { NdArray } from '../tree/nd-array.ts';
import { isWithin, partsOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { Call, cellOf, Dict, isNested, Text, TextFile, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { isKeyedByBasis, roleParts } from './roles.ts';

/** Each part follows the one that holds it. */
export function listParts(root: Tree): PartListing[] {
  const list = (parts: Part[], depth: number): PartListing[] =>
    parts
      .filter((part, at) => !parts.slice(0, at).some((outer) => isWithin(part, outer)))
      .flatMap((part) => {
        const inner = parts.filter((other) => other !== part && isWithin(other, part));
        const first = Array.isArray(part.value) ? part.value[0] : part.value;
        const assignable = inner.length === 0 || isBitArray(first) || isKeyedByBasis(first);
        return [
          { path: part.path, holds: describe(part.value), depth, assignable },
          ...list(inner, depth + 1),
        ];
      });
  return list(
    partsOf(root).filter(({ path }) => path !== ''),
    0,
  );
}

export function contentsOf(root: Tree): string {
  const isLarge = ({ holds }: PartListing): number =>
    Number(/ × |^list|^counts|^\d+ [a-z]/.test(holds));
  const held = listParts(root)
    .filter(({ assignable }) => assignable)
    .sort((a, b) => isLarge(b) - isLarge(a))
    .map(({ path, holds }) => `${path} (${holds})`);
  return `the file holds ${held.length > 0 ? listed(held, 12) : describe(root)}`;
}

/** Says what is there, and which flags would read it. */
export function unrecognised(root: Tree): InputError {
  if (root instanceof Unread) return new InputError(`the array ${root.reason}`);
  const unread = partsOf(root).find(({ value }) => value instanceof Unread);
  const parts = roleParts(root).filter(({ path }) => path !== '');
  const flag = (role: ColumnRole): string[] =>
    parts
      .filter((part) => part.role === role)
      .slice(0, 1)
      .map(({ path }) => columnFlag(role, path));
  const shots = [...flag('bits'), ...flag('count')].slice(0, 1);
  const readings = [
    shots.length > 0 ? [...shots, ...flag('basis')] : [],
    flag('state'),
    flag('term').length > 0 ? [...flag('term'), ...flag('value'), ...flag('error')] : [],
  ].flatMap((flags) => flags.join(' ') || []);
  const general = shapeOf(root)
    ? '--format samples, state, correlations or ace'
    : '--column ROLE=PATH: bits, basis and count for shots, term and value for expectation values, or state for a density matrix';
  const remedy = readings.length > 0 ? `as in ${readings.join(', or ')}` : `with ${general}`;
  const remark = unread ? `. Note that ${unread.path} ${(unread.value as Unread).reason}` : '';
  return new InputError(`${contentsOf(root)}. Say what to read, ${remedy}${remark}`);
}

function describe(value: Tree): string {
  if (value instanceof Unread) return 'not readable';
  const shape = shapeOf(value);
  if (shape?.length)
    return `${shape.join(' × ')} ${value instanceof NdArray ? value.type : 'numbers'}`;
  if (value instanceof Dict && isCounts(value))
    return `counts of ${counted(value.entries.length, 'outcome')}`;
  if (value instanceof Dict) return `record of ${counted(value.entries.length, 'part')}`;
  if (value instanceof TextFile) return 'lines of text';
  if (value instanceof Text) return quote(value.text);
  if (!Array.isArray(value))
    return value instanceof Call ? `${value.name}(…)` : cellOf(value) || 'nothing';
  const [first] = value;
  if (first === undefined) return 'an empty list';
  return `list of ${value.length}, ${isNested(first) ? 'the first: ' : 'from '}${describe(first)}`;
}
