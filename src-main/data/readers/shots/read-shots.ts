import { sum } from '../../../../src-shared/algebra/vector.ts';
import type { FileContent } from '../../../../src-shared/contract/reading.ts';
import { counted } from '../../../../src-shared/display.ts';
import { InputError, messageOf } from '../../../../src-shared/input-error.ts';
import { Question, suggestParts, suggestRole } from '../advice/question.ts';
import type { Conventions, Packing, PartsMapping } from '../mapping/mapping.ts';
import { atLine, IGNIS, LineError, QISKIT } from '../read-context.ts';
import type { ReadContext, Tool } from '../read-context.ts';
import { asArray, shapeOf } from '../tree/as-array.ts';
import { formatShape, NdArray } from '../tree/nd-array.ts';
import type { Part } from '../tree/parts.ts';
import { isOneFromEach } from '../tree/parts.ts';
import { Dict, isNested, Text, Unread } from '../tree/tree.ts';
import type { Tree } from '../tree/tree.ts';
import { suggestPicture } from './array-axes.ts';
import { arrayShots, histogramShots } from './array-shots.ts';
import { BASES_OF_SETS, basisInKey, basisInName, isTupleOfLetters } from './bases.ts';
import type { Bases } from './bases.ts';
import { basesIn } from './basis-arrays.ts';
import { isBitStrings, isCounts, labelledShots } from './labelled-shots.ts';
import { ShotTally } from './shot-tally.ts';
import type { Encoding } from './shot-tally.ts';

/** The outcomes of one setting, or all of them where each has its own basis. */
export interface Group {
  rows: number;
  /** Its rows are distinct outcomes that carry their own counts. */
  counted?: boolean;
  add(tally: ShotTally, settingAt: (row: number) => number, countAt: (row: number) => number): void;
}

export interface Shots {
  groups: Group[];
  /** The bits in an outcome, where that is known before any is read. */
  width: number | undefined;
  encoding?: Encoding;
  packing?: Packing;
  tool?: Tool;
}

/** Qiskit's `BitArray`: `{array, num_bits}`. */
export function isBitArray(value: Tree | undefined): boolean {
  return (
    value instanceof Dict &&
    !!value.find('array', '_array') &&
    !!value.find('num_bits', '_num_bits')
  );
}

/** The outcomes of one setting: the value itself, or the one such thing that a record holds. */
export function shotsIn(value: Tree): Tree | undefined {
  const areShots = (item: Tree): boolean =>
    isCounts(item) || isBitStrings(item) || isBitArray(item) || (shapeOf(item)?.length ?? 0) > 1;
  if (areShots(value)) return value;
  if (!(value instanceof Dict)) return undefined;
  const found = value.entries.map(([, item]) => shotsIn(item)).filter((item) => item !== undefined);
  const [only, ...others] = found.length > 1 ? found.filter(isCounts) : found;
  return others.length === 0 ? only : undefined;
}

/** Reads outcomes in any form, with their bases and counts. */
export function readShots(
  { parts, conventions = {} }: PartsMapping,
  context: ReadContext,
): FileContent {
  const source = (parts.bits ?? parts.count) as Part;
  if (!parts.bits && isOneFromEach(source))
    throw new InputError(`${source.path} holds counts without the outcomes that they count`);
  const value = withDigitsAsNumbers(source.value, conventions);
  const { settings, keys } = settingsOf({ ...source, value }, context);
  if (keys && !parts.basis && !conventions.bases) checkKeys(source, keys, context);
  const bases = chooseBases(parts.basis ?? keys, !parts.basis, conventions, context);
  const weights = parts.bits && parts.count && asArray(parts.count.value, parts.count.path);
  const form = {
    areCounts: !parts.bits && (!keys || areHistograms(settings, bases)),
    isPooled: !bases && !weights && !context.options.block,
  };
  const shots = withWeights(
    outcomesOf(source, settings, form, conventions, bases, context),
    weights,
  );
  const { groups, width } = shots;
  const rows = sum(groups.map((group) => group.rows));
  if (!bases && groups.length > 1) checkPooling(source, shots, settings.length > 1, context);
  const length = bases && width ? bases.length(width) : 1;
  const byGroup = length === 1 || length === groups.length;
  if (!byGroup && (length !== rows || groups[0].counted)) {
    const held =
      groups.length > 1 || groups[0].counted
        ? counted(groups.length, 'setting')
        : counted(rows, 'shot');
    const shape = shapeOf(source.value);
    throw new InputError(
      `${counted(length, 'basis', 'bases')} (from ${bases?.source}) cannot be paired with the outcomes: ${source.path || 'the file'}${shape ? `, of shape ${formatShape(shape)},` : ''} holds ${held}`,
    );
  }

  if (bases && length === 1 && settings.length > 1)
    context.notice(`One basis is taken for all ${settings.length} sets of outcomes.`);
  const [firstBasis] = [(parts.basis ?? keys)?.value].flat();
  const key = firstBasis instanceof Text ? firstBasis.text : (context.file.keys?.[0] ?? '');
  const isIgnis = isTupleOfLetters(key) && isCounts(settings[0]);
  const tool =
    conventions.tool ??
    shots.tool ??
    (shots.packing === 'qiskit' ? QISKIT : isIgnis ? IGNIS : undefined);
  const tally = new ShotTally(context, tool, conventions.sites);
  const encoding = conventions.encoding ?? shots.encoding;
  if (encoding) tally.settle(encoding);
  context.stage(1);
  const isOrdered = byGroup && !weights && !groups[0].counted;
  if (isOrdered) context.offer('block');
  const block = isOrdered ? context.options.block : undefined;
  let before = 0;
  groups.forEach((group, index) => {
    let own: number | undefined;
    const settingAt = (row: number): number => {
      if (row % 4096 === 0) context.progress((before + row) / rows);
      if (!byGroup) return tally.setting(bases?.at(before + row, tally.width));
      own ??= tally.setting(bases?.at(length === 1 ? 0 : index, tally.width));
      return block ? tally.inBlock(own, Math.floor((before + row) / block)) : own;
    };
    group.add(tally, settingAt, (row) => (weights ? checkedWeight(weights, before + row) : 1));
    before += group.rows;
  });
  return tally.finish();
}

