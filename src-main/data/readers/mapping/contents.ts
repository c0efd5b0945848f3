// What a file holds, for a user who must say how to read it.
import type { ColumnRole, PartListing } from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, listed, quote } from '../../../../src-shared/input-error.ts';
import { curveReadings } from '../../curves/recogniser.ts';
import { sheetOf } from '../../curves/sheet.ts';
import { Question, suggestParts, suggestRole, type Suggestion } from '../advice/question.ts';
import { MATRIX_READINGS } from '../content/matrices.ts';
import type { ReadContext } from '../read-context.ts';
import { soleArray } from '../recognisers/find.ts';
import { isCounts } from '../shots/labelled-shots.ts';
import { isBitArray } from '../shots/read-shots.ts';
import { isVector, shapeOf } from '../tree/as-array.ts';
import { NdArray } from '../tree/nd-array.ts';
import { isWithin, partsOf, type Part } from '../tree/parts.ts';
import { Call, cellOf, Dict, isNested, Text, TextFile, Unread, type Tree } from '../tree/tree.ts';
import { isKeyedByBasis, isNamedFor, roleParts } from './roles.ts';

const MAIN_ROLES: ColumnRole[] = ['bits', 'count', 'state', 'term'];
const ARRAY_READINGS: Suggestion[] = [
  { options: { format: 'state' }, assumes: 'it is a density matrix' },
  ...MATRIX_READINGS,
  { options: { format: 'samples' }, assumes: 'it holds shots' },
  { options: { format: 'ace' }, assumes: 'these are the frequencies of sites and then of pairs' },
];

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

/** Says what the file holds, and suggests each part that seems to have a role. */
export function unrecognised(root: Tree, { options }: ReadContext): InputError {
  if (root instanceof Unread)
    return new InputError(`${options.part ?? 'the array'} ${root.reason}`);
  const unread = partsOf(root).find(({ value }) => value instanceof Unread);
  if (unread && listParts(root).filter(({ assignable }) => assignable).length === 1)
    return new InputError(`${unread.path} ${(unread.value as Unread).reason}`);
  const parts = roleParts(root)
    .filter(({ path, role }) => path !== '' && MAIN_ROLES.includes(role))
    .sort((a, b) => Number(isNamedFor(b)) - Number(isNamedFor(a)));
  // A record or an array that has no role may still be readable by itself.
  const others = partsOf(root).filter(
    (part) =>
      isNested(part.value) &&
      /^[^*]+$/.test(part.path) &&
      !(isVector(part.value) && parts.length > 0) &&
      !parts.some((outer) => isWithin(part, outer)),
  );
  const suggestions = [
    ...parts.map(({ role, path }) => suggestRole(role, path)),
    ...(soleArray(root) ? [...curveReadings(sheetOf(root)), ...ARRAY_READINGS] : []),
    ...suggestParts(
      others.map(({ path }) => path),
      options,
    ),
  ];
  const remark = unread ? `. Note that ${unread.path} ${(unread.value as Unread).reason}` : '';
  return new Question(
    `${contentsOf(root)}, and it is not clear what to read${remark}`,
    suggestions,
  );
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
