import { attempt, InputError } from '../../../../src-shared/input-error.ts';
import { firstSites } from '../../../../src-shared/physics/sites.ts';
import { Question } from '../advice/question.ts';
import { checkQubitCount } from '../content/qubit-register.ts';
import type { Conventions } from '../mapping/mapping.ts';
import type { ReadContext } from '../read-context.ts';
import { formatShape, NdArray, sizeOf } from '../tree/nd-array.ts';
import type { Bases } from './bases.ts';
import type { Group, Shots } from './read-shots.ts';
import { inStorageOrder, matrices, withSettingsFirst, withSitesLast } from './array-axes.ts';
import { bitRows, holdsMinusOne } from './bit-rows.ts';
import {
  asColumns,
  guessPacking,
  packedRows,
  PACKING_NOTICES,
  refuseWithoutWidth,
} from './packed-rows.ts';

/** Past this share of entries that are neither bits nor spins, it is no slip of the hand. */
const STRAY_SHARE = 0.2;

/** What is known of the outcomes before they are read. */
interface Known {
  widthOf(settings: number): number | undefined;
  bases: Bases | undefined;
  /** Neither bases nor counts tell one row from another. */
  isPooled: boolean;
}

/** Shots in arrays: a bit or a spin in each entry, or else whole numbers or packed bytes. */
export function arrayShots(
  blocks: readonly NdArray[],
  conventions: Conventions,
  { widthOf, bases, isPooled }: Known,
  context: ReadContext,
): Shots {
  const [first] = blocks;
  const complex = blocks.find(({ storage: { im } }) => im?.some((x) => x !== 0));
  if (complex)
    throw new Question(`${complex.name} holds complex numbers, and no outcomes`, [
      { options: { format: 'kwiat' }, assumes: 'the rows are photon counts with their kets' },
    ]);
  const head = conventions.columns ? [] : first.head();
  const given = conventions.packing ?? context.options.unpack;
  const countsFromOne = head.includes(2) && head.every((x) => x === 1 || x === 2);
  const { transpose, siteAxis = -1 - Number(transpose ?? false) } = context.options;
  const sites = sizeOf([siteAxis].flat().map((axis) => first.shape.at(axis) ?? 0));
  if (!given && countsFromOne && attempt(() => widthOf(first.shape[0])) === sites) {
    context.notice('Outcomes 1 and 2 are taken as the bits 0 and 1, as Julia and MATLAB count.');
    const lowered = blocks.map(
      (block) =>
        new NdArray(block, {
          re: Int8Array.from(block.storage.re, (x) => (x === 1 || x === 2 ? x - 1 : 2)),
        }),
    );
    return {
      ...arrayShots(
        lowered,
        { ...conventions, encoding: 'bits' },
        { widthOf, bases, isPooled },
        context,
      ),
      encoding: 'bits',
    };
  }
  if (
    !given &&
    (conventions.encoding || head.filter((x) => x > 1).length <= STRAY_SHARE * head.length)
  ) {
    const stacks = blocks.map((block) =>
      withSettingsFirst(withSitesLast(block, conventions, widthOf, bases, context), bases),
    );
    const groups = stacks.flatMap((stack) => matrices(isPooled ? inStorageOrder(stack) : stack));
    const width = conventions.columns?.length ?? groups[0].shape[1];
    context.offer('missing');
    const isMissing = context.options.missing && missingTest(groups, conventions, context);
    return { width, groups: groups.map((matrix) => bitRows(matrix, conventions, isMissing)) };
  }
  if (!conventions.packing) context.offer('unpack', 'width');
  const settings = blocks.length > 1 ? blocks.length : first.shape[0];
  const width = widthOf(settings) ?? refuseWithoutWidth(first, context);
  checkQubitCount(width);
  const packing = given ?? guessPacking(first, head, width);
  const stacks = blocks.map((block) =>
    packing === 'integers' ? asColumns(block, context) : block,
  );
  if (!conventions.packing) context.notice(PACKING_NOTICES[packing].replace('#', String(width)));
  const groups = stacks.flatMap(matrices).map((matrix) => packedRows(matrix, packing, width));
  return { width, groups, encoding: 'bits', packing };
}

function missingTest(
  samples: readonly NdArray[],
  conventions: Conventions,
  context: ReadContext,
): (entry: number) => boolean {
  if (!samples.some((matrix) => holdsMinusOne(matrix, conventions))) return Number.isNaN;
  context.notice('The samples are ±1, so a 0 among them is taken as a missing entry.');
  return (entry) => entry === 0 || Number.isNaN(entry);
}

/** The last axis counts each of the 2ⁿ outcomes, in the order of their binary numbers. */
export function histogramShots(array: NdArray, context: ReadContext): Shots {
  const { name, shape } = array;
  context.offer('transpose');
  const counts =
    context.options.transpose && shape.length > 1 ? array.withLast(shape.length - 2) : array;
  const outcomes = counts.shape.at(-1) ?? 0;
  const width = Math.log2(outcomes);
  if (!Number.isInteger(width) || width < 1) {
    throw new InputError(
      `${name} has the shape ${formatShape(shape)}; counts need a list of their outcomes, or a last axis with one entry for each of the 2ⁿ`,
    );
  }
  context.notice(
    `The last axis of ${name} is taken to run over the outcomes ${'0'.repeat(width)} to ${'1'.repeat(width)}.`,
  );
  const groups = firstSites(counts.size / outcomes).map((setting): Group => ({
    rows: outcomes,
    counted: true,
    add(tally, settingAt) {
      tally.begin(width);
      for (let row = 0; row < outcomes; row++)
        tally.addBits(
          settingAt(row),
          row.toString(2).padStart(width, '0'),
          counts.re(setting * outcomes + row),
        );
    },
  }));
  return { width, groups, encoding: 'bits' };
}