/**
 * Some tools write each bit of a shot as a string of its own. A few long lists of such strings are
 * left as they are, since they are rather the shots of one qubit in a few settings.
 */
function withDigitsAsNumbers(value: Tree, { fixedLayout }: Conventions): Tree {
  if (!Array.isArray(value) || !Array.isArray(value[0])) return value;
  const { length } = value[0];
  const isRow = (row: Tree): row is Text[] =>
    Array.isArray(row) &&
    row.length === length &&
    row.every((bit) => bit instanceof Text && /^[-+]?[01]$/.test(bit.text));
  if (!(fixedLayout || (length > 1 && value.length > length)) || !value.every(isRow)) return value;
  return value.map((row) => row.map(({ text }) => Number(text)));
}

/** One value for each setting, or one for all. Keys are kept where they may name the bases. */
function settingsOf(
  { path, value, keys }: Part,
  { options }: ReadContext,
): { settings: Tree[]; keys?: Part } {
  if (value instanceof Unread) throw new InputError(`${path} ${value.reason}`);
  const named = (texts: Tree[]): Part => ({
    path: `the keys of ${path || 'the file'}`,
    value: texts,
  });
  if (value instanceof Dict && !isCounts(value) && !isBitArray(value) && !shapeOf(value)) {
    const settings = value.entries.map(([, item]) => shotsIn(item) ?? item);
    return { settings, keys: named(value.entries.map(([key]) => key)) };
  }
  if (!Array.isArray(value) || !isNested(value[0])) return { settings: [value] };
  if (keys?.every(({ text }) => basisInName(text))) return { settings: value, keys: named(keys) };
  const isTable = shapeOf(value)?.length === 2 && !(value[0] instanceof NdArray);
  return { settings: isTable || options.siteAxis !== undefined ? [value] : value };
}

/** Refuses keys that name no basis, unless the user has given the bases of all the sets. */
function checkKeys({ path }: Part, { value }: Part, { file, options }: ReadContext): void {
  const keys = value as Text[];
  const named = keys.filter(({ text }) => basisInName(text));
  if (file.bases && named.length === 0) return;
  for (const { text, line } of keys) {
    try {
      basisInKey(text.trim());
    } catch (error) {
      const paths = (named.length > 0 ? named : keys).map((key) =>
        path.includes('*') ? path.replace('*', key.text) : `${path && `${path}.`}${key.text}`,
      );
      const alone = options.columns?.count
        ? paths.map((one) => suggestRole('count', one))
        : suggestParts(paths, options);
      throw new LineError(line, messageOf(error), [
        ...(named.length > 0 ? [] : BASES_OF_SETS),
        ...alone,
      ]);
    }
  }
}

