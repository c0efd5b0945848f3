// What a part of a tree seems to be, by its name, its shape and its first entries.
import type { ColumnRole } from '../../../../src-shared/contract/reading.ts';
import { looksLikeTerm } from '../content/term-cell.ts';
import { basisInName, isTupleOfLetters } from '../shots/bases.ts';
import { basisTexts } from '../shots/basis-arrays.ts';
import { isBitStrings, isCounts } from '../shots/labelled-shots.ts';
import { isBitArray, shotsIn } from '../shots/read-shots.ts';
import { namesCounts, roleNamed } from '../table/header-names.ts';
import { firstNumbers, isFraction, shapeOf } from '../tree/as-array.ts';
import { sizeOf } from '../tree/nd-array.ts';
import { findPart, isWithin, nameOf, partsOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { Dict, Text, TextFile } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

const NAMES_BASES = /bas[ei]s|recipe|unitar|setting|ax[ei]s|bloch|rotation|pauli/i;
const NAMES_OUTCOMES =
  /bit|sample|outcome|memory|shot|spin|spike|state|measure|result|solution|config/i;
const NAMES_A_STATE = /^(?:rho|dm|density_?matrix)/i;
const ENTRIES_LOOKED_AT = 2048;
/** A larger array is not decoded to see what it is: it is too large for anything but shots. */
const MAX_ENTRIES_DECODED = 2 ** 22;

export type RolePart = Part & { role: ColumnRole };

/** The parts that seem to have a role, without those inside them. */
export function roleParts(root: Tree): RolePart[] {
  const found: RolePart[] = [];
  for (const part of partsOf(root)) {
    const role = found.some((outer) => isWithin(part, outer)) ? undefined : likelyRole(part);
    if (role) found.push({ ...part, role });
  }
  return found;
}

/** Whether a part's name bears its role out. */
export function isNamedFor(part: RolePart): boolean {
  const name = nameOf(part);
  return part.role === 'state'
    ? NAMES_A_STATE.test(name)
    : NAMES_OUTCOMES.test(name) || namesCounts(name);
}

export function likelyRole(part: Part): ColumnRole | undefined {
  const { value } = part;
  const name = nameOf(part);
  const first = Array.isArray(value) ? value[0] : value;
  if (isCounts(first) || isKeyedByBasis(value)) return 'count';
  const areSettings = Array.isArray(value) && isBitStrings(first) && isBitStrings(value.at(-1));
  if (isBitArray(first) || isBitStrings(value) || areSettings) return 'bits';
  const shape = shapeOf(value);
  if (shape) return shape.length > 0 ? roleOfNumbers(value, shape, name) : undefined;
  const texts = basisTexts(value, 20).map(({ text }) => text.trim());
  if (texts.length === 0) return undefined;
  const areLetters = texts.every((text) => /^[XYZ]+$/.test(text));
  // One text such as XXZ, however often repeated, may as well name a model.
  if (areLetters && new Set(texts).size > 1) return 'basis';
  if (texts.every(isTupleOfLetters)) return 'basis';
  if ((NAMES_BASES.test(name) || /^meas/i.test(name)) && texts.every(basisInName)) return 'basis';
  return Array.isArray(value) && texts.every(looksLikeTerm) ? 'term' : undefined;
}

export function isKeyedByBasis(value: Tree): boolean {
  return (
    value instanceof Dict &&
    value.entries.some(([{ text }, item]) => shotsIn(item) && isBasisKey(text, item))
  );
}

/** An array named x or Z is seldom the shots of that basis. */
export function isBasisKey(key: string, item: Tree): boolean {
  const basis = basisInName(key);
  return !!basis && (!shapeOf(item) || (basis.byQubit.length > 1 && /[XYZ]/.test(key)));
}

/**
 * The texts that may name the basis of a part that is read alone, the nearest first: each key on
 * its path, and a basis that stands beside that key as a field or an HDF5 attribute.
 */
export function basisKeysAbove(root: Tree, { path, value }: Part): string[] {
  const steps = path.split(/[./]/);
  const texts = steps.flatMap((step, depth) => {
    const holder = findPart(root, steps.slice(0, depth).join('.'))?.value;
    if (!(holder instanceof Dict)) return [];
    const beside = holder.entries.find(([{ text }]) =>
      /^(?:bas[ei]s|setting|meas(?:urement)?_?basis)$/i.test(text.replace(`${step}@`, '')),
    )?.[1];
    // An array named X alone is seldom the shots of that basis, unless Z stands beside it.
    const isArrayName =
      shapeOf(value) &&
      !(value instanceof TextFile) &&
      (!/[XYZ]/.test(step) || (step.length === 1 && !holder.find('z')));
    return [...(isArrayName ? [] : [step]), ...(beside instanceof Text ? [beside.text] : [])];
  });
  return texts.reverse();
}

function roleOfNumbers(
  value: Tree,
  shape: readonly number[],
  name: string,
): ColumnRole | undefined {
  if (NAMES_BASES.test(name) && (shape.length > 1 || /bas[ei]s|recipe/i.test(name))) return 'basis';
  const named = roleNamed(name);
  const isLongList = sizeOf(shape) > 8 && named !== 'shots';
  const long = shape.filter((length) => length > 1);
  const areWhole =
    sizeOf(shape) > MAX_ENTRIES_DECODED || !firstNumbers(value, ENTRIES_LOOKED_AT).some(isFraction);
  if (long.length === 2 && long[0] === long[1] && (!areWhole || NAMES_A_STATE.test(name)))
    return 'state';
  if (shape.length === 3 && shape[1] === shape[2] && NAMES_A_STATE.test(name)) return 'state';
  if (!areWhole && shape.length === 3 && shape[0] === shape[1] && shape[2] === 2) return 'state';
  if (!areWhole && shape.length > 3 && shape.slice(-2).join() === '2,2') return 'basis';
  if (namesCounts(name)) return 'count';
  if (
    areWhole &&
    (long.length > 1 ||
      (NAMES_OUTCOMES.test(name) && (shape.length > 1 || isLongList) && !/num/i.test(name)))
  )
    return 'bits';
  return long.length === 1 && named && ['value', 'error', 'mu'].includes(named) ? named : undefined;
}
