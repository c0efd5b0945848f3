import { listed } from '../../../../src-shared/input-error.ts';
import { Question, suggestParts } from '../advice/question.ts';
import type { ReadContext } from '../read-context.ts';
import { isCounts } from '../shots/labelled-shots.ts';
import { shapeOf } from '../tree/as-array.ts';
import { isWithin, nameOf, partsOf } from '../tree/parts.ts';
import type { Part } from '../tree/parts.ts';
import { Dict, isNested, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';

/** The parts with one of these names, whatever their case and underscores. */
export function partsNamed(root: Tree, ...names: string[]): Part[] {
  return partsOf(root).filter(
    (part) =>
      !/(?:^|\.)\d+$/.test(part.path) &&
      names.includes(nameOf(part).toLowerCase().replaceAll('_', '')),
  );
}

/** The one such part. Several are different experiments, between which the user must choose. */
export function onlyPart(parts: readonly Part[], { options }: ReadContext): Part | undefined {
  if (parts.length < 2) return parts[0];
  const paths = parts.map(({ path }) => path);
  const common = paths[0].split('.').findIndex((step, at) => step !== paths[1].split('.')[at]);
  const holders = paths.map((path) => path.split('.', common + 1).join('.'));
  throw new Question(
    `the file holds several results (${listed(paths)}), and only one can be read`,
    suggestParts(holders, options),
  );
}

/** The numbers of a file that holds nothing else, but for single numbers and words. */
export function soleArray(root: Tree): Part | undefined {
  if (shapeOf(root)?.length) return { path: '', value: root };
  const nested = partsOf(root).filter(
    ({ value }) =>
      isNested(value) && !(value instanceof Dict && !shapeOf(value) && !isCounts(value)),
  );
  const [only, ...others] = nested.filter(
    (part) => !nested.some((outer) => outer !== part && isWithin(part, outer)),
  );
  return others.length === 0 && shapeOf(only?.value)?.length ? only : undefined;
}

/** A notice of the arrays and lists that a mapping leaves out. */
export function unusedParts(root: Tree, used: readonly (Part | undefined)[]): string[] {
  const isUsed = (part: Part): boolean =>
    used.some((own) => own && (isWithin(part, own) || isWithin(own, part)));
  const left = partsOf(root).filter((part) => isNested(part.value) && !isUsed(part));
  const outer = left.filter(
    (part) => !left.some((other) => other !== part && isWithin(part, other)),
  );
  const reasons = left.flatMap(({ path, value }) =>
    value instanceof Unread ? `${path} ${value.reason}.` : [],
  );
  return outer.length > 0
    ? [`Not used: ${listed(outer.map(({ path }) => path))}.`, ...reasons.slice(0, 3)]
    : [];
}