function chooseBases(
  own: Part | undefined,
  areKeys: boolean,
  conventions: Conventions,
  context: ReadContext,
): Bases | undefined {
  const given = context.file.bases;
  const keysNameBases = (): boolean =>
    Array.isArray(own?.value) &&
    own.value.some((key) => basisInName((key as { text: string }).text));
  if (conventions.bases) return conventions.bases;
  if (own && !(areKeys && given && !keysNameBases()))
    return basesIn(own, conventions.basisCodes, context);
  return givenBases(context);
}

/** The bases from outside a file, for one that has none of its own. */
export function givenBases(context: ReadContext): Bases | undefined {
  const { bases } = context.file;
  context.offer('bases');
  if (bases?.notice) context.notice(bases.notice);
  return bases;
}

function outcomesOf(
  { path }: Part,
  settings: Tree[],
  { areCounts, isPooled }: { areCounts: boolean; isPooled: boolean },
  conventions: Conventions,
  bases: Bases | undefined,
  context: ReadContext,
): Shots {
  const widthOf = (count: number): number | undefined =>
    context.options.width ?? conventions.width ?? bases?.width(count);
  const known = { widthOf, bases, isPooled };
  const name = path || 'the table';
  if (isBitArray(settings[0])) {
    const field = (value: Tree, key: string): Tree =>
      (value instanceof Dict && value.get(key, `_${key}`)) || null;
    const widths = new Set(settings.map((value) => field(value, 'num_bits')));
    const [width] = widths;
    if (widths.size > 1 || typeof width !== 'number' || !Number.isInteger(width) || width < 1)
      throw new InputError(`${name} needs one whole number for num_bits`);
    const blocks = settings.map((value) => asArray(field(value, 'array'), name));
    return arrayShots(blocks, { packing: 'qiskit' }, { ...known, widthOf: () => width }, context);
  }
  if (!shapeOf(settings[0]))
    return labelledShots(settings, widthOf, conventions.packing === 'integers', context);
  if (areCounts)
    return histogramShots(
      asArray(settings.length > 1 ? settings : settings[0], name).squeezed(),
      context,
    );
  const blocks = settings.map((value) => asArray(value, name));
  return arrayShots(
    blocks,
    { ...conventions, fixedLayout: conventions.fixedLayout || blocks.length > 1 },
    { ...known, isPooled: isPooled && blocks.length === 1 },
    context,
  );
}

/** Several sets of outcomes without bases are far more often several bases than one. */
function checkPooling(
  { path, value }: Part,
  { groups, width, packing }: Shots,
  areSeparate: boolean,
  context: ReadContext,
): void {
  const areSettings = areSeparate || groups[0].counted || packing !== undefined;
  const settings = areSettings ? groups.length : shapeOf(value)?.[0];
  const isProduct = width
    ? settings === 3 ** width
    : [3, 9, 27, 81, 243, 729].includes(groups.length);
  if (!areSettings && !isProduct)
    return context.notice(
      'The shots along the other axes are pooled, as if all were in one basis.',
    );
  // Many small sets of one shape are more likely single shots, each a picture of an array of atoms.
  const [sets, rows, cells, ...more] = shapeOf(value) ?? [];
  const pictures =
    more.length === 0 && cells > 1 && sets > rows && !isProduct
      ? [suggestPicture([1, 2], [sets, rows, cells])]
      : [];
  throw new Question(
    `${path || 'the file'} holds ${settings} sets of outcomes, and not their bases`,
    [...pictures, ...BASES_OF_SETS],
  );
}

/** Under a basis for its key, 2ⁿ numbers count the outcomes, and any other array holds the shots. */
function areHistograms([first]: Tree[], bases: Bases | undefined): boolean {
  const [length, ...others] = shapeOf(first)?.filter((size) => size > 1) ?? [];
  return others.length === 0 && length === 2 ** (bases?.width(1) ?? 1);
}

/** One list of outcomes may head a table of counts, with a row for each setting. */
function withWeights(shots: Shots, weights: NdArray | undefined): Shots {
  const { groups } = shots;
  const rows = sum(groups.map((group) => group.rows));
  if (!weights || (weights.size === rows && !groups[0].counted)) return shots;
  if (groups.length === 1 && !groups[0].counted && weights.shape.at(-1) === rows)
    return { ...shots, groups: Array(weights.size / rows).fill({ ...groups[0], counted: true }) };
  throw new InputError(
    `${weights.name} has the shape ${formatShape(weights.shape)}, but there are ${counted(rows, 'outcome')} to count`,
  );
}

function checkedWeight(weights: NdArray, row: number): number {
  const weight = weights.re(row);
  if (Number.isFinite(weight)) return weight;
  return atLine(weights.rowLines?.[row] ?? 0, () => {
    throw new InputError(`the count of row ${row + 1} is not a finite number`);
  });
}
